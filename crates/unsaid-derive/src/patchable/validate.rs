//! `#[patch(garde)]` and `#[patch(validator)]`: a record's member rules, run on its patch.
//!
//! Each member's rules go, as written, on a private struct with that one member, in the record's own
//! type. So a custom function sees what it would see in the patched record.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::Attribute;

use super::plan::{Plan, Role, Slot};
use crate::generics::{Parameters, mentions};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Library {
    Garde,
    Validator,
}

/// One entry of an attribute. garde's are not all valid as `syn::Meta`.
struct Entry {
    key: String,
    tokens: TokenStream,
}

impl Library {
    fn entries(self, attrs: &[Attribute]) -> Vec<Entry> {
        let name = if self == Self::Garde { "garde" } else { "validate" };
        let lists = attrs.iter().filter(|attr| attr.path().is_ident(name));
        let mut entries = Vec::new();
        for list in lists.filter_map(|attr| attr.meta.require_list().ok()) {
            let tokens = Vec::from_iter(list.tokens.clone());
            for entry in tokens.split(is_comma).filter(|entry| !entry.is_empty()) {
                entries.push(Entry {
                    key: entry[0].to_string(),
                    tokens: entry.iter().cloned().collect(),
                });
            }
        }
        entries
    }
}

impl Entry {
    /// Whether it needs other members, which a patch may not have.
    fn needs_record(&self) -> bool {
        compares(self.tokens.clone()) || uses_self(self.tokens.clone())
    }

    /// Whether it is a rule, and not only a setting for the others.
    fn is_rule(&self) -> bool {
        !matches!(&*self.key, "adapt" | "code" | "rename")
    }
}

/// Whether one of these rules compares two members. In an expression, the words mean other things.
fn compares(rules: TokenStream) -> bool {
    Vec::from_iter(rules).split(is_comma).any(|rule| match rule {
        [TokenTree::Ident(key), TokenTree::Group(inside)] if key == "inner" || key == "if" => {
            compares(inside.stream())
        }
        [TokenTree::Ident(key), ..] => key == "matches" || key == "must_match",
        _ => false,
    })
}

/// Whether `self` appears as a value, and not as the start of a path.
fn uses_self(tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().any(|(at, token)| match (token, tokens.get(at + 1)) {
        (TokenTree::Group(group), _) => uses_self(group.stream()),
        (_, Some(TokenTree::Punct(next))) if next.as_char() == ':' => false,
        (TokenTree::Ident(ident), _) => ident == "self",
        _ => false,
    })
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == ',')
}

pub(super) fn expand(plan: &Plan, library: Library) -> TokenStream {
    let record = &plan.subject.record;
    let settings = library.entries(&record.input.attrs);
    let nests_all = settings.iter().any(|entry| entry.key == "nest_all_fields");
    let kept =
        settings.iter().filter(|entry| matches!(&*entry.key, "context" | "mutable" | "crate"));
    let settings = Vec::from_iter(kept.map(|entry| record.outside(&entry.tokens)));
    let mut expansion =
        Expansion { plan, library, settings, conditions: quote!(), steps: quote!() };
    for slot in plan.slots.iter().filter(|slot| matches!(slot.role, Role::Plain | Role::Key)) {
        let mut entries = library.entries(&slot.member.field.attrs);
        if entries.iter().any(|entry| entry.key == "skip") {
            continue;
        }
        entries.retain(|entry| !entry.needs_record());
        let (dives, rules): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|entry| matches!(&*entry.key, "dive" | "nested"));
        if rules.iter().any(Entry::is_rule) && !slot.is_flattened() {
            expansion.rules(slot, &rules);
        }
        if !dives.is_empty() || nests_all {
            expansion.dive(slot, &dives);
        }
    }
    let checks = expansion.checks();
    let validate = expansion.validate();
    quote!(#validate #checks)
}

struct Expansion<'a> {
    plan: &'a Plan<'a>,
    library: Library,
    /// The entries of the record's own attribute that its members' rules depend on.
    settings: Vec<TokenStream>,
    conditions: TokenStream,
    steps: TokenStream,
}

