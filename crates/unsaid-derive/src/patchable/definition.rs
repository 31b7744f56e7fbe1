//! The patch struct, its setters and its standard traits.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Attribute;
use syn::ext::IdentExt;

use super::plan::{Plan, Slot};
use super::{gate, typescript};

pub(super) fn is_built_in(derive: &syn::Path) -> bool {
    let built_in = ["Clone", "Debug", "Default", "PartialEq", "Serialize", "Deserialize"];
    derive.segments.last().is_some_and(|last| built_in.iter().any(|name| last.ident == name))
}

fn docs(attrs: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attrs.iter().filter(|attr| attr.path().is_ident("doc"))
}

pub(super) fn public(plan: &Plan) -> TokenStream {
    let input = plan.subject.record.input;
    let own_docs = docs(&input.attrs);
    let summary = format!(
        "A merge patch of [`{}`]: an absent member stays, null clears it, and a value sets it.",
        input.ident
    );
    let derives = plan.subject.options.derives.iter().filter(|derive| !is_built_in(derive));
    let options = &plan.subject.options;
    let has_typescript = options.extra("ts_rs").is_some();
    let (attrs, for_typescript) =
        (&options.attrs, has_typescript.then(|| typescript::on_type(plan)));
    let definition = with_attributes(plan, |slot| {
        let attrs = &plan.subject.members[slot.member.number].attrs;
        let for_typescript = has_typescript.then(|| typescript::on_member(plan, slot));
        quote!(#for_typescript #(#[#attrs])*)
    });
    let vis = &input.vis;
    quote! {
        #(#own_docs)*
        #[doc = ""]
        #[doc = #summary]
        #[derive(#(#derives),*)]
        #for_typescript
        #(#[#attrs])*
        #[allow(dead_code, missing_docs, missing_debug_implementations, nonstandard_style, unreachable_pub)]
        #[allow(private_bounds, private_interfaces, unused_qualifications)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        #vis #definition
    }
}

pub(super) fn definition(plan: &Plan) -> TokenStream {
    with_attributes(plan, |_| quote!())
}

fn with_attributes(plan: &Plan, attributes: impl Fn(&Slot) -> TokenStream) -> TokenStream {
    let record = &plan.subject.record;
    let (ident, declared, predicates, target) =
        (&plan.ident, &record.parameters.declared, &plan.predicates, &record.ty);
    let members = plan.slots.iter().map(|slot| {
        let (docs, ident, ty) = (docs(&slot.member.field.attrs), slot.ident, slot.stored());
        let attributes = attributes(slot);
        let member = quote!(#(#docs)* #attributes pub #ident);
        if gate::alias(plan.subject, slot.member).is_none() {
            return quote!(#member: #ty,);
        }
        // rustdoc would spell the alias out.
        let shown = slot.holding(&slot.merging.shown);
        quote!(#[cfg(not(doc))] #member: #ty, #[cfg(doc)] #member: #shown,)
    });
    let marker = plan.needs_marker.then(
        || quote!(#[doc(hidden)] pub __parameters: ::core::marker::PhantomData<fn() -> #target>),
    );
    quote!(struct #ident<#declared> where #predicates { #(#members)* #marker })
}

pub(super) fn traits(plan: &Plan) -> TokenStream {
    let conditional = |name: TokenStream| {
        let conditions =
            plan.conditions(|slot| Some(&slot.merging.patch).map(|patch| quote!(#patch: #name)));
        plan.header(name, conditions)
    };
    let default = plan.header(quote!(::core::default::Default), quote!());
    let clone = conditional(quote!(::core::clone::Clone));
    let debug = conditional(quote!(::core::fmt::Debug));
    let equal = conditional(quote!(::core::cmp::PartialEq));
    let cloned = plan.construct(|slot| {
        let ident = slot.ident;
        quote!(::core::clone::Clone::clone(&self.#ident))
    });
    let idents: Vec<_> = plan.slots.iter().map(|slot| slot.ident).collect();
    let labels = idents.iter().map(|ident| ident.unraw().to_string());
    let name = plan.ident.to_string();
    let (inherent, setters) = (plan.inherent(), setters(plan));
    quote! {
        #inherent { #setters }
        #default {
            #[inline]
            fn default() -> Self {
                __u::Members::blank()
            }
        }
        #clone {
            #[inline]
            fn clone(&self) -> Self {
                #cloned
            }
        }
        #debug {
            #[inline]
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __u::debug_record(__f, #name, &[#(#labels),*], &[#(&self.#idents),*])
            }
        }
        #equal {
            #[inline]
            fn eq(&self, __other: &Self) -> bool {
                true #(&& self.#idents == __other.#idents)*
            }
        }
    }
}

fn setters(plan: &Plan) -> TokenStream {
    let setters = plan.slots.iter().map(|slot| {
        let (ident, ty) = (slot.ident, slot.stored());
        let (setter, doc) = (format_ident!("with_{}", ident), format!("Sets `{}`.", ident.unraw()));
        let (route, takes, convert) = if plan.subject.options.model.is_some() {
            let by = quote!(::unsaid::model::IntoPatchMember);
            (quote!(<__Route>), quote!(#by<#ty, __Route>), quote!(#by::into_patch_member))
        } else {
            (quote!(), quote!(::core::convert::Into<#ty>), quote!(::core::convert::Into::into))
        };
        quote! {
            #[doc = #doc]
            #[must_use]
            pub fn #setter #route(mut self, value: impl #takes) -> Self {
                self.#ident = #convert(value);
                self
            }
        }
    });
    setters.collect()
}
