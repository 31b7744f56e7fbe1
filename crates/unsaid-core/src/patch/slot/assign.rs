//! The new value of a member, for a driver or an ORM that assigns whole columns.

use super::{Role, Slot};
use crate::error::Problems;
use crate::patch::strategy::Strategy;
use crate::{Error, ErrorKind, Field};

/// No client can mend this, so it has the kind of a server's failure.
pub(crate) fn needs_row(cause: &str) -> Error {
    Error::new(ErrorKind::Database, cause)
        .note("read the row first, and use the method whose name ends in `_for`")
}

impl<T, P, R: Strategy<T, P>> Slot<T, P, R> {
    /// The value, if the member was sent. A patch that would be merged is refused, since its
    /// value alone would take the place of all that is stored.
    pub fn assign(&self, patch: Field<P>, problems: &mut Problems) -> Option<T> {
        match patch {
            _ if !matches!(self.role, Role::Plain) => None,
            Field::Absent => None,
            Field::Null => self.cleared(),
            Field::Value(inner) if R::replaces(&inner) => {
                self.note(R::dry_run(None, &inner), problems).map(|()| R::build(inner))
            }
            Field::Value(_) => {
                let cause = match self.name {
                    Some(_) => "this member is merged into its stored value, which is not at hand",
                    None => {
                        "a flattened member is merged into its stored value, which is not at hand"
                    }
                };
                self.note(Err(needs_row(cause)), problems)
            }
        }
    }

    /// The value that a checked patch would leave in the place of `stored`, if the member was sent.
    pub fn assign_over(&self, stored: &T, patch: Field<P>) -> Option<T>
    where
        T: Clone,
    {
        (matches!(self.role, Role::Plain) && patch.is_present()).then(|| {
            let mut value = stored.clone();
            self.commit(&mut value, patch);
            value
        })
    }
}
