//! serde's `#[serde(…)]` attributes, parsed into types.
//!
//! Each place also keeps its entries as written. An entry that is unknown here is passed on to
//! serde's derive, which has the last word on it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprPath, Lifetime, Lit, LitStr, Meta, Token, WherePredicate};

use crate::errors::Errors;

/// The comma-separated entries of every attribute called `name`.
pub(crate) fn entries(attrs: &[Attribute], name: &str, errors: &mut Errors) -> Vec<Meta> {
    let parser = Punctuated::<Meta, Token![,]>::parse_terminated;
    let named = attrs.iter().filter(|attr| attr.path().is_ident(name));
    named.filter_map(|attr| errors.keep(attr.parse_args_with(parser))).flatten().collect()
}

/// The word that an entry starts with, or `""` if it starts with a longer path.
pub(crate) fn key(entry: &Meta) -> String {
    entry.path().get_ident().map(ToString::to_string).unwrap_or_default()
}

/// The string of `key = "…"`.
pub(crate) fn text(entry: &Meta) -> syn::Result<LitStr> {
    let mut value = &entry.require_name_value()?.value;
    // A `macro_rules!` argument arrives inside an invisible group.
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    if let Expr::Lit(literal) = value
        && let Lit::Str(text) = &literal.lit
    {
        return Ok(text.clone());
    }
    let message = format!("expected a string; write `{} = \"...\"`", key(entry));
    Err(syn::Error::new_spanned(value, message))
}

fn parsed<T: Parse>(entry: &Meta) -> syn::Result<T> {
    text(entry)?.parse()
}

fn predicates(entry: &Meta) -> syn::Result<Vec<WherePredicate>> {
    let list = text(entry)?.parse_with(Punctuated::<_, Token![,]>::parse_terminated)?;
    Ok(list.into_iter().collect())
}

/// The entries of one place, as the user wrote them.
#[derive(Default)]
pub(crate) struct Written(Vec<Meta>);

impl Written {
    pub(crate) fn find(&self, name: &str) -> Option<&Meta> {
        self.0.iter().find(|entry| entry.path().is_ident(name))
    }

    /// One attribute with every entry whose key is not in `dropped`.
    pub(crate) fn without(&self, dropped: &[&str]) -> TokenStream {
        let kept = self.0.iter().filter(|entry| !dropped.contains(&key(entry).as_str()));
        quote!(#[serde(#(#kept),*)])
    }
}

/// A setting that may differ between writing and reading.
pub(crate) struct Sides<T> {
    pub(crate) ser: Option<T>,
    pub(crate) de: Option<T>,
}

impl<T> Default for Sides<T> {
    fn default() -> Self {
        Self { ser: None, de: None }
    }
}

impl<T> Sides<T> {
    /// Reads `key = "…"` or `key(serialize = "…", deserialize = "…")`.
    fn read(&mut self, entry: &Meta, value: fn(&Meta) -> syn::Result<T>) -> syn::Result<()> {
        let Meta::List(list) = entry else {
            *self = Self { ser: Some(value(entry)?), de: Some(value(entry)?) };
            return Ok(());
        };
        for side in list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)? {
            match key(&side).as_str() {
                "serialize" => self.ser = Some(value(&side)?),
                "deserialize" => self.de = Some(value(&side)?),
                _ => {
                    let message = "expected `serialize = \"...\"` or `deserialize = \"...\"`";
                    return Err(syn::Error::new_spanned(side, message));
                }
            }
        }
        Ok(())
    }
}

/// Where the value for a missing key comes from.
pub(crate) enum Fallback {
    /// `default`
    Trait,
    /// `default = "path"`
    Function(ExprPath),
}

impl Fallback {
    fn read(entry: &Meta) -> syn::Result<Self> {
        match entry {
            Meta::Path(_) => Ok(Self::Trait),
            _ => parsed(entry).map(Self::Function),
        }
    }
}

/// Which lifetimes a member borrows from the input.
pub(crate) enum Borrow {
    /// `borrow`
    All,
    /// `borrow = "'a + 'b"`
    Only(Vec<Lifetime>),
}

impl Borrow {
    fn read(entry: &Meta) -> syn::Result<Self> {
        if let Meta::Path(_) = entry {
            return Ok(Self::All);
        }
        let list = text(entry)?.parse_with(Punctuated::<_, Token![+]>::parse_terminated)?;
        Ok(Self::Only(list.into_iter().collect()))
    }
}

/// The attributes of a struct or enum.
#[derive(Default)]
pub(crate) struct Container {
    pub(crate) written: Written,
    pub(crate) rename: Sides<LitStr>,
    pub(crate) rename_all: Sides<LitStr>,
    pub(crate) rename_all_fields: Sides<LitStr>,
    pub(crate) bound: Sides<Vec<WherePredicate>>,
    pub(crate) default: Option<Fallback>,
    pub(crate) tag: Option<LitStr>,
    pub(crate) content: Option<LitStr>,
    pub(crate) expecting: Option<LitStr>,
    pub(crate) untagged: bool,
    pub(crate) transparent: bool,
    pub(crate) deny_unknown_fields: bool,
    pub(crate) serde_path: Option<syn::Path>,
    pub(crate) from: Option<syn::Type>,
    pub(crate) try_from: Option<syn::Type>,
    pub(crate) into: Option<syn::Type>,
    pub(crate) remote: Option<syn::Path>,
}

