//! Finds the operations that turn one document into another.

use unsaid_core::__private::pointer;

use crate::{Map, Value};

pub(super) fn diff(old: &Value, new: &Value) -> Value {
    let mut differ = Differ::default();
    differ.value(old, new);
    Value::Array(differ.operations)
}

#[derive(Default)]
struct Differ {
    operations: Vec<Value>,
    pointer: String,
}

impl Differ {
    fn value(&mut self, old: &Value, new: &Value) {
        match (old, new) {
            (Value::Object(old), Value::Object(new)) => self.object(old, new),
            (Value::Array(old), Value::Array(new)) => self.array(old, new),
            _ if old == new => {}
            _ => self.emit("replace", Some(new)),
        }
    }

    fn object(&mut self, old: &Map, new: &Map) {
        for (name, member) in old {
            self.at(name, |differ| match &new[name] {
                Value::Absent => differ.emit("remove", None),
                changed => differ.value(member, changed),
            });
        }
        for (name, member) in new.iter().filter(|(name, _)| !old.contains(name)) {
            self.at(name, |differ| differ.emit("add", Some(member)));
        }
    }

    fn array(&mut self, old: &[Value], new: &[Value]) {
        let same_end = match old.len() == new.len() {
            true => 0,
            false => {
                old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count()
            }
        };
        let (old, new) = (&old[..old.len() - same_end], &new[..new.len() - same_end]);
        let mut digits = itoa::Buffer::new();
        for (index, element) in new.iter().enumerate() {
            self.at(digits.format(index), |differ| match old.get(index) {
                Some(was) => differ.value(was, element),
                None => differ.emit("add", Some(element)),
            });
        }
        for index in (new.len()..old.len()).rev() {
            self.at(digits.format(index), |differ| differ.emit("remove", None));
        }
    }

    fn at(&mut self, token: &str, inside: impl FnOnce(&mut Self)) {
        let length = self.pointer.len();
        pointer::push(&mut self.pointer, token);
        inside(self);
        self.pointer.truncate(length);
    }

    fn emit(&mut self, op: &str, value: Option<&Value>) {
        let mut operation = Map::from_iter([("op", op), ("path", &self.pointer)]);
        // An absent value is an element or the root here, and those are written as null.
        operation.extend(
            value.map(|value| {
                ("value", if value.is_absent() { Value::Null } else { value.clone() })
            }),
        );
        self.operations.push(operation.into());
    }
}
