//! Merges a patch into a JSON column.
//!
//! The column has to end up as if the patch had been applied to the Rust value, with two more
//! promises. Stored members that the Rust type does not know are kept, and so is a change that
//! another writer makes to another member at the same time. There are two ways to get there, and
//! `Statement::merged` chooses between them.
//!
//! Suppose that the column `settings` of user 1 holds this, and that the type `Settings` has no
//! field `beta`. The crate's front page runs the same example.
//!
//! ```json
//! {"theme":"light","motto":"hi","font":{"size":10},"beta":true}
//! ```
//!
//! # The database merges
//!
//! The patch `{"theme":"dark","motto":null}` has only top-level scalars, and means the same with or
//! without the type. [`plain_patch`] checks that. It runs as one `UPDATE`, with no read first,
//! where `$1` is the key and `$2` is the patch:
//!
//! ```sql
//! -- SQLite
//! UPDATE `users` SET `settings` = json_patch(`settings`, $2)
//! WHERE `id` = $1 AND json_type(`settings`) = 'object' AND …
//! RETURNING `id`, `settings`
//!
//! -- PostgreSQL, where $3 is 'motto'
//! UPDATE "users" SET "settings" = ("settings"::jsonb || $2::jsonb) - $3
//! WHERE "id" = $1 AND jsonb_typeof("settings"::jsonb) = 'object' AND …
//! RETURNING "id", "settings"::text
//! ```
//!
//! That leaves `{"theme":"dark","font":{"size":10},"beta":true}`. The `…` stands for conditions
//! that `Query::update` adds to any update of an unread row, such as that no second row has the
//! key.
//!
//! The test for an object is there because this patch alone is not a whole `Settings`. If the
//! column is NULL, the `UPDATE` matches no row, and the write goes on in the second way. For the
//! same reason, the `…` tests that the object has `font`, which is required and not in the patch.
//! The test is left out if the field can be cleared to nothing or to `{}`, and the patch is enough
//! to build a value. The merge then starts from `{}` if the column is NULL.
//!
//! # Rust merges
//!
//! The patch `{"font":{"size":12}}` contains an object. Only the type can say whether that is
//! merged or replaces the old one, and whether the result has all its required fields. So the write
//! opens a transaction, locks and reads the row, calls [`patched`], and assigns the result. In
//! PostgreSQL:
//!
//! ```sql
//! BEGIN
//! SELECT "id", "settings"::text FROM "users" WHERE "id" = $1 FOR NO KEY UPDATE
//! UPDATE "users" SET "settings" = $2::jsonb WHERE "id" = $1 RETURNING "id", "settings"::text
//! COMMIT
//! ```
//!
//! Here `$2` is the whole new document, `{"theme":"dark","font":{"size":12},"beta":true}`. SQLite
//! has no row locks, so its transaction starts with `BEGIN IMMEDIATE`, which keeps all other
//! writers out.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use unsaid::__private::{Delta, Differ, Strategy};
use unsaid::{Error, ErrorKind, Value, to_value};

use crate::failure::broken;
use crate::{Backend, Result};

/// Written out in full, the numbers of a document may add this many bytes to it, and this many for
/// each byte that it has.
const GROWTH: (usize, usize) = (16 << 10, 16);

pub(crate) fn read<T: DeserializeOwned>(text: &str) -> Result<T> {
    // Only a `Value` lets the last of a repeated name count.
    unsaid::from_str(text).or_else(|_| text.parse::<Value>()?.get())
}

/// Binds a document as text, and returns the SQL that stands for it.
pub(crate) fn bind<DB: Backend>(json: &Value, arguments: &mut DB::Arguments) -> Result<String> {
    refuse_nul_in(json)?;
    let text = json.to_json()?;
    if DB::EXPANDS_NUMBERS && zeros(json) > GROWTH.0 + GROWTH.1 * text.len() {
        let message = "written out in full, as the database stores them, these numbers would add \
                       more than 16 KiB and 16 times the size of the value; send them as strings";
        return Err(Error::new(ErrorKind::Limit, message));
    }
    DB::bind_text(arguments, &text).map_err(broken)?;
    Ok(DB::placeholder(arguments) + DB::AS_JSON)
}

/// How many digits the exponents in `json` stand for.
fn zeros(json: &Value) -> usize {
    match json {
        Value::Number(number) => number.as_str().split_once(['e', 'E']).map_or(0, |(_, power)| {
            power.trim_start_matches(['+', '-']).parse().unwrap_or(usize::MAX)
        }),
        Value::Array(elements) => elements.iter().map(zeros).fold(0, usize::saturating_add),
        Value::Object(members) => {
            members.iter().map(|it| zeros(it.1)).fold(0, usize::saturating_add)
        }
        _ => 0,
    }
}

