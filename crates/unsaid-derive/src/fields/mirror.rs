//! What the mirror for writing and the mirror for reading have in common.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Fields, Ident, LitStr, WherePredicate};

use crate::generics::{Parameters, bounded_types};
use crate::model::{Member, Record, Shape};
use crate::serde_attrs::{Part, Sides};

/// The keys that name a function for a member.
pub(super) const WITH: [&str; 3] = ["with", "serialize_with", "deserialize_with"];

#[derive(Clone, Copy)]
pub(super) enum Side {
    Write,
    Read,
}

impl Side {
    fn of<T>(self, sides: &Sides<T>) -> Option<&T> {
        match self {
            Self::Write => sides.ser.as_ref(),
            Self::Read => sides.de.as_ref(),
        }
    }

    pub(super) fn skips(self, part: &Part) -> bool {
        match self {
            Self::Write => part.skip_serializing,
            Self::Read => part.skip_deserializing,
        }
    }

    /// Whether serde handles the member by itself: neither skipped, nor left to its variant's
    /// function.
    pub(super) fn reaches(self, shape: &Shape, member: &Member) -> bool {
        !self.skips(&member.serde)
            && !self.skips(&shape.serde)
            && self.of(&shape.serde.with).is_none()
    }

    /// The predicates that serde would put on its `impl` of `serde_trait`, each with its comma.
    ///
    /// They are worked out here because the outer `impl` and the adapters need them too.
    pub(super) fn bounds(self, record: &Record, serde_trait: &TokenStream) -> TokenStream {
        let stated = record.shapes.iter().map(|shape| &shape.serde.bound);
        let stated = stated.chain(record.members().map(|(_, member)| &member.serde.bound));
        let stated = stated.chain([&record.serde.bound]).filter_map(|bound| self.of(bound));
        let stated: Vec<&WherePredicate> = stated.flatten().collect();

        let inferred = record
            .members()
            .filter(|(shape, member)| self.infers_bounds(record, shape, member))
            .filter(|(shape, member)| self.reaches(shape, member))
            .filter(|(_, member)| self.of(&member.serde.with).is_none())
            .flat_map(|(_, member)| bounded_types(&member.field.ty, &record.input.generics));
        record.outside(quote!(#(#stated,)* #(#inferred: #serde_trait,)*))
    }

    /// Whether no `bound` takes the place of the member's inferred ones.
    pub(super) fn infers_bounds(self, record: &Record, shape: &Shape, member: &Member) -> bool {
        let bounds = [&record.serde.bound, &shape.serde.bound, &member.serde.bound];
        bounds.into_iter().all(|bound| self.of(bound).is_none())
    }
}

/// Code as the string that a serde attribute takes.
pub(super) fn quoted(code: impl ToTokens, span: Span) -> LitStr {
    LitStr::new(&code.to_token_stream().to_string(), span)
}

/// A private copy of the record, for serde to derive on.
pub(super) struct Mirror<'a> {
    pub(super) record: &'a Record<'a>,
    pub(super) side: Side,
    pub(super) ident: &'a Ident,
    pub(super) derive: &'a syn::Path,
    /// All the predicates of serde's `impl`, which take the place of every `bound`.
    pub(super) bounds: &'a TokenStream,
    /// Further entries for its `#[serde]` attribute.
    pub(super) entries: TokenStream,
}

impl Mirror<'_> {
    /// The definition. `variant` gives a variant's attributes, and `member` a member's attributes
    /// and type.
    pub(super) fn define(
        &self,
        variant: impl Fn(&Shape) -> TokenStream,
        member: impl Fn(&Shape, &Member) -> (TokenStream, TokenStream),
    ) -> TokenStream {
        let Self { record, side, ident, derive, bounds, entries } = self;
        let Parameters { declared, predicates, .. } = &record.parameters;
        let kept = record.serde.written.without(&["rename", "bound", "default"]);
        let name = side.of(&record.serde.rename).map_or_else(|| record.name(), LitStr::value);
        let bounds = quoted(bounds, Span::call_site());

        let shapes = record.shapes.iter().map(|shape| {
            let members = shape.members.iter().map(|each| {
                let (attrs, ty) = member(shape, each);
                let name = each.field.ident.iter();
                quote!(#attrs #(#name:)* #ty)
            });
            let members = match shape.fields {
                Fields::Named(_) => quote!({ #(#members),* }),
                Fields::Unnamed(_) => quote!((#(#members),*)),
                Fields::Unit => quote!(),
            };
            let head = shape.variant.map(|ident| {
                let attrs = variant(shape);
                quote!(#attrs #ident)
            });
            quote!(#head #members)
        });
        let item = if record.is_enum() {
            quote!(enum #ident<#declared> where #predicates { #(#shapes),* })
        } else {
            // serde copies the members of a packed struct where it would borrow them.
            let repr = record.input.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
            quote!(#(#repr)* struct #ident<#declared> where #predicates #(#shapes)*)
        };
        quote! {
            #[derive(#derive)]
            #kept
            #[serde(rename = #name, bound = #bounds, #entries)]
            #item
        }
    }
}
