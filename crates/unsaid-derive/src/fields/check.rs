//! Refuses every use in which the attribute or one of its options could not take effect.
//!
//! Whether a member is a kind is the compiler's to say, so that check is part of the expansion.

use syn::{Data, Fields};

use crate::errors::Errors;
use crate::model::Record;

pub(super) fn all(record: &Record, errors: &mut Errors) {
    has_keys(record, errors);
    is_not_converted(record, errors);
    empty_is_read(record, errors);
    one_trait_is_left_to_write(record, errors);
}

fn has_keys(record: &Record, errors: &mut Errors) {
    let problem = match &record.input.data {
        Data::Struct(data) => match data.fields {
            Fields::Named(_) => return,
            Fields::Unnamed(_) => "a tuple struct has no keys to leave out; name its members",
            Fields::Unit => "a unit struct has no keys to leave out; give it named members",
        },
        Data::Enum(_) => return,
        Data::Union(_) => "serde cannot derive for a union; make it an enum",
    };
    errors.at(&record.input.ident, format!("{problem}, or remove `#[unsaid::fields]`"));
}

fn is_not_converted(record: &Record, errors: &mut Errors) {
    let written = &record.serde.written;
    for key in ["from", "try_from", "into"] {
        if let Some(entry) = written.find(key) {
            let message = format!(
                "with `{key}`, serde uses the members of the other type; \
                 move `#[unsaid::fields]` to that type"
            );
            errors.at(entry, message);
        }
    }
    let getters = record.members().filter_map(|(_, member)| member.serde.written.find("getter"));
    for entry in written.find("remote").into_iter().chain(getters) {
        let message = "`#[unsaid::fields]` cannot derive for a remote type; \
            remove it, and write the value through `unsaid::Omit`";
        errors.at(entry, message);
    }
}

fn empty_is_read(record: &Record, errors: &mut Errors) {
    const ONLY_WRITTEN: &str = "`empty` changes reading only; derive `Deserialize` below `#[unsaid::fields]`, or remove it";
    // With neither derive, the attribute has reported the cause already.
    let only_written = record.options.serialize.is_some() && record.options.deserialize.is_none();
    if only_written && let Some(empty) = &record.options.empty {
        errors.at(&empty.written, ONLY_WRITTEN);
    }
    for (shape, member) in record.members() {
        let Some(empty) = &member.options.empty else { continue };
        let message = if only_written {
            ONLY_WRITTEN
        } else if member.serde.flatten {
            "a flattened member is never a string; move `empty` to the members inside it"
        } else if member.serde.skip_deserializing || shape.serde.skip_deserializing {
            "this member is skipped when reading; remove `empty`"
        } else if shape.serde.with.de.is_some() {
            "the variant's own function reads this member; handle `\"\"` there, and remove `empty`"
        } else {
            continue;
        };
        errors.at(&empty.written, message);
    }
}

fn one_trait_is_left_to_write(record: &Record, errors: &mut Errors) {
    let options = &record.options;
    if let (Some(entry), Some(_), Some(_)) =
        (&options.hand_written, &options.serialize, &options.deserialize)
    {
        errors.at(entry, "both of serde's traits are derived; remove `hand_written`");
    }
}
