//! `#[derive(Table)]`: lists a record's columns for `unsaid-sqlx`, which writes the SQL.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Attribute, LitStr, Meta};

use super::options::{flag, set};
use super::plan::{Plan, Role, Slot};
use super::{Form, Subject};
use crate::errors::Errors;
use crate::model::Member;
use crate::serde_attrs::{entries, key, text};

struct Column<'a> {
    member: &'a Member<'a>,
    /// `None` if serde skips it, so that it is only ever read.
    slot: Option<&'a Slot<'a>>,
    name: String,
    json: Option<Meta>,
    version: Option<Meta>,
}

pub(crate) fn derive(input: &syn::DeriveInput) -> TokenStream {
    let (subject, mut errors) = (Subject::parse(input, &mut Errors::default()), Errors::default());
    if subject.form != Form::Record {
        errors.at(&input.ident, "a table's row is a struct with named members; remove this derive");
        return quote!(#errors);
    }
    let plan = Plan::new(&subject, &subject.record.shapes[0], subject.patch_name());
    let names = table_names(&input.attrs, &input.ident, &mut errors);
    let columns = Vec::from_iter(
        plan.shape.members.iter().map(|member| Column::parse(&plan, member, &mut errors)),
    );
    check(&plan, &columns, &mut errors);
    if errors.is_empty() { expand(&plan, &names, &columns) } else { quote!(#errors) }
}

/// The schema, if there is one, and the table.
fn table_names(attrs: &[Attribute], ident: &syn::Ident, errors: &mut Errors) -> Vec<LitStr> {
    let (mut schema, mut name) = (None, None);
    for entry in entries(attrs, "table", errors) {
        match key(&entry).as_str() {
            "name" => set(&mut name, errors.keep(text(&entry)), &entry, errors),
            "schema" => set(&mut schema, errors.keep(text(&entry)), &entry, errors),
            _ => errors.at(
                entry.path(),
                r#"unknown option; a table takes `name = "..."` and `schema = "..."`"#,
            ),
        }
    }
    if name.is_none() {
        errors.at(ident, r#"the table has no name; add `#[table(name = "...")]`"#);
    }
    schema.into_iter().chain(name).collect()
}

impl<'a> Column<'a> {
    fn parse(plan: &'a Plan<'a>, member: &'a Member<'a>, errors: &mut Errors) -> Self {
        let (mut name, mut json, mut version) = (None, None, None);
        for entry in entries(&member.field.attrs, "table", errors) {
            match key(&entry).as_str() {
                "column" => set(&mut name, errors.keep(text(&entry)), &entry, errors),
                "json" => flag(&mut json, entry, errors),
                "version" => flag(&mut version, entry, errors),
                _ => errors.at(
                    entry.path(),
                    r#"unknown option; a member takes `column = "..."`, `json` and `version`"#,
                ),
            }
        }
        let own = || member.field.ident.iter().map(|ident| ident.unraw().to_string()).collect();
        let slot = plan.slots.iter().find(|slot| slot.member.number == member.number);
        Self { member, slot, name: name.map_or_else(own, |name| name.value()), json, version }
    }

    fn role(&self) -> Role {
        self.slot.map_or(Role::ReadOnly, |slot| slot.role)
    }
}

fn check(plan: &Plan, columns: &[Column], errors: &mut Errors) {
    if !columns.iter().any(|column| column.role() == Role::Key) {
        errors.at(
            &plan.subject.record.input.ident,
            "an update needs a key for its `WHERE`; put `#[patch(key)]` on a member",
        );
    }
    for (index, column) in columns.iter().enumerate() {
        if let Some(entry) = column.member.serde.written.find("flatten") {
            errors.at(
                entry,
                "a flattened member has no column; give it a key of its own, and `#[table(json)]`",
            );
        }
        if columns[..index].iter().any(|earlier| earlier.name == column.name) {
            errors.at(&column.member.name, "another member has this column; give each its own");
        }
        if let Some(entry) =
            column.json.as_ref().filter(|_| column.slot.is_none() || column.role() == Role::Key)
        {
            errors.at(
                entry,
                "a key, or a member that serde skips, cannot be a JSON column; remove `json`",
            );
        }
        let Some(entry) = &column.version else { continue };
        if matches!(column.role(), Role::Plain | Role::Key) {
            errors.at(
                entry,
                "no patch may set the version; add `#[patch(read_only)]` or `#[serde(skip)]`",
            );
        } else if columns[..index].iter().any(|earlier| earlier.version.is_some()) {
            errors.at(entry, "a table has one version; keep one");
        }
    }
}

fn expand(plan: &Plan, names: &[LitStr], columns: &[Column]) -> TokenStream {
    let record = &plan.subject.record;
    let (declared, target, predicates, patch) =
        (&record.parameters.declared, &record.ty, &plan.predicates, plan.ty());
    let (mut described, mut bounds, mut writes, mut reads, mut views) =
        (quote!(), quote!(), quote!(), quote!(), quote!());
    for (index, column @ Column { member, name, .. }) in columns.iter().enumerate() {
        let (ident, ty, span) = (&member.name, &member.ty, member.span());
        let (is_json, is_key, is_version) =
            (column.json.is_some(), column.role() == Role::Key, column.version.is_some());
        let is_read_only = matches!(column.role(), Role::ReadOnly | Role::Ignored);
        let wire = column.slot.map_or("", |slot| &slot.names.read[0]);
        described.extend(quote!(__s::Column { name: #name, wire: #wire, is_json: #is_json, is_key: #is_key, is_read_only: #is_read_only, is_version: #is_version },));
        let Some(Slot { constant, merging, names, .. }) = column.slot else {
            bounds.extend(quote_spanned!(span=> #ty: __s::Native<__DB>,));
            reads.extend(quote!(#ident: __row.plain(#index)?,));
            continue;
        };
        let (inner, written) = (&merging.patch, &names.written);
        let method = if is_json { quote!(json) } else { quote!(native) };
        bounds.extend((!is_json).then(|| quote_spanned!(span=> #inner: __s::Native<__DB>,)));
        let read = quote_spanned!(span=> __row.#method(#index, &#patch::#constant));
        writes.extend(quote_spanned!(span=> __statement.#method(#index, &#patch::#constant, __patch.#ident.as_ref());));
        reads.extend(quote!(#ident: #read?,));
        views.extend((!member.serde.skip_serializing).then(|| quote! {
            if let ::core::option::Option::Some(__part) = __selection.of(#written) {
                __view.#ident = #patch::#constant.view(::core::option::Option::Some(&#read?), ::core::option::Option::Some(__part), &mut __problems);
            }
        }));
    }
    let shown = columns.iter().enumerate().filter(|(_, it)| !it.member.serde.skip_serializing);
    let shown = shown.filter_map(|(index, it)| {
        it.slot.map(|slot| &slot.names.written).map(|name| quote!((#name, #index)))
    });
    let result = |ok| quote!(::core::result::Result<#ok, ::unsaid::Error>);
    let (row, view) = (result(quote!(Self)), result(patch.clone()));
    quote! {
        #[allow(unused, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use ::unsaid_sqlx::__private as __s;

            #[automatically_derived]
            impl<#declared __DB: ::unsaid_sqlx::Backend> ::unsaid_sqlx::Table<__DB> for #target where #predicates #bounds {
                const LAYOUT: &'static __s::Layout =
                    &__s::Layout { names: &[#(#names),*], columns: &[#described], shown: &[#(#shown),*] };

                fn bind_key(__key: &<Self as ::unsaid::Upsert>::Key, __statement: &mut __s::Statement<'_, __DB>) {
                    __statement.bind(__key);
                }

                fn assign(__patch: &#patch, __statement: &mut __s::Statement<'_, __DB>) {
                    #writes
                }

                fn read(__row: &__s::Row<__DB>) -> #row {
                    ::core::result::Result::Ok(Self { #reads })
                }

                fn read_view(__row: &__s::Row<__DB>, __selection: &::unsaid::__private::Selection) -> #view {
                    let (mut __view, mut __problems) = (<#patch as ::core::default::Default>::default(), ::unsaid::__private::Problems::default());
                    #views
                    __problems.or(__view)
                }
            }
        };
    }
}
