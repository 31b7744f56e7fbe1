//! The options in `#[patch(…)]`.

use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, Meta, Path, Token};

use crate::errors::Errors;
use crate::rules::Rules;
use crate::serde_attrs::{entries, key, text};

/// The options of a struct or enum. A flag is kept as written, for errors to point at.
#[derive(Default)]
pub(super) struct TypeOptions {
    pub(super) name: Option<Ident>,
    pub(super) derives: Vec<Path>,
    pub(super) replace: Option<Meta>,
    pub(super) ignore_read_only: Option<Meta>,
    pub(super) null_is_none: Option<Meta>,
    /// The generator writes it, for setters that take what those of its models take.
    pub(super) model: Option<Meta>,
    pub(super) rules: Option<Rules>,
    /// The options that name another crate, or ask for more than the patch itself.
    pub(super) extras: Vec<Meta>,
    /// The attributes to pass on to the patch.
    pub(super) attrs: Vec<Meta>,
}

const EXTRAS: [&str; 11] = [
    "garde",
    "validator",
    "validator_0_20",
    "schemars",
    "schemars_0_8",
    "utoipa",
    "utoipa_5",
    "ts_rs",
    "diesel",
    "sea_orm",
    "assignments",
];

impl TypeOptions {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for entry in entries(attrs, "patch", errors) {
            match key(&entry).as_str() {
                "name" => {
                    let name = errors.keep(text(&entry).and_then(|name| name.parse()));
                    set(&mut this.name, name, &entry, errors);
                }
                "derive" => this.derives.extend(list(&entry, errors)),
                "attr" => this.attrs.extend(list(&entry, errors)),
                "crate" => drop(errors.keep(crate::rename::path(&entry))),
                "replace" => flag(&mut this.replace, entry, errors),
                "model" => flag(&mut this.model, entry, errors),
                "ignore_read_only" => flag(&mut this.ignore_read_only, entry, errors),
                "null" => null(&mut this.null_is_none, entry, errors),
                name if EXTRAS.contains(&name) => {
                    flag(&mut this.extra(name).cloned(), entry.clone(), errors);
                    this.rules = this.rules.or(Rules::named(name));
                    if this.extra(name).is_none() {
                        this.extras.push(entry);
                    }
                }
                _ => errors.at(
                    entry.path(),
                    format!(
                        "unknown option; a type takes `name = \"...\"`, `derive(...)`, `attr(...)`, `crate = ...`, \
                         `replace`, `ignore_read_only`, `null = \"none\"`, `{}`",
                        EXTRAS.join("`, `")
                    ),
                ),
            }
        }
        this
    }

    pub(super) fn extra(&self, name: &str) -> Option<&Meta> {
        self.extras.iter().find(|entry| entry.path().is_ident(name))
    }
}

/// The options of a member.
#[derive(Default)]
pub(super) struct MemberOptions {
    pub(super) replace: Option<Meta>,
    pub(super) read_only: Option<Meta>,
    pub(super) key: Option<Meta>,
    pub(super) null_is_none: Option<Meta>,
    pub(super) recursive: Option<bool>,
    pub(super) by_key: Option<Meta>,
    pub(super) replace_values: Option<Meta>,
    pub(super) attrs: Vec<Meta>,
}

impl MemberOptions {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        for entry in entries(attrs, "patch", errors) {
            match key(&entry).as_str() {
                "replace" => flag(&mut this.replace, entry, errors),
                "read_only" => flag(&mut this.read_only, entry, errors),
                "by_key" => flag(&mut this.by_key, entry, errors),
                "replace_values" => flag(&mut this.replace_values, entry, errors),
                "attr" => this.attrs.extend(list(&entry, errors)),
                "key" => flag(&mut this.key, entry, errors),
                "null" => null(&mut this.null_is_none, entry, errors),
                "recursive" => set(&mut this.recursive, errors.keep(boolean(&entry)), &entry, errors),
                _ => errors.at(
                    entry.path(),
                    "unknown option; a member takes `replace`, `replace_values`, `by_key`, `read_only`, `key`, \
                     `null = \"none\"`, `recursive = ...` and `attr(...)`",
                ),
            }
        }
        this
    }
}

fn list<T: Parse>(entry: &Meta, errors: &mut Errors) -> impl Iterator<Item = T> + use<T> {
    let parser = Punctuated::<T, Token![,]>::parse_terminated;
    let items = entry.require_list().and_then(|list| list.parse_args_with(parser));
    errors.keep(items).into_iter().flatten()
}

fn null(slot: &mut Option<Meta>, entry: Meta, errors: &mut Errors) {
    if !text(&entry).is_ok_and(|meaning| meaning.value() == "none") {
        errors.at(
            &entry,
            r#"write `null = "none"`, or remove this option to have null give the default"#,
        );
    }
    set(slot, Some(entry.clone()), &entry, errors);
}

fn boolean(entry: &Meta) -> syn::Result<bool> {
    match entry.require_name_value().map(|entry| &entry.value) {
        Ok(Expr::Lit(ExprLit { lit: Lit::Bool(value), .. })) => Ok(value.value),
        _ => Err(syn::Error::new_spanned(
            entry,
            format!("write `{0} = true` or `{0} = false`", key(entry)),
        )),
    }
}

pub(super) fn flag(slot: &mut Option<Meta>, entry: Meta, errors: &mut Errors) {
    if !matches!(entry, Meta::Path(_)) {
        errors.at(&entry, format!("this option takes no value; write `{}` alone", key(&entry)));
    }
    set(slot, Some(entry.clone()), &entry, errors);
}

pub(super) fn set<T>(slot: &mut Option<T>, value: Option<T>, entry: &Meta, errors: &mut Errors) {
    match slot {
        Some(_) => errors.at(entry, format!("`{}` is given twice; keep one", key(entry))),
        None => *slot = value,
    }
}
