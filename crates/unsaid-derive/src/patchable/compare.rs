//! `diff` and `select` of a struct, for which it has to be compared and copied.

use proc_macro2::TokenStream;
use quote::quote;

use super::plan::{Plan, Slot};

pub(super) fn expand(plan: &Plan) -> TokenStream {
    let target = &plan.subject.record.ty;
    let conditions = plan.conditions(|Slot { member, merging, .. }| {
        let (rule, ty, patch) = (&merging.rule, &member.ty, &merging.patch);
        Some(quote!(#rule: __u::Differ<#ty, #patch>))
    });
    let header = plan.header(quote!(__u::Differ<#target, Self>), conditions);
    let diff = plan.construct(|slot @ Slot { ident, constant, .. }| {
        let old = plan.member_of(quote!(__old), slot);
        slot.store(quote!(Self::#constant.diff(#old, &__new.#ident, &mut __problems)))
    });

    let shown = || plan.slots.iter().filter(|slot| !slot.member.serde.skip_serializing);
    let names = shown().filter(|slot| !slot.is_flattened()).map(|slot| &slot.names.written);
    let flattened: Vec<_> =
        shown().filter(|slot| slot.is_flattened()).map(|slot| &slot.merging.patch).collect();
    let claim = quote!(__u::Claim::None #(.max(<#flattened as __u::Members>::claim(__name)))*);
    let view = plan.construct(|slot @ Slot { constant, names, merging, .. }| {
        let (name, patch) = (&names.written, &merging.patch);
        let selection = if slot.member.serde.skip_serializing {
            quote!(None)
        } else if slot.is_flattened() {
            quote!(Some(&__selection.only(|__name| __is_flattened(__name) && <#patch as __u::Members>::claim(__name) == #claim)))
        } else {
            quote!(__selection.of(#name))
        };
        let value = plan.member_of(quote!(__value), slot);
        slot.store(quote!(Self::#constant.view(#value, #selection, &mut __problems)))
    });
    quote! {
        #header {
            #[inline]
            fn diff(__old: __Option<&#target>, __new: &#target) -> ::core::result::Result<__u::Delta<Self>, ::unsaid::Error> {
                let mut __problems = __u::Problems::default();
                let __patch = #diff;
                let __same = __old.is_some() && __u::Members::is_blank(&__patch);
                __problems.or(if __same { __u::Delta::Same } else { __u::Delta::Set(__patch) })
            }

            #[inline]
            fn view(
                __value: __Option<&#target>,
                __selection: &__u::Selection,
            ) -> ::core::result::Result<::unsaid::Field<Self>, ::unsaid::Error> {
                let mut __problems = __u::Problems::default();
                let __names: &[&str] = &[#(#names),*];
                let __is_flattened = |__name: &str| !__names.contains(&__name) && #claim != __u::Claim::None;
                __selection.refuse_unknown(__names, &__is_flattened, &mut __problems);
                let __view = #view;
                __problems.or(::unsaid::Field::value_or_absent(__value.map(|_| __view)))
            }
        }
    }
}
