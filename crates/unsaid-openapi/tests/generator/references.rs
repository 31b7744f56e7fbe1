use std::fs;

use unsaid_openapi::{Generator, Models};

use crate::generate;

fn names(models: &Models) -> Vec<&str> {
    models.types().map(|(_, name)| name).collect()
}

#[test]
fn sections_and_heirs_may_lie_in_other_files() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("api", "{openapi: 3.0.3, paths: {$ref: paths}, components: {schemas: {$ref: index}}}"),
        ("paths", "/a: {get: {responses: {200: {content: {a/json: {schema: {$ref: Pet}}}}}}}"),
        ("index", "{Pet: {$ref: Pet}, Cat: {$ref: Cat}}"),
        ("Pet", "discriminator: {propertyName: kind, mapping: {dog: ./Dog}}"),
        ("Cat", "allOf: [{$ref: Pet}, {properties: {lives: {type: integer}}}]"),
        ("Dog", "allOf: [{$ref: Pet}, {properties: {bark: {type: string}}}]"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let models = Generator::new(folder.path().join("api")).generate().unwrap();
    assert_eq!(names(&models), ["Pet", "Cat", "AnyPet", "Dog"]);
    assert!(models.source().contains("Cat(Cat),\n    Dog(Dog),"));
}

#[test]
fn a_bundled_schema_is_found_by_its_id() {
    for reference in ["https://example.invalid/a/place", "/a/place", "place", "../a/place#top"] {
        let models = generate(format!(
            "$id: https://example.invalid/a/root\nproperties: {{a: {{$ref: '{reference}'}}}}\n\
             $defs:\n  Place: {{$id: place, $anchor: top, items: {{$ref: '#/$defs/Zip'}}, \
             $defs: {{Zip: {{type: string}}}}}}"
        ));
        let source = models.unwrap().source().to_owned();
        assert!(source.contains("a: Omittable<Place>") && source.contains("Place = Vec<Zip>"));
    }
}

#[test]
fn a_callback_has_bodies_too() {
    let models = generate(
        "openapi: 3.1.0\npaths:\n  /a:\n    post:\n      callbacks:\n        done:\n          \
         '{$url}': {post: {requestBody: {content: {a/json: {schema: {type: string}}}}}}",
    );
    assert_eq!(names(&models.unwrap()), ["PostDoneRequest"]);
}