impl Container {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        this.written = read_all(attrs, errors, |entry| this.read(entry));
        this
    }

    fn read(&mut self, entry: &Meta) -> syn::Result<()> {
        match key(entry).as_str() {
            "rename" => self.rename.read(entry, text)?,
            "rename_all" => self.rename_all.read(entry, text)?,
            "rename_all_fields" => self.rename_all_fields.read(entry, text)?,
            "bound" => self.bound.read(entry, predicates)?,
            "default" => self.default = Some(Fallback::read(entry)?),
            "tag" => self.tag = Some(text(entry)?),
            "content" => self.content = Some(text(entry)?),
            "expecting" => self.expecting = Some(text(entry)?),
            "untagged" => self.untagged = true,
            "transparent" => self.transparent = true,
            "deny_unknown_fields" => self.deny_unknown_fields = true,
            "crate" => self.serde_path = Some(parsed(entry)?),
            "from" => self.from = Some(parsed(entry)?),
            "try_from" => self.try_from = Some(parsed(entry)?),
            "into" => self.into = Some(parsed(entry)?),
            "remote" => self.remote = Some(parsed(entry)?),
            _ => {}
        }
        Ok(())
    }
}

/// The attributes of a member or a variant, which have most of them in common.
#[derive(Default)]
pub(crate) struct Part {
    pub(crate) written: Written,
    pub(crate) rename: Sides<LitStr>,
    pub(crate) aliases: Vec<LitStr>,
    pub(crate) bound: Sides<Vec<WherePredicate>>,
    /// The functions named by `with`, `serialize_with` and `deserialize_with`.
    pub(crate) with: Sides<ExprPath>,
    pub(crate) borrow: Option<Borrow>,
    pub(crate) skip_serializing: bool,
    pub(crate) skip_deserializing: bool,

    // Only on a member.
    pub(crate) default: Option<Fallback>,
    pub(crate) skip_serializing_if: Option<ExprPath>,
    pub(crate) flatten: bool,

    // Only on a variant.
    pub(crate) rename_all: Sides<LitStr>,
    pub(crate) untagged: bool,
    pub(crate) other: bool,
}

impl Part {
    pub(crate) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        let mut this = Self::default();
        this.written = read_all(attrs, errors, |entry| this.read(entry));
        this
    }

    fn read(&mut self, entry: &Meta) -> syn::Result<()> {
        match key(entry).as_str() {
            "rename" => self.rename.read(entry, text)?,
            "alias" => self.aliases.push(text(entry)?),
            "bound" => self.bound.read(entry, predicates)?,
            "with" => {
                let module: ExprPath = parsed(entry)?;
                let span = text(entry)?.span();
                let function = |name| {
                    let mut function = module.clone();
                    function.path.segments.push(syn::Ident::new(name, span).into());
                    function
                };
                set_function(&mut self.with.ser, function("serialize"), entry)?;
                set_function(&mut self.with.de, function("deserialize"), entry)?;
            }
            "serialize_with" => set_function(&mut self.with.ser, parsed(entry)?, entry)?,
            "deserialize_with" => set_function(&mut self.with.de, parsed(entry)?, entry)?,
            "borrow" => self.borrow = Some(Borrow::read(entry)?),
            "skip" => (self.skip_serializing, self.skip_deserializing) = (true, true),
            "skip_serializing" => self.skip_serializing = true,
            "skip_deserializing" => self.skip_deserializing = true,
            "default" => self.default = Some(Fallback::read(entry)?),
            "skip_serializing_if" => {
                set_function(&mut self.skip_serializing_if, parsed(entry)?, entry)?;
            }
            "flatten" => self.flatten = true,
            "rename_all" => self.rename_all.read(entry, text)?,
            "untagged" => self.untagged = true,
            "other" => self.other = true,
            _ => {}
        }
        Ok(())
    }
}

/// serde never sees these entries, so it cannot be the one to refuse a second.
fn set_function(slot: &mut Option<ExprPath>, function: ExprPath, entry: &Meta) -> syn::Result<()> {
    match slot.replace(function) {
        None => Ok(()),
        Some(_) => Err(syn::Error::new_spanned(entry, "a function is named already; keep one")),
    }
}

fn read_all(
    attrs: &[Attribute],
    errors: &mut Errors,
    mut read: impl FnMut(&Meta) -> syn::Result<()>,
) -> Written {
    let entries = entries(attrs, "serde", errors);
    for entry in &entries {
        errors.keep(read(entry));
    }
    Written(entries)
}
