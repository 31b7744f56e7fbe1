//! The rule of an enum with data.
//!
//! A patch that stays in the current variant is read as that variant's typed patch, and applied in
//! place. Any other is merged into the enum's JSON, which is then read back.

use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use unsaid_core::__private::{Claim, Dynamic, Members, Merged, Rule, Touched};
use unsaid_core::{Error, ErrorKind};

use super::EnumPatch;
use crate::{Nulls, Result, Value, to_value};

/// What the derive tells about an enum.
pub trait Variants: Sized {
    const COUNT: usize;

    fn index(&self) -> usize;
    fn variant(index: usize) -> Variant<Self>;
    /// How much it wants a key of a record that it is flattened into.
    fn claim(name: &str) -> Claim;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tagging {
    External,
    Internal(&'static str),
    Adjacent(&'static str, &'static str),
    Untagged,
}

pub struct Variant<E> {
    tagging: Tagging,
    names: &'static [&'static str],
    /// `None` for unit and tuple variants, which have no members to patch.
    typed: Option<Typed<E>>,
}

/// Reads a variant's content as its typed patch, and does one step with it.
type Typed<E> = fn(Step<'_, E>, &Value) -> Result<Option<E>>;

enum Step<'a, E> {
    /// Refuses read-only members, even those that the record would ignore.
    Screen,
    Check(&'a E),
    Commit(&'a mut E),
    Build,
}

impl<E> Variant<E> {
    pub fn plain(tagging: Tagging, names: &'static [&'static str]) -> Self {
        Self { tagging, names, typed: None }
    }

    pub fn typed<P: DeserializeOwned, R: Rule<E, P>>(
        tagging: Tagging,
        names: &'static [&'static str],
    ) -> Self {
        Self { tagging, names, typed: Some(run::<E, P, R>) }
    }

    fn is_named(&self, name: Option<&str>) -> bool {
        name.is_some_and(|name| self.names.contains(&name))
    }

    /// Whether `json`, a patch or a document, has this variant's tag.
    fn is_in(&self, json: &Value) -> bool {
        match self.tagging {
            Tagging::External => {
                self.is_named(json.as_str()) || self.names.iter().any(|name| json[*name].is_value())
            }
            Tagging::Internal(tag) | Tagging::Adjacent(tag, _) => self.is_named(json[tag].as_str()),
            Tagging::Untagged => false,
        }
    }

    /// Whether a value of this variant is still one after `patch`, if that can be told.
    fn survives(&self, patch: &Value) -> bool {
        let Some(members) = patch.as_object() else { return false };
        match self.tagging {
            Tagging::External => {
                members.iter().all(|(name, change)| self.is_named(Some(name)) != change.is_null())
            }
            Tagging::Internal(tag) | Tagging::Adjacent(tag, _) => {
                patch[tag].is_absent() || self.is_in(patch)
            }
            Tagging::Untagged => false,
        }
    }

    /// The name that this variant's content lies under in `json`.
    fn key(&self, json: &Value) -> Option<&'static str> {
        match self.tagging {
            Tagging::External => self
                .names
                .iter()
                .copied()
                .find(|name| json[*name].is_value())
                .or(self.names.first().copied()),
            Tagging::Adjacent(_, content) => Some(content),
            Tagging::Internal(_) | Tagging::Untagged => None,
        }
    }

    fn content(&self, json: &Value) -> Value {
        let mut content = self.key(json).map_or(json, |key| &json[key]).clone();
        if let (Tagging::Internal(tag), Some(members)) = (self.tagging, content.as_object_mut()) {
            members.remove(tag);
        }
        content
    }

    /// Does a step with the content of `json`. With no content, or no members, there is none to do.
    fn run(&self, step: Step<'_, E>, json: &Value) -> Result<Option<E>> {
        let content = self.content(json);
        let Some(typed) = self.typed.filter(|_| content.is_value()) else { return Ok(None) };
        typed(step, &content).map_err(|error| self.key(json).into_iter().fold(error, Error::within))
    }

    /// `json` without the nulls that remove members of the `old` variant which this one refuses.
    fn without_leftovers(&self, mut json: Value, old: &Value) -> Value {
        while let Err(error) = self.run(Step::Screen, &json)
            && error.kind() == ErrorKind::Unknown
            && old.pointer(error.pointer()).is_ok_and(Value::is_present)
            && let Ok(Some(leftover @ Value::Null)) = json.pointer_mut(error.pointer())
        {
            leftover.take();
        }
        json
    }
}

fn run<E, P: DeserializeOwned, R: Rule<E, P>>(
    step: Step<'_, E>,
    content: &Value,
) -> Result<Option<E>> {
    let mut patch: P = content.get()?;
    match step {
        Step::Screen => R::screen(&mut patch, true)?,
        Step::Check(target) => {
            R::screen(&mut patch, false).and_then(|()| R::check(Some(target), &patch))?
        }
        Step::Commit(target) => R::screen(&mut patch, false).map(|()| R::commit(target, patch))?,
        Step::Build => return R::check(None, &patch).map(|()| Some(R::build(patch))),
    }
    Ok(None)
}

