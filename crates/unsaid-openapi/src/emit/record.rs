//! Structs, with their constructors.

use super::Emitter;
use super::layout::{Code, quoted};
use crate::model::{Body, Definition, Id, Member, Record, Type};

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
    pub(super) fn record(&self, id: Id, record: &Record, code: &mut Code) {
        let (definition, is_ranked) = (&self.model.definitions[id], self.ranked.contains(&id));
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

        self.derives(id, derives_default.then_some("Default"), code);
        if is_ranked {
            code.line("#[model(fit)]");
        }
        if definition.patch.is_some() {
            code.line(if self.options.garde {
                "#[patch(model, garde)]"
            } else {
                "#[patch(model)]"
            });
        }
        if record.extra.is_none() {
            code.line("#[serde(deny_unknown_fields)]");
        }
        self.allow_complexity(definition.body.types(), code);
        code.block(&format!("pub struct {}", definition.name), |code| {
            record
                .members
                .iter()
                .for_each(|member| self.member(definition, member, is_ranked, code));
            if let Some((name, values)) = &record.extra {
                code.line("/// All other properties.");
                code.line("#[serde(flatten)]");
                let map = Type::Map(Box::new(values.clone()), Default::default());
                self.marks(definition, &map, false, code);
                self.patterns(record, &values.ty, code);
                self.rules(&map, false, code);
                code.assign(&format!("pub {name}:"), &self.map(values), ",");
            }
        });

        let defaulted = Vec::from_iter(
            record.members.iter().filter(|it| it.is_optional && it.default.is_some()),
        );
        if !parameters.is_empty() || !defaulted.is_empty() {
            code.item("");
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
        if let Some(name) = definition.required.as_ref() {
            self.required(name, definition, record, &parameters, code);
        }
        if parameters.is_empty() && !derives_default {
            code.implementation(
                &format!("impl {}", self.name("Default")),
                &definition.name,
                |code| {
                    code.block("fn default() -> Self", |code| self.initial(record, None, code));
                },
            );
        }
    }

    /// A struct of what the constructor takes, so that each can be given by its name.
    fn required(
        &self,
        name: &str,
        definition: &Definition,
        record: &Record,
        parameters: &[&Member],
        code: &mut Code,
    ) {
        code.item(&format!(
            "What a request requires, by name. `into` makes a `{}` of it.",
            definition.name
        ));
        self.allow_complexity(definition.body.types(), code);
        code.block(&format!("pub struct {name}"), |code| {
            for member in parameters {
                let ty = self.ty(&member.ty);
                let kind = if self.options.lenient { "Field" } else { "Nullable" };
                code.assign(
                    &format!("pub {}:", member.name),
                    &if member.is_nullable { self.around(kind, &ty) } else { ty },
                    ",",
                );
            }
        });
        code.implementation(
            &format!("impl {}", self.around("From", name)),
            &definition.name,
            |code| {
                let parameter =
                    format!("{}: {name}", if parameters.is_empty() { "_" } else { "it" });
                code.line("#[rustfmt::skip]");
                code.function("fn from", &[parameter], "Self", |code| {
                    self.initial(record, Some("it"), code)
                });
            },
        );
    }

    /// What the derives have to know of a member's type, which an alias may hide.
    fn marks(&self, definition: &Definition, ty: &Type, counts_for_fit: bool, code: &mut Code) {
        let (has_floats, has_integers) = self.numbers(ty);
        let (is_patched, behind) = (definition.patch.is_some(), self.model.unaliased(ty));
        // The patch honours this too, but would then take a map whole.
        let has_function = has_floats
            && is_patched
            && matches!(behind, Type::Float(_) | Type::List(..) | Type::Tuple(_));
        if has_function {
            code.line(r#"#[serde(serialize_with = "unsaid::model::write_floats")]"#);
        }
        let marks = [
            (has_floats && !has_function, "floats"),
            (has_integers, "integers"),
            (counts_for_fit, "fit"),
        ];
        let marks = Vec::from_iter(
            marks.iter().filter(|(applies, _)| *applies).map(|(_, mark)| mark.to_string()),
        );
        if !marks.is_empty() {
            code.attribute("model", &marks);
        }
        // A type of the user's need not be `Patchable`.
        if is_patched && self.has_foreign(ty) {
            code.line(if matches!(behind, Type::Map(..)) {
                "#[patch(replace_values)]"
            } else {
                "#[patch(replace)]"
            });
        }
    }

    fn has_foreign(&self, ty: &Type) -> bool {
        let ty = self.model.unaliased(ty);
        matches!(ty, Type::Foreign(_)) || ty.items().iter().any(|item| self.has_foreign(&item.ty))
    }

    fn patterns(&self, record: &Record, values: &Type, code: &mut Code) {
        for pattern in &record.patterns {
            let mut entries = vec![
                pattern
                    .text
                    .as_deref()
                    .map_or("otherwise".into(), |text| format!("pattern = {}", quoted(text))),
            ];
            if let (Some(index), Some(Body::Union(union))) =
                (pattern.variant, self.model.body(values))
            {
                entries.push(format!(
                    "variant = \"{}::{}\"",
                    self.ty(values),
                    union.variants[index].name
                ));
            }
            code.attribute("model", &entries);
        }
    }

    fn member(&self, definition: &Definition, member: &Member, is_ranked: bool, code: &mut Code) {
        code.docs(&member.docs);
        code.deprecated(member.is_deprecated);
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
        self.marks(definition, &member.ty, is_ranked && self.is_formatted(&member.ty), code);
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
            |code| self.initial(record, None, code),
        );
    }

    /// The required members are parameters, or members of `source`.
    fn initial(&self, record: &Record, source: Option<&str>, code: &mut Code) {
        let value = |member: &Member| {
            let state =
                |state: &str| kind(member).map(|kind| format!("{}::{state}", self.name(kind)));
            let wrap = |value: String| state(&format!("Value({value})")).unwrap_or(value);
            match self.preset(member) {
                Some(preset) => wrap(preset),
                None if !member.is_demanded => state("Absent").unwrap_or_default(),
                None if source.is_some() => {
                    let given = format!("{}.{}", source.unwrap_or_default(), member.name);
                    if member.is_nullable { given } else { wrap(given) }
                }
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
