//! How well a value fits its type, by which a union chooses among its variants.

use std::collections::HashSet;

use super::Emitter;
use super::enums::other_name;
use super::layout::Code;
use crate::model::{Body, Definition, Id, Record, Type, Union};

impl Emitter<'_> {
    /// The named type that says how well a value of `ty` fits, if it may fit better or worse.
    pub(super) fn judge(&self, ty: &Type) -> Option<Id> {
        match (self.model.unaliased(ty), self.model.body(ty)) {
            (Type::List(item, _) | Type::Map(item, _), _) => self.judge(&item.ty),
            (ty, Some(Body::Record(Record { extra: Some(_), .. }) | Body::Union(_))) => ty.id(),
            (ty, Some(Body::Enum(_))) if self.options.lenient => ty.id(),
            _ => None,
        }
    }

    /// The types that need `Fit`.
    pub(super) fn ranked(&self) -> HashSet<Id> {
        let bodies = self.model.definitions.iter().map(|definition| &definition.body);
        let variants = bodies.filter(|body| matches!(body, Body::Union(_))).flat_map(Body::types);
        // Besides those that judge, this finds the enums, which `listed` offers.
        let listed = |ty| matches!(self.model.body(ty), Some(Body::Enum(_)));
        variants
            .filter_map(
                |ty| if listed(ty) { self.model.unaliased(ty).id() } else { self.judge(ty) },
            )
            .collect()
    }

    pub(super) fn fit(&self, definition: &Definition, code: &mut Code) {
        code.implementation(&format!("impl {}", self.name("Fit")), &definition.name, |code| {
            if matches!(definition.body, Body::Enum(_)) && !self.options.lenient {
                return;
            }
            code.block("fn unknown(&self) -> usize", |code| match &definition.body {
                Body::Record(Record { extra: Some((extra, _)), .. }) => {
                    code.line(&format!("self.{extra}.len()"));
                }
                Body::Union(union) => code.block("match self", |code| self.arms(union, code)),
                Body::Enum(constants) => {
                    let other = other_name(constants.iter().map(|it| &it.name));
                    code.line(&format!("matches!(self, Self::{other}(_)).into()"));
                }
                _ => code.line("0"),
            });
        });
    }

    fn arms(&self, union: &Union, code: &mut Code) {
        for variant in &union.variants {
            let (binding, count) = match self.model.unaliased(&variant.ty) {
                _ if self.judge(&variant.ty).is_some() => ("it", "it.unknown()"),
                Type::Map(..) => ("it", "it.len()"),
                Type::Any => ("_", "usize::MAX"),
                _ => ("_", "0"),
            };
            code.arm(&format!("Self::{}({binding})", variant.name), count);
        }
        if let Some(other) = self.other_variant(union) {
            code.arm(&format!("Self::{other}(_)"), "usize::MAX");
        }
    }
}