fn variants<E: Variants>() -> impl Iterator<Item = Variant<E>> {
    (0..E::COUNT).map(E::variant)
}

/// What a patch makes of `target`, or `None` if it applies in place.
fn plan<E>(target: Option<&E>, patch: &Value) -> Result<Option<E>>
where
    E: Variants + Serialize + DeserializeOwned,
{
    let current = target.map(|target| (target, E::variant(target.index())));
    let in_place = |(target, variant): &(&E, Variant<E>)| {
        variant.run(Step::Check(target), patch).map(|_| None)
    };
    match &current {
        Some(_) if patch.is_blank() => return Ok(None),
        Some(current @ (_, variant))
            if variant.typed.is_some()
                && variant.survives(patch)
                && !variant.content(patch).is_null() =>
        {
            return in_place(current);
        }
        _ if patch.as_array().is_some()
            && variants::<E>().all(|variant| variant.tagging != Tagging::Untagged) =>
        {
            return Err(Error::new(
                ErrorKind::Type,
                "expected a variant, found an array; send an object",
            ));
        }
        _ => {}
    }

    let old = target.map_or(Ok(Value::Absent), to_value)?;
    let merged = |nulls| {
        let mut merged = old.clone();
        merged.merge_with(patch.clone(), nulls);
        merged
    };
    let untagged = current
        .filter(|(_, variant)| variant.tagging == Tagging::Untagged && variant.typed.is_some());
    let json = merged(Nulls::Remove);
    let mut new = match (json.get::<E>(), untagged) {
        (Ok(new), Some(current))
            if new.index() == current.0.index() && patch.as_object().is_some() =>
        {
            return in_place(&current);
        }
        (Ok(new), _) => new,
        (Err(error), Some(current)) => return in_place(&current).map_err(|_| error),
        // Building the variant from its typed patch sets a `Nullable`, and lists all that is missing.
        (Err(error), None) => {
            let alone = |variant: &Variant<E>| {
                variant.tagging != Tagging::External
                    || json.as_object().is_some_and(|members| members.len() == 1)
            };
            let Some(variant) = variants::<E>().find(|variant| variant.is_in(&json)) else {
                return Err(error);
            };
            if !alone(&variant) {
                let message = "this would hold two variants; set the old one's name to null";
                return Err(Error::new(ErrorKind::Type, message));
            }
            let whole = variant.without_leftovers(merged(Nulls::Keep), &old);
            variant.run(Step::Build, &whole)?.ok_or(error)?
        }
    };

    // The merge has removed members that a typed null sets to `Null`, and has let read-only ones in.
    let variant = E::variant(new.index());
    let patch = variant.without_leftovers(patch.clone(), &old);
    if variant.content(&patch).as_object().is_some() {
        variant.run(Step::Screen, &patch)?;
        variant.run(Step::Check(&new), &patch)?;
        variant.run(Step::Commit(&mut new), &patch)?;
    }
    Ok(Some(new))
}

const CHECKED: &str = "the patch was checked";

pub struct ByVariant;

impl<E: Variants + Serialize + DeserializeOwned> Rule<E, EnumPatch<E>> for ByVariant {
    type Mode = Merged;

    fn check(target: Option<&E>, patch: &EnumPatch<E>) -> Result<()> {
        plan(target, &patch.0).map(drop)
    }

    fn commit(target: &mut E, patch: EnumPatch<E>) {
        match plan(Some(target), &patch.0).expect(CHECKED) {
            Some(new) => *target = new,
            None if patch.is_blank() => {}
            None => {
                _ = E::variant(target.index()).run(Step::Commit(target), &patch.0).expect(CHECKED)
            }
        }
    }

    fn build(patch: EnumPatch<E>) -> E {
        plan(None, &patch.0).ok().flatten().expect(CHECKED)
    }

    fn replaces(patch: &EnumPatch<E>) -> bool {
        Dynamic::replaces(&patch.0)
    }

    fn then(first: EnumPatch<E>, second: EnumPatch<E>) -> Result<EnumPatch<E>> {
        if second.is_blank() {
            return Ok(first);
        }
        // On the way through another variant, members are dropped and defaults are filled in.
        for variant in variants::<E>() {
            if let Tagging::Internal(tag) | Tagging::Adjacent(tag, _) = variant.tagging
                && variant.is_in(&second.0)
                && !variant.is_in(&first.0)
                && !first.is_blank()
            {
                let message = "the second patch may change the variant that the first one works on, \
                               which a single patch cannot say; apply them one after the other";
                return Err(Error::new(ErrorKind::Inexpressible, message).within(tag));
            }
        }
        first.0.compose(second.0).map(Into::into)
    }

    fn touched(patch: &EnumPatch<E>, touched: &mut Touched) {
        touched.depart();
        Dynamic::touched(&patch.0, touched);
    }
}