/// Returns the patch as JSON if the database can merge it, or `None` if the row has to be read.
///
/// The database can merge an object of scalars, unless the type gives it a meaning of its own. For
/// example, a merge removes a member that is set to null, but a `Nullable` field has to keep it.
pub(crate) fn plain_patch<T, P: Serialize, R: Strategy<T, P>>(patch: &P) -> Result<Option<Value>> {
    let json = to_value(patch)?;
    // The elements of a list are not seen here, and may write less than they hold.
    let is_scalar = |(_, member)| !matches!(member, &Value::Object(_) | &Value::Array(_));
    let is_flat = json.as_object().is_some_and(|members| members.iter().all(is_scalar));
    Ok((is_flat && !R::needs_type(patch)).then_some(json))
}

/// Applies `patch` to `value`, which was read from `stored`, and returns the document to store.
///
/// Serializing the patched value would lose the members of `stored` that the type does not know,
/// which a newer program may have written. So this tries several documents, and returns the first
/// one that deserializes to the patched value:
///
/// 1. `stored`, with the patch merged in as plain JSON. This is the usual case.
/// 2. `stored`, changed only where the value serializes differently after the patch than before.
/// 3. The serialized value, with all the unknown members added.
/// 4. The serialized value, with only those unknown members that do not change how it reads.
///
/// For example, take a field `colour` with the alias `color`, stored as `{"color":"red","x":1}`.
/// With the patch `{"colour":"blue"}`, the first three documents have both names, which serde
/// refuses. The fourth is `{"colour":"blue","x":1}`.
pub(crate) fn patched<T, P, R>(stored: Value, mut value: T, patch: &P) -> Result<Value>
where
    T: Serialize + DeserializeOwned,
    P: Serialize + Clone,
    R: Strategy<T, P> + Differ<T, P>,
{
    R::dry_run(Some(&value), patch)?;
    let old = to_value(&value)?;
    R::commit(&mut value, patch.clone());
    let reads = |json: &Value| reads_as::<T, P, R>(json, &value);
    let mut merged = stored.clone();
    merged.merge(to_value(patch)?);
    if reads(&merged) {
        return Ok(merged);
    }
    let mut new = to_value(&value)?;
    let mut others = Vec::new();
    unwritten(&merged, &old, &new, &mut Vec::new(), &mut others);
    let candidates = [rebased(stored, &old, &new), others.iter().fold(new.clone(), with_member)];
    if let Some(json) = candidates.into_iter().find(reads) {
        return Ok(json);
    }
    // One of the others is in the way, such as the old name of a member that has an alias.
    for other in &others {
        new = Some(with_member(new.clone(), other)).filter(reads).unwrap_or(new);
    }
    Some(new).filter(reads).ok_or_else(unreadable)
}

/// What to store for a value that `patch` builds anew.
pub(crate) fn whole<T, P, R>(patch: &P) -> Result<Value>
where
    T: Serialize + DeserializeOwned,
    P: Serialize + Clone,
    R: Strategy<T, P> + Differ<T, P>,
{
    R::dry_run(None, patch)?;
    let value = R::build(patch.clone());
    let json = to_value(&value)?;
    if json.is_absent() || reads_as::<T, P, R>(&json, &value) {
        return Ok(json);
    }
    // Only the patch writes a member that the type skips when writing.
    patched::<T, P, R>(json, value, patch)
}

/// It compares values and not their JSON, which would not show what the type does not write.
fn reads_as<T: DeserializeOwned, P, R: Differ<T, P>>(json: &Value, expected: &T) -> bool {
    json.get().is_ok_and(|value| matches!(R::diff(Some(&value), expected), Ok(Delta::Same)))
}

/// Changes `stored` in the places where `new` differs from `old`, and leaves the rest alone.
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

/// The names that lead to a nested value, and that value.
type Member<'a> = (Vec<&'a str>, &'a Value);

/// Lists the members of `json` that the type wrote neither as `old` nor as `new`.
fn unwritten<'a>(
    json: &'a Value,
    old: &Value,
    new: &Value,
    names: &mut Vec<&'a str>,
    found: &mut Vec<Member<'a>>,
) {
    for (name, member) in new.as_object().and(json.as_object()).into_iter().flatten() {
        names.push(name);
        if old[name].is_absent() && new[name].is_absent() {
            found.push((names.clone(), member));
        }
        unwritten(member, &old[name], &new[name], names, found);
        names.pop();
    }
}

fn with_member(mut json: Value, (names, member): &Member<'_>) -> Value {
    *names.iter().fold(&mut json, |outer, &name| &mut outer[name]) = (*member).clone();
    json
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

fn refuse_nul_in(json: &Value) -> Result<()> {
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
