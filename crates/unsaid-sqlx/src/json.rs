//! What a patch makes of a JSON column.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use unsaid::__private::{Rule, Touched};
use unsaid::{Error, ErrorKind, Value, to_value};

use crate::Result;

/// The patch as JSON, if the database's own merge of it gives what the typed apply would.
pub(crate) fn plain_patch<T, P: Serialize, R: Rule<T, P>>(patch: &P) -> Result<Option<Value>> {
    let json = to_value(patch)?;
    let is_flat = json
        .as_object()
        .is_some_and(|members| members.iter().all(|(_, it)| it.as_object().is_none()));
    Ok((is_flat && Touched::is_plain_merge::<T, P, R>(patch)).then_some(json))
}

/// Applies `patch` to `value`, which was read from `stored`, and gives what to store.
///
/// Members of `stored` that the type does not know stay, since a newer program may have written them.
pub(crate) fn patched<T, P, R>(stored: Value, mut value: T, patch: &P) -> Result<Value>
where
    T: Serialize + DeserializeOwned,
    P: Serialize + Clone,
    R: Rule<T, P>,
{
    R::check(Some(&value), patch)?;
    let old = to_value(&value)?;
    R::commit(&mut value, patch.clone());
    let new = to_value(&value)?;
    let mut merged = stored.clone();
    merged.merge(to_value(patch)?);
    let candidates = [merged, rebased(stored, &old, &new), new.clone()];
    candidates.into_iter().find(|candidate| reads_as::<T>(candidate, &new)).ok_or_else(unreadable)
}

/// What to store for a value that is new as a whole.
pub(crate) fn whole<T: Serialize + DeserializeOwned>(value: &T) -> Result<Value> {
    let json = to_value(value)?;
    if json.is_absent() || reads_as::<T>(&json, &json) { Ok(json) } else { Err(unreadable()) }
}

fn reads_as<T: Serialize + DeserializeOwned>(candidate: &Value, expected: &Value) -> bool {
    candidate.get::<T>().and_then(|value| to_value(&value)).is_ok_and(|json| json == *expected)
}

/// `stored`, with what differs between `old` and `new`.
fn rebased(stored: Value, old: &Value, new: &Value) -> Value {
    match (stored, old.as_object(), new.as_object()) {
        (stored, ..) if old == new => stored,
        (Value::Object(mut members), Some(old), Some(new)) => {
            members.retain(|name, _| new.contains(name) || !old.contains(name));
            for (name, member) in new {
                members[name] = rebased(members[name].take(), &old[name], member);
            }
            Value::Object(members)
        }
        _ => new.clone(),
    }
}

fn unreadable() -> Error {
    let message = "this would not read back as it is written; make the type's serde traits agree";
    Error::new(ErrorKind::Inexpressible, message)
}

/// PostgreSQL has no NUL in text. SQLite refuses it here too, so that both behave alike.
pub(crate) fn refuse_nul(text: &str) -> Result<()> {
    let message = "the character U+0000 cannot be stored; remove it";
    if text.contains('\0') { Err(Error::new(ErrorKind::Invalid, message)) } else { Ok(()) }
}

pub(crate) fn refuse_nul_in(json: &Value) -> Result<()> {
    match json {
        Value::String(text) => refuse_nul(text),
        Value::Array(elements) => elements
            .iter()
            .enumerate()
            .try_for_each(|(index, it)| refuse_nul_in(it).map_err(|error| error.within(index))),
        Value::Object(members) => members.iter().try_for_each(|(name, member)| {
            refuse_nul(name)
                .and_then(|()| refuse_nul_in(member))
                .map_err(|error| error.within(name))
        }),
        _ => Ok(()),
    }
}
