//! Structs, with their constructors.

use super::Emitter;
use super::layout::{Code, quoted};
use crate::model::{Body, Definition, Member, Record, Type};

/// clippy warns of more parameters.
const MOST_PARAMETERS: usize = 7;

fn kind(member: &Member) -> Option<&'static str> {
    match (member.is_optional, member.is_nullable) {
        (false, false) => None,
        (false, true) => Some("Nullable"),
        (true, false) => Some("Omittable"),
        (true, true) => Some("Field"),
    }
}

impl Emitter<'_> {
    pub(super) fn record(&self, definition: &Definition, record: &Record, code: &mut Code) {
        let parameters = Vec::from_iter(
            record.members.iter().filter(|it| it.is_demanded && self.preset(it).is_none()),
        );
        let has_presets = record.members.iter().any(|member| self.preset(member).is_some());
        let is_blank = record.members.iter().all(|member| member.is_optional);
        let is_usual = |member: &Member| match self.preset(member) {
            Some(preset) => preset == "false" && kind(member).is_none(),
            None => member.is_optional && !member.is_demanded,
        };
        let derives_default = (is_blank && (!has_presets || !parameters.is_empty()))
            || record.members.iter().all(is_usual);

        code.line("#[unsaid::fields]");
        let own = if derives_default { &["Default", "PartialEq"][..] } else { &["PartialEq"] };
        self.derives(definition, own, &["Serialize", "Deserialize"], code);
        if self.options.garde && definition.patch.is_some() {
            code.line("#[patch(garde)]");
        }
        if record.extra.is_none() {
            code.line("#[serde(deny_unknown_fields)]");
        }
        self.allow_complexity(definition.body.types(), code);
        code.block(&format!("pub struct {}", definition.name), |code| {
            record.members.iter().for_each(|member| self.member(definition, member, code));
            if let Some((name, values)) = &record.extra {
                code.line("/// All other properties.");
                code.line("#[serde(flatten)]");
                self.rules(&Type::Map(Box::new(values.clone()), Default::default()), false, code);
                code.assign(&format!("pub {name}:"), &self.map(values), ",");
            }
        });

        let defaulted = Vec::from_iter(
            record.members.iter().filter(|it| it.is_optional && it.default.is_some()),
        );
        if !parameters.is_empty() || !defaulted.is_empty() {
            code.line("");
            code.block(&format!("impl {}", definition.name), |code| {
                if !parameters.is_empty() {
                    self.constructor(definition, record, &parameters, code);
                }
                for (index, member) in defaulted.into_iter().enumerate() {
                    if index > 0 || !parameters.is_empty() {
                        code.line("");
                    }
                    self.accessor(member, code);
                }
            });
        }
        if parameters.is_empty() && !derives_default {
            code.implementation(
                &format!("impl {}", self.name("Default")),
                &definition.name,
                |code| {
                    code.block("fn default() -> Self", |code| self.initial(record, code));
                },
            );
        }
    }

    fn member(&self, definition: &Definition, member: &Member, code: &mut Code) {
        code.docs(&member.docs);
        if member.name.trim_start_matches("r#") != member.wire {
            code.attribute("serde", &[format!("rename = {}", quoted(&member.wire))]);
        }
        if definition.patch.is_some() && member.is_read_only {
            code.line("#[patch(read_only)]");
        }
        // The derive cannot see that a map behind an alias may lead back to the record.
        if definition.patch.is_some()
            && member.ty.id().is_some()
            && matches!(self.model.unaliased(&member.ty), Type::Map(..))
        {
            code.line("#[patch(recursive = true)]");
        }
        self.rules(&member.ty, kind(member).is_some(), code);
        let ty = self.ty(&member.ty);
        code.assign(
            &format!("pub {}:", member.name),
            &kind(member).map_or(ty.clone(), |kind| self.around(kind, &ty)),
            ",",
        );
    }

    /// The value of a member that has only one: its tag, or a constant that it requires.
    fn preset(&self, member: &Member) -> Option<String> {
        if let Some(tag) = &member.tag {
            let number = || self.literal(&member.ty, &tag.parse().ok()?);
            return self.literal(&member.ty, &tag.as_str().into()).or_else(number);
        }
        if let Type::Bool(Some(only)) = self.model.unaliased(&member.ty) {
            return (member.is_demanded && (!member.is_nullable || self.options.lenient))
                .then(|| only.to_string());
        }
        match self.model.body(&member.ty)? {
            Body::Enum(all)
                if all.len() == 1
                    && member.is_demanded
                    && (!member.is_nullable || self.options.lenient) =>
            {
                self.literal(&member.ty, &all[0].value)
            }
            _ => None,
        }
    }

    fn takes_text(&self, member: &Member) -> bool {
        matches!(self.model.unaliased(&member.ty), Type::String(..)) && !member.is_nullable
    }

    fn constructor(
        &self,
        definition: &Definition,
        record: &Record,
        parameters: &[&Member],
        code: &mut Code,
    ) {
        let parameter = |member: &&Member| {
            let ty = self.ty(&member.ty);
            let ty = match member.is_nullable {
                _ if self.takes_text(member) => format!("impl {}", self.around("Into", &ty)),
                true if self.options.lenient => {
                    format!("impl {}", self.around("Into", &self.around("Field", &ty)))
                }
                true => self.around("Nullable", &ty),
                false => ty,
            };
            format!("{}: {ty}", member.name)
        };
        code.line("/// Takes what a request requires, and leaves the rest absent.");
        if parameters.len() > MOST_PARAMETERS {
            code.line("#[allow(clippy::too_many_arguments)]");
        }
        self.allow_complexity(definition.body.types(), code);
        // clippy takes these for placeholders, and cannot tell names apart by an underscore.
        let is_odd =
            |it: &&Member| it.name.starts_with('_') || matches!(&*it.name, "foo" | "baz" | "quux");
        if parameters.iter().any(is_odd) {
            code.line("#[allow(clippy::disallowed_names, clippy::just_underscores_and_digits)]");
        }
        code.function(
            "pub fn new",
            &Vec::from_iter(parameters.iter().map(parameter)),
            "Self",
            |code| self.initial(record, code),
        );
    }

    fn initial(&self, record: &Record, code: &mut Code) {
        let value = |member: &Member| {
            let state =
                |state: &str| kind(member).map(|kind| format!("{}::{state}", self.name(kind)));
            let wrap = |value: String| state(&format!("Value({value})")).unwrap_or(value);
            match self.preset(member) {
                Some(preset) => wrap(preset),
                None if !member.is_demanded => state("Absent").unwrap_or_default(),
                None if self.takes_text(member) => wrap(format!("{}.into()", member.name)),
                None if member.is_nullable && member.is_optional => {
                    format!("{}.into()", member.name)
                }
                None if member.is_nullable => member.name.clone(),
                None => wrap(member.name.clone()),
            }
        };
        let members = record.members.iter().map(|member| (member.name.as_str(), value(member)));
        let extra = record
            .extra
            .iter()
            .map(|(name, _)| (name.as_str(), format!("{}::new()", self.name("BTreeMap"))));
        code.literal(&Vec::from_iter(members.chain(extra)));
    }
}
