//! Makes a [`Change`] to a [`Value`].

use std::collections::HashMap;

use super::change::{Change, Keyed, Members, Mode};
use super::{Trace, Warnings};
use crate::{Map, Result, Value};

impl Change {
    /// What it makes of nothing.
    pub(crate) fn created(&self) -> Result<Value> {
        let mut value = Value::Absent;
        self.apply(&mut value, &mut Warnings::default()).map(|_| value)
    }

    /// After an error, `value` is half changed.
    pub(super) fn apply(&self, value: &mut Value, warnings: &mut Warnings) -> Result<Trace> {
        if value.as_object().is_some() {
            warnings.check_replaced_object(self);
        }
        match self {
            Self::Keep => Ok(Trace::Untouched),
            Self::Remove => {
                *value = Value::Absent;
                Ok(Trace::Whole)
            }
            Self::Set(given) => {
                value.clone_from(&given.value);
                Ok(Trace::Whole)
            }
            Self::Merge(members) => inside(members, value, warnings),
            Self::Keyed(keyed) => by_key(keyed, value, warnings),
        }
    }
}

fn inside(members: &Members, value: &mut Value, warnings: &mut Warnings) -> Result<Trace> {
    match (&mut *value, members.mode) {
        (Value::Object(object), _) => {
            let mut traces = HashMap::new();
            for (name, change) in members.iter() {
                traces.insert(name.into(), change.apply(&mut object[name], warnings)?);
            }
            object.retain(|_, _| true);
            Ok(Trace::Members(traces))
        }
        (Value::Array(list), Mode::Set | Mode::Delete) => {
            let changes = (0..list.len()).map(|index| members.at_index(index)).collect();
            elements(changes, members.appended(list.len())?, list, warnings)
        }
        (_, Mode::Delete) => Ok(Trace::Untouched),
        (old, Mode::Set) if old.is_value() => Err(members.cannot_enter(old.kind())),
        (old, _) => {
            if old.as_array().is_some() {
                warnings.object_replaces_list(members);
            }
            *value =
                if members.makes_list() { Value::Array(Vec::new()) } else { Map::new().into() };
            inside(members, value, warnings).map(|_| Trace::Whole)
        }
    }
}

fn by_key(keyed: &Keyed, value: &mut Value, warnings: &mut Warnings) -> Result<Trace> {
    let Value::Array(list) = value else {
        *value = Value::Array(Vec::new());
        return by_key(keyed, value, warnings).map(|_| Trace::Whole);
    };
    let mut matcher = keyed.matcher();
    let changes = list.iter().map(|element| matcher.next(element)).collect::<Result<_>>()?;
    elements(changes, matcher.unmet(), list, warnings)
}

/// `changes` has one for each element of the list.
fn elements<'c>(
    changes: Vec<&Change>,
    appended: impl IntoIterator<Item = &'c Change>,
    list: &mut Vec<Value>,
    warnings: &mut Warnings,
) -> Result<Trace> {
    let mut traces = Vec::new();
    for (index, (mut element, change)) in std::mem::take(list).into_iter().zip(changes).enumerate()
    {
        if !matches!(change, Change::Remove) {
            traces.push((Some(index), change.apply(&mut element, warnings)?));
            list.push(element);
        }
    }
    for change in appended {
        traces.push((None, Trace::Whole));
        list.push(change.created()?);
    }
    Ok(Trace::Elements(traces))
}