impl Expansion<'_> {
    /// Defines a struct with one member, and gives an expression that puts `__value` in it.
    fn mirror(&self, slot: &Slot, entries: &[Entry]) -> (TokenStream, TokenStream) {
        let record = &self.plan.subject.record;
        let (Parameters { declared, arguments, .. }, target) = (&record.parameters, &record.ty);
        let (ident, settings, predicates) = (slot.ident, &self.settings, &self.plan.predicates);
        let ty = &slot.member.ty;
        let entries = entries.iter().map(|entry| record.outside(&entry.tokens));
        let (derive, attribute) = match self.library {
            Library::Garde => (quote!(::garde::Validate), format_ident!("garde")),
            Library::Validator => (quote!(::validator::Validate), format_ident!("validate")),
        };
        let definition = quote! {
            #[derive(#derive)]
            #(#[#attribute(#settings)])*
            struct __Member<#declared> where #predicates {
                #[#attribute(#(#entries),*)]
                #ident: #ty,
                #[#attribute(skip)]
                __record: ::core::marker::PhantomData<#target>,
            }
        };
        let marker = quote!(::core::marker::PhantomData::<#target>);
        (definition, quote!(__Member #arguments { #ident: __value, __record: #marker }))
    }

    fn run(&self, mirror: TokenStream) -> TokenStream {
        match self.library {
            Library::Garde => {
                quote!(::garde::Validate::validate_into(&#mirror, __context, __path, __report);)
            }
            Library::Validator => quote! {
                if let ::core::result::Result::Err(__found) = ::validator::ValidateArgs::validate_with_args(&#mirror, __context) {
                    __errors.0.extend(__found.0);
                }
            },
        }
    }

    fn rules(&mut self, slot @ Slot { ident, constant, merging, .. }: &Slot, rules: &[Entry]) {
        let (definition, mirror) = self.mirror(slot, rules);
        let (run, patch) = (self.run(mirror), &merging.patch);
        if merging.is_generic && !merging.may_recur {
            self.conditions.extend(quote!(#patch: ::core::clone::Clone,));
        }
        self.steps.extend(quote! {
            if let Some(__value) = Self::#constant.settled(self.#ident.as_ref()) { #definition #run }
        });
    }

    fn dive(&mut self, slot @ Slot { ident, member, .. }: &Slot, dives: &[Entry]) {
        let sent = if slot.is_flattened() {
            quote!(Some(&self.#ident))
        } else {
            quote!(self.#ident.value())
        };
        let step = match (
            self.library,
            dives.first().and_then(|dive| dive.tokens.clone().into_iter().nth(1)),
        ) {
            (Library::Garde, context) => {
                let (name, own) = (ident.to_string(), self.context_name());
                let context = context.map_or(
                    quote!(__context),
                    |context| quote!({ let #own = __context; &#context }),
                );
                quote_spanned! {member.span()=>
                    ::garde::Validate::validate_into(__value, #context, &mut || __path().join(#name), __report);
                }
            }
            (Library::Validator, _) => {
                let name = ident.to_string();
                quote_spanned! {member.span()=>
                    use ::validator::Validate as _;
                    if !__errors.0.contains_key(#name) {
                        __errors.merge_self(#name, __value.validate());
                    }
                }
            }
        };
        self.steps.extend(quote!(if let Some(__value) = #sent { #step }));
    }

    /// The name after `as` in garde's `context(Type as name)`.
    fn context_name(&self) -> TokenStream {
        let groups = self.settings.iter().flat_map(Clone::clone).filter_map(|token| match token {
            TokenTree::Group(group) => Some(Vec::from_iter(group.stream())),
            _ => None,
        });
        let mut names = groups.filter_map(|tokens| match &tokens[..] {
            [.., TokenTree::Ident(word), name] if word == "as" => Some(quote!(#name)),
            _ => None,
        });
        names.next().unwrap_or(quote!(_))
    }

    fn validate(&self) -> TokenStream {
        let Self { plan, conditions, steps, .. } = self;
        let target = &plan.subject.record.ty;
        if self.library == Library::Garde {
            let header = plan.header(quote!(::garde::Validate), conditions.clone());
            return quote! {
                #header {
                    type Context = <#target as ::garde::Validate>::Context;

                    fn validate_into(
                        &self,
                        __context: &Self::Context,
                        __path: &mut dyn ::core::ops::FnMut() -> ::garde::Path,
                        __report: &mut ::garde::Report,
                    ) {
                        #steps
                    }
                }
            };
        }
        let (declared, ty, predicates) =
            (&plan.subject.record.parameters.declared, plan.ty(), &plan.predicates);
        let result = quote!(::core::result::Result<(), ::validator::ValidationErrors>);
        let has_context =
            self.settings.iter().any(|entry| mentions(entry, &format_ident!("context")));
        let plain = (!has_context).then(|| {
            let header = plan.header(quote!(::validator::Validate), conditions.clone());
            quote!(#header { fn validate(&self) -> #result { ::validator::ValidateArgs::validate_with_args(self, ()) } })
        });
        quote! {
            #plain
            #[automatically_derived]
            impl<'v_a, #declared> ::validator::ValidateArgs<'v_a> for #ty where #predicates #conditions {
                type Args = <#target as ::validator::ValidateArgs<'v_a>>::Args;

                fn validate_with_args(&self, __context: Self::Args) -> #result {
                    let mut __errors = ::validator::ValidationErrors::new();
                    #steps
                    if __errors.is_empty() { ::core::result::Result::Ok(()) } else { ::core::result::Result::Err(__errors) }
                }
            }
        }
    }

    /// `Check` for the record and the patch, where the rules need no context from the caller.
    fn checks(&self) -> TokenStream {
        let Self { plan, conditions, .. } = self;
        let record = &plan.subject.record;
        let (declared, target, predicates) =
            (&record.parameters.declared, &record.ty, &plan.predicates);
        let (condition, body) = match self.library {
            Library::Garde => (
                quote!(for<'__> <#target as ::garde::Validate>::Context: ::core::default::Default,),
                quote!(::unsaid::rules::garde::check(self, &::core::default::Default::default())),
            ),
            Library::Validator => (
                quote!(for<'__> Self: ::validator::Validate,),
                quote!(::unsaid::rules::validator::check(self)),
            ),
        };
        let method =
            quote!(fn check(&self) -> ::core::result::Result<(), ::unsaid::Error> { #body });
        let header = plan.header(quote!(::unsaid::Check), quote!(#conditions #condition));
        let members = plan.slots.iter().map(|slot| slot.member);
        let locate =
            crate::locate::body(crate::locate::arm(record, plan.shape, quote!(Self), members));
        let located = plan.header(quote!(__u::Locate), quote!());
        quote! {
            #located { #locate }
            #header { #method }
            #[automatically_derived]
            impl<#declared> ::unsaid::Check for #target where #predicates #condition { #method }
        }
    }
}
