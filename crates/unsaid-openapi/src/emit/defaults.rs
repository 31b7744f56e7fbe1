//! Accessors for a schema's defaults, which reading and writing never fill in.

use unsaid_json::Value;

use super::Emitter;
use super::layout::{Code, quoted};
use crate::model::{Body, Member, Type};

impl Emitter<'_> {
    /// `value` as an expression of the type `ty`, where that is short and certain.
    pub(super) fn literal(&self, ty: &Type, value: &Value) -> Option<String> {
        let number = value.as_number().map(|number| number.as_str());
        match (self.model.unaliased(ty), value) {
            _ if matches!(ty, Type::Boxed(_)) => None,
            (Type::Bool(_), Value::Bool(value)) => Some(value.to_string()),
            (Type::Integer(name, _), _) => {
                // These fit every width, or every one that is not narrower than 32 bits.
                let low = if name.starts_with('u') { 0 } else { i32::MIN };
                let range = if name.ends_with("8") && *name != "i128" || name.ends_with("16") {
                    0..=127
                } else {
                    low..=i32::MAX
                };
                number?.parse().ok().filter(|it| range.contains(it)).map(|it: i32| it.to_string())
            }
            // clippy would take one with more digits for a misspelled constant, such as pi.
            (Type::Float(_), _) => number?
                .parse()
                .ok()
                .filter(|it: &f64| it.abs() < 1e15 && (it * 20.0).fract() == 0.0)
                .map(|it| format!("{it:?}")),
            (Type::String(..), Value::String(text)) => {
                Some(format!("{}::from({})", self.name("String"), quoted(text)))
            }
            (Type::List(..), Value::Array(all)) if all.is_empty() => {
                Some(format!("{}::new()", self.name("Vec")))
            }
            (Type::Map(..), Value::Object(all)) if all.is_empty() => {
                Some(format!("{}::new()", self.name("BTreeMap")))
            }
            (&Type::Named(id), _) => {
                let definition = &self.model.definitions[id];
                let Body::Enum(constants) = &definition.body else { return None };
                Some(format!(
                    "{}::{}",
                    definition.name,
                    constants.iter().find(|it| it.value == *value)?.name
                ))
            }
            _ => None,
        }
    }

    pub(super) fn accessor(&self, member: &Member, code: &mut Code) {
        let Some(default) = &member.default else { return };
        let (bare, ty) = (member.name.trim_start_matches("r#"), self.ty(&member.ty));
        let ty = if member.is_nullable { self.around("Nullable", &ty) } else { ty };
        let head = format!("pub fn {bare}{}or_default", if bare.ends_with('_') { "" } else { "_" });
        let arguments = [format!("&self.{}", member.name), "default".into()];
        code.line(&format!("/// `{bare}`, or the schema's default if it is absent."));
        self.allow_complexity([&member.ty], code);
        // clippy takes these for conversions.
        if matches!(bare.split('_').next(), Some("from" | "into")) {
            code.line("#[allow(clippy::wrong_self_convention)]");
        }
        if let Some(literal) = self.literal(&member.ty, default) {
            return code.function(&head, &["&self".into()], &ty, |code| {
                code.assign("let default =", &literal, ";");
                code.call("unsaid::model::or_default", &arguments, "");
            });
        }
        let result = self.around("Result", &format!("{ty}, unsaid::Error"));
        code.function(&head, &["&self".into()], &result, |code| {
            code.assign("let json =", &quoted(&default.to_json().unwrap_or_default()), ";");
            code.assign("let member =", &arguments[0], ";");
            code.line(
                "unsaid::from_str(json).map(|default| unsaid::model::or_default(member, default))",
            );
        });
    }
}
