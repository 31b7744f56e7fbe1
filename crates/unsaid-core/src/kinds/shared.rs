//! The `Option`-like methods, written once for all kinds.

/// Methods of every kind. `$empty` lists the variants that hold no value.
macro_rules! shared_api {
    ($kind:ident: $($empty:ident),+) => {
        impl<T> $kind<T> {
            /// Whether the key is not there.
            pub const fn is_absent(&self) -> bool {
                matches!(self.as_field(), Field::Absent)
            }

            /// Whether the key is there with `null`.
            pub const fn is_null(&self) -> bool {
                matches!(self.as_field(), Field::Null)
            }

            /// Whether the key is there with a value.
            pub const fn is_value(&self) -> bool {
                matches!(self, Self::Value(_))
            }

            /// Whether the key is there, with `null` or with a value.
            pub const fn is_present(&self) -> bool {
                !self.is_absent()
            }

            /// Whether there is a value and `f` holds for it.
            pub fn is_value_and(self, f: impl FnOnce(T) -> bool) -> bool {
                self.into_value().is_some_and(f)
            }

            pub(crate) const fn as_field(&self) -> Field<&T> {
                match self {
                    $(Self::$empty => Field::$empty,)+
                    Self::Value(value) => Field::Value(value),
                }
            }

            /// The value, if there is one.
            pub const fn value(&self) -> Option<&T> {
                match self {
                    Self::Value(value) => Some(value),
                    _ => None,
                }
            }

            /// The value to change, if there is one.
            pub const fn value_mut(&mut self) -> Option<&mut T> {
                match self {
                    Self::Value(value) => Some(value),
                    _ => None,
                }
            }

            /// The value itself, if there is one.
            pub fn into_value(self) -> Option<T> {
                match self {
                    Self::Value(value) => Some(value),
                    _ => None,
                }
            }

            /// The same state, borrowing the value.
            pub const fn as_ref(&self) -> $kind<&T> {
                match self {
                    $(Self::$empty => $kind::$empty,)+
                    Self::Value(value) => $kind::Value(value),
                }
            }

            /// The same state, borrowing the value to change it.
            pub const fn as_mut(&mut self) -> $kind<&mut T> {
                match self {
                    $(Self::$empty => $kind::$empty,)+
                    Self::Value(value) => $kind::Value(value),
                }
            }

            /// The same state, borrowing what the value points to, such as the `str` of a `String`.
            pub fn as_deref(&self) -> $kind<&T::Target>
            where
                T: core::ops::Deref,
            {
                self.as_ref().map(|value| &**value)
            }

            /// The same state, borrowing what the value points to, to change it.
            pub fn as_deref_mut(&mut self) -> $kind<&mut T::Target>
            where
                T: core::ops::DerefMut,
            {
                self.as_mut().map(|value| &mut **value)
            }

            /// Converts the value and keeps the state.
            pub fn map<U>(self, f: impl FnOnce(T) -> U) -> $kind<U> {
                self.and_then(|value| $kind::Value(f(value)))
            }

            /// Converts the value, or gives `default` if there is none.
            pub fn map_or<U>(self, default: U, f: impl FnOnce(T) -> U) -> U {
                self.into_value().map_or(default, f)
            }

            /// Reaches into a nested record. Where there is no record, its state is the result.
            pub fn and_then<U>(self, f: impl FnOnce(T) -> $kind<U>) -> $kind<U> {
                match self {
                    $(Self::$empty => $kind::$empty,)+
                    Self::Value(value) => f(value),
                }
            }

            /// Calls `f` on the value, if there is one, and returns `self`.
            pub fn inspect(self, f: impl FnOnce(&T)) -> Self {
                self.value().map(f);
                self
            }

            /// The value, or `error` if there is none.
            pub fn ok_or<E>(self, error: E) -> Result<T, E> {
                self.into_value().ok_or(error)
            }

            /// The value, or the error that `f` makes if there is none.
            pub fn ok_or_else<E>(self, f: impl FnOnce() -> E) -> Result<T, E> {
                self.into_value().ok_or_else(f)
            }

            /// The value, or `default` if there is none.
            pub fn unwrap_or(self, default: T) -> T {
                self.into_value().unwrap_or(default)
            }

            /// The value, or what `f` makes if there is none.
            pub fn unwrap_or_else(self, f: impl FnOnce() -> T) -> T {
                self.into_value().unwrap_or_else(f)
            }

            /// The value, or `T::default()` if there is none.
            pub fn unwrap_or_default(self) -> T
            where
                T: Default,
            {
                self.into_value().unwrap_or_default()
            }

            /// The value.
            ///
            /// # Panics
            ///
            /// If there is none.
            #[track_caller]
            pub fn unwrap(self) -> T {
                self.expect(concat!("called `", stringify!($kind), "::unwrap()`"))
            }

            /// The value.
            ///
            /// # Panics
            ///
            /// With `message`, if there is none.
            #[track_caller]
            pub fn expect(self, message: &str) -> T {
                match self {
                    $(Self::$empty => panic!("{message}: the member is {}", stringify!($empty)),)+
                    Self::Value(value) => value,
                }
            }

            /// Stores `value` and returns the former state.
            pub const fn replace(&mut self, value: T) -> Self {
                core::mem::replace(self, Self::Value(value))
            }

            /// The value to change, after storing what `f` makes if there was none.
            pub fn get_or_insert_with(&mut self, f: impl FnOnce() -> T) -> &mut T {
                if !self.is_value() {
                    *self = Self::Value(f());
                }
                self.as_mut().unwrap()
            }

            /// Iterates over the value, if there is one.
            pub fn iter(&self) -> core::option::IntoIter<&T> {
                self.value().into_iter()
            }

            /// Iterates over the value to change it, if there is one.
            pub fn iter_mut(&mut self) -> core::option::IntoIter<&mut T> {
                self.value_mut().into_iter()
            }
        }

        impl<T> $kind<&T> {
            /// The same state, with the value cloned.
            pub fn cloned(self) -> $kind<T>
            where
                T: Clone,
            {
                self.map(T::clone)
            }

            /// The same state, with the value copied.
            pub fn copied(self) -> $kind<T>
            where
                T: Copy,
            {
                self.map(|value| *value)
            }
        }

        impl<T, E> $kind<Result<T, E>> {
            /// Lifts an error out of the value, and otherwise keeps the state.
            pub fn transpose(self) -> Result<$kind<T>, E> {
                match self {
                    $(Self::$empty => Ok($kind::$empty),)+
                    Self::Value(result) => result.map($kind::Value),
                }
            }
        }

        impl<T> From<T> for $kind<T> {
            fn from(value: T) -> Self {
                Self::Value(value)
            }
        }

        impl From<&str> for $kind<alloc::string::String> {
            fn from(value: &str) -> Self {
                Self::Value(value.into())
            }
        }

        impl<T> IntoIterator for $kind<T> {
            type Item = T;
            type IntoIter = core::option::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.into_value().into_iter()
            }
        }

        impl<'a, T> IntoIterator for &'a $kind<T> {
            type Item = &'a T;
            type IntoIter = core::option::IntoIter<&'a T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<'a, T> IntoIterator for &'a mut $kind<T> {
            type Item = &'a mut T;
            type IntoIter = core::option::IntoIter<&'a mut T>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter_mut()
            }
        }
    };
}

/// Methods of the kinds that can be absent.
macro_rules! absence_api {
    ($kind:ident) => {
        impl<T> $kind<T> {
            /// Returns `self` if it was sent, and `other` if it is absent. Null counts as sent.
            #[must_use]
            pub fn or(self, other: Self) -> Self {
                self.or_else(|| other)
            }

            /// Returns `self` if it was sent, and calls `f` if it is absent. Null counts as sent.
            #[must_use]
            pub fn or_else(self, f: impl FnOnce() -> Self) -> Self {
                if self.is_present() { self } else { f() }
            }

            /// Moves the state out and leaves `Absent`.
            pub const fn take(&mut self) -> Self {
                core::mem::replace(self, Self::Absent)
            }
        }
    };
}
