//! Types with no patch type of their own: newtypes, and those that are replaced whole.

use proc_macro2::TokenStream;
use quote::quote;

use super::Subject;
use super::plan::Merging;
use crate::generics::Parameters;
use crate::model::Shape;

pub(super) fn replaced(subject: &Subject) -> TokenStream {
    let (Parameters { declared, predicates, .. }, ty) =
        (&subject.record.parameters, &subject.record.ty);
    quote! {
        #[automatically_derived]
        impl<#declared> ::unsaid::Patchable for #ty where #predicates {
            type Patch = Self;
            type Rule = __u::Replace;
        }
    }
}

pub(super) fn newtype(subject: &Subject) -> TokenStream {
    let (Parameters { declared, predicates, .. }, ty) =
        (&subject.record.parameters, &subject.record.ty);
    let shape = &subject.record.shapes[0];
    let merging = Merging::of(subject, &shape.members[0]);
    let (Merging { patch, rule, predicate, .. }, inner) = (&merging, &shape.members[0].ty);
    let mode = quote!(<<#rule as __u::Rule<#inner, #patch>>::Mode as __u::Mode>);
    let lens = lens(subject, shape, &merging, ty);
    quote! {
        #lens
        #[automatically_derived]
        impl<#declared> ::unsaid::Patchable for #ty where #predicates #predicate {
            type Patch = #mode::Patch<Self>;
            type Rule = #mode::Rule<Self, #rule>;
        }
    }
}

/// Makes `owner` the way from the type to the one member of `shape`.
pub(super) fn lens(
    subject: &Subject,
    shape: &Shape,
    merging: &Merging,
    owner: &TokenStream,
) -> TokenStream {
    let record = &subject.record;
    let (Parameters { declared, predicates, .. }, ty) = (&record.parameters, &record.ty);
    let (ident, variant, member) = (&record.input.ident, shape.variant.iter(), &shape.members[0]);
    let (name, inner, Merging { patch, predicate, .. }) = (&member.name, &member.ty, merging);
    let holding = quote!(#ident #(::#variant)* { #name: __inner });
    quote! {
        #[automatically_derived]
        impl<#declared> __u::Lens<#ty> for #owner where #predicates #predicate {
            type Inner = #inner;
            type InnerPatch = #patch;
            type Patch = #patch;

            fn get(__outer: &#ty) -> __Option<&#inner> {
                if let #holding = __outer { Some(__inner) } else { None }
            }

            fn get_mut(__outer: &mut #ty) -> __Option<&mut #inner> {
                if let #holding = __outer { Some(__inner) } else { None }
            }

            fn wrap(__inner: #inner) -> #ty {
                #holding
            }
        }
    }
}
