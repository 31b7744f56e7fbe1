//! Guesses from its spelling whether a member's patch leads back to the record's.
//!
//! A condition such as "`Clone` if its members are" cannot be proved around a cycle, so it is left
//! off such a member. A wrong guess is a compile error and never changes what a patch does.

use syn::{DeriveInput, Type};

use crate::generics::{last_segment, mentions, parameter_names, type_arguments};

const NEVER_MERGED: &[&str] = &[
    "bool",
    "char",
    "str",
    "String",
    "Cow",
    "f32",
    "f64",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
    "Vec",
    "VecDeque",
    "LinkedList",
    "BinaryHeap",
    "HashSet",
    "BTreeSet",
    "IndexSet",
    "PhantomData",
];

pub(super) fn may_recur(ty: &Type, record: &DeriveInput) -> bool {
    search(ty, record, false)
}

/// A cycle needs a `Box` or a map somewhere, or the type would have no size.
fn search(ty: &Type, record: &DeriveInput, indirect: bool) -> bool {
    let Some(segment) = last_segment(ty) else { return false };
    let (name, arguments) = (segment.ident.to_string(), type_arguments(ty));
    let argument = |index: usize, indirect| {
        arguments.get(index).is_some_and(|ty| search(ty, record, indirect))
    };
    match name.as_str() {
        "Self" => true,
        "Box" => argument(0, true),
        "Option" | "Field" | "Omittable" | "Nullable" => argument(0, indirect),
        _ if segment.ident == record.ident => true,
        name if name.ends_with("Map") && arguments.len() > 1 => argument(1, true),
        name if NEVER_MERGED.contains(&name) => false,
        _ if indirect => {
            !parameter_names(&record.generics).any(|parameter| mentions(ty, parameter))
        }
        _ => (0..arguments.len()).any(|index| argument(index, false)),
    }
}
