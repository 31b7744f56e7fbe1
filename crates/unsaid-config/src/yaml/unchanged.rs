//! Warns of a scalar that an edit leaves alone, although it is a new value to a reader of YAML 1.1.
//!
//! Setting a bare `no` to the string "no" changes nothing in YAML 1.2. Helm still reads it as
//! false. The edit may as well have come from the file's own data, so adding quotes would be a
//! guess.

use std::collections::HashMap;

use unsaid::__internal::{Trace, pointer};
use unsaid::{Value, Warning};

use super::telling_spelling;
use crate::Format;
use crate::reconcile::is_same;
use crate::tree::{Id, Kind, Tree};

pub(crate) struct Unchanged<'a> {
    pub(crate) text: &'a str,
    pub(crate) tree: &'a Tree,
    /// How the patch spells such scalars, by their JSON.
    pub(crate) spellings: &'a HashMap<String, String>,
}

impl Unchanged<'_> {
    /// Compares the old value `id`, which is at `place`, with the `new` one.
    pub(crate) fn warnings(&self, id: Id, new: &Value, trace: &Trace, place: &str) -> Vec<Warning> {
        let node = &self.tree[id];
        let inside = |at: usize, token: &str, new, trace| {
            let mut place = place.to_owned();
            pointer::push(&mut place, token);
            self.warnings(node.items[at].value, new, trace, &place)
        };
        match (&node.kind, new, trace) {
            (_, _, Trace::Untouched) => Vec::new(),
            (Kind::Scalar(old), ..) if is_same(old, new, Format::Yaml) => {
                let wanted = self.spellings.get(&new.to_string()).map(String::as_str);
                if telling_spelling(self.text, node) == wanted {
                    return Vec::new();
                }
                let message = format!(
                    "`{}` is left as it is, since it has the new value already in YAML 1.2, but a \
                     reader of YAML 1.1 may disagree; to write it anew, set it to null first",
                    &self.text[node.span.clone()]
                );
                vec![Warning::new(place, message)]
            }
            (Kind::Object, Value::Object(members), _) => {
                let names = node.names();
                let old =
                    members.iter().filter_map(|(name, new)| Some((*names.get(name)?, name, new)));
                old.flat_map(|(at, name, new)| inside(at, name, new, trace.member(name))).collect()
            }
            (Kind::List, Value::Array(list), _) => {
                let origin = |index: usize| match trace {
                    Trace::Elements(elements) => elements[index].0,
                    _ => (list.len() == node.items.len()).then_some(index),
                };
                let old = (0..list.len()).filter_map(|index| Some((origin(index)?, index)));
                old.flat_map(|(at, index)| {
                    inside(at, &index.to_string(), &list[index], trace.element(index))
                })
                .collect()
            }
            _ => Vec::new(),
        }
    }
}
