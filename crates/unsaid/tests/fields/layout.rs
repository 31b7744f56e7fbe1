use std::num::NonZeroU8;

use unsaid::{Field, Nullable, Omittable};

#[test]
fn no_kind_is_larger_than_nested_options() {
    fn check<T>() {
        assert!(size_of::<Field<T>>() <= size_of::<Option<Option<T>>>());
        assert!(size_of::<Omittable<T>>() <= size_of::<Option<T>>());
        assert!(size_of::<Nullable<T>>() <= size_of::<Option<T>>());
    }
    check::<()>();
    check::<bool>();
    check::<u8>();
    check::<u64>();
    check::<NonZeroU8>();
    check::<&str>();
    check::<String>();
    check::<Box<u8>>();
}

#[test]
fn kinds_own_no_allocation() {
    assert!(!std::mem::needs_drop::<(Field<u64>, Omittable<u64>, Nullable<u64>)>());
}
