use crate::generate;

/// The type of the property `a`, which has `schema`, in a record that has `more`.
#[track_caller]
fn type_of(schema: &str, more: &str) -> String {
    let models = generate(format!(
        "definitions:\n  Text: {{type: string}}\n  Maybe: {{type: string, x-nullable: true}}\n  \
         Holder: {{properties: {{a: {schema}, b: {{$ref: '#/definitions/Text'}}}}, {more}}}"
    ));
    let source = models.unwrap().source().to_owned();
    assert!(source.contains("pub b: Omittable<Text>,"), "a mark has spread: {source}");
    source.split("pub a: ").nth(1).unwrap().lines().next().unwrap().trim_end_matches(',').into()
}

#[test]
fn every_mark_of_null_counts_at_its_own_use() {
    for (schema, inner) in [
        ("{type: string, nullable: true}", "String"),
        ("{type: string, x-nullable: true}", "String"),
        ("{type: [string, 'null']}", "String"),
        ("{anyOf: [{type: string}, {type: 'null'}]}", "String"),
        ("{oneOf: [{enum: [null]}, {$ref: '#/definitions/Text'}]}", "Text"),
        ("{enum: [a, null]}", "HolderA"),
        ("{$ref: '#/definitions/Maybe'}", "Maybe"),
        ("{$ref: '#/definitions/Text', nullable: true}", "Text"),
        ("{allOf: [{$ref: '#/definitions/Text'}], nullable: true}", "Text"),
        ("{allOf: [{$ref: '#/definitions/Text'}, {nullable: true}]}", "Text"),
        ("{allOf: [{$ref: '#/definitions/Maybe'}, {description: a}]}", "Maybe"),
        ("{}", "Value"),
    ] {
        assert_eq!(type_of(schema, ""), format!("Field<{inner}>"));
        assert_eq!(type_of(schema, "required: [a]"), format!("Nullable<{inner}>"));
    }
}

#[test]
fn a_property_is_required_by_any_branch_unless_it_goes_one_way() {
    assert_eq!(type_of("{type: string}", "allOf: [{required: [a]}]"), "String");
    assert_eq!(
        type_of("{type: string}", "anyOf: [{required: [a]}, {required: [b]}]"),
        "Omittable<String>"
    );
    assert_eq!(type_of("{type: string, readOnly: true}", "required: [a]"), "Omittable<String>");
    assert_eq!(type_of("{type: string, writeOnly: true}", "required: [a]"), "Omittable<String>");
}

#[test]
fn plain_schemas_have_plain_types() {
    for (schema, expected) in [
        ("{type: integer}", "i64"),
        ("{type: integer, format: int32}", "i32"),
        ("{type: integer, format: int32, maximum: 4294967295}", "i64"),
        ("{type: integer, minimum: 0, maximum: 9223372036854776000}", "i64"),
        ("{type: integer, minimum: 0, maximum: 18446744073709551615}", "u64"),
        ("{type: number, format: float}", "f64"),
        ("{type: string, format: date}", "Verbatim<jiff::civil::Date>"),
        ("{type: object}", "BTreeMap<String, Value>"),
        ("{type: object, additionalProperties: true}", "BTreeMap<String, Value>"),
        (
            "{additionalProperties: {$ref: '#/definitions/Maybe'}}",
            "BTreeMap<String, Nullable<Maybe>>",
        ),
        ("{items: {type: [integer, 'null']}}", "Vec<Nullable<i64>>"),
        ("{$ref: '#/definitions/Holder'}", "Box<Holder>"),
        ("{items: {$ref: '#/definitions/Holder'}}", "Vec<Holder>"),
    ] {
        assert_eq!(type_of(schema, "required: [a]"), expected);
    }
}

#[test]
fn swagger_bodies_are_named_after_their_operation() {
    let models = generate(
        "swagger: '2.0'\npaths:\n  /a/{id}:\n    patch:\n      parameters: [{in: body, schema: {$ref: '#/definitions/A'}}]\n      \
         responses: {200: {schema: {items: {}}}, 404: {schema: {type: string}}}\n\
         definitions: {A: {required: [a], properties: {a: {type: string}}}, APatch: {type: string}}",
    );
    let models = models.unwrap();
    let names = Vec::from_iter(models.types().map(|(_, name)| name));
    assert_eq!(names, ["A", "APatch", "PatchAIdResponse", "PatchAIdResponse404"]);
    assert!(models.source().contains(r#"#[patch(name = "APatch2")]"#));
}

#[test]
fn a_conditional_property_is_not_refused() {
    let more = "if: {required: [a]}, then: {properties: {c: {}}}, unevaluatedProperties: false";
    let models = generate(format!("{{properties: {{a: {{}}}}, {more}}}")).unwrap();
    assert!(!models.source().contains("deny_unknown_fields"));
}
