use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unsaid::{ErrorKind, Field, Omit, Value, xml};

use crate::{Pet, UserPatch, assert_fails, json};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

#[test]
fn each_state_has_its_own_spelling() {
    let write = |text| xml::to_string(&json::<Pet>(text)).unwrap();
    assert_eq!(write("{}"), "<Pet/>");
    assert_eq!(write(r#"{"name":""}"#), "<Pet><name/></Pet>");
    assert_eq!(write(r#"{"name":null}"#), format!(r#"<Pet {XSI}><name xsi:nil="true"/></Pet>"#));
}

#[test]
fn ordinary_data_is_plain_xml() {
    let pet: Pet = json(r#"{"age":3,"tags":["a","b"],"home":{"city":"Leeds","floor":-1}}"#);
    let expected = "<Pet><age>3</age><tags>a</tags><tags>b</tags>\
                    <home><city>Leeds</city><floor>-1</floor></home></Pet>";
    assert_eq!(xml::to_string(&pet).unwrap(), expected);
    assert_eq!(xml::to_string(&Omit(Box::new(&pet))).unwrap(), expected);

    let mut bytes = Vec::new();
    xml::to_writer(&mut bytes, &json::<UserPatch>(r#"{"age":3,"labels":{"a":1}}"#)).unwrap();
    assert_eq!(bytes, b"<User><age>3</age><labels><a>1</a></labels></User>");
}

#[test]
fn text_and_keys_stay_text() {
    let map = BTreeMap::from([("a b/><x", "</a>&\r"), ("@xmlns", "urn:x")]);
    let expected = "<root><_x0040_xmlns>urn:x</_x0040_xmlns>\
        <a_x0020_b_x002F__x003E__x003C_x>&lt;/a&gt;&amp;&#13;</a_x0020_b_x002F__x003E__x003C_x></root>";
    assert_eq!(xml::to_string(&map).unwrap(), expected);
    let value: Value = json(r#"{"@xmlns":"urn:x"}"#);
    assert_eq!(xml::to_string(&value).unwrap(), "<root><_x0040_xmlns>urn:x</_x0040_xmlns></root>");
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "note")]
struct Note {
    #[serde(rename = "$text")]
    text: Field<String>,
    #[serde(rename = "@xmlns")]
    namespace: Option<String>,
    #[serde(rename = "@xml:lang")]
    language: Field<String>,
}

#[test]
fn attributes_and_own_text_round_trip() {
    for (text, expected) in [
        (r#"{"$text":"hi","@xml:lang":"a\"\n"}"#, r#"<note xml:lang="a&quot;&#10;">hi</note>"#),
        (r#"{"@xmlns":"urn:x"}"#, r#"<note xmlns="urn:x"/>"#),
        (r#"{"$text":""}"#, "<note><![CDATA[]]></note>"),
        (r#"{"$text":"hi"}"#, "<note>hi</note>"),
    ] {
        assert_eq!(xml::to_string(&json::<Note>(text)).unwrap(), expected);
        assert_eq!(xml::from_str::<Note>(expected).unwrap(), json(text));
    }
}

#[test]
fn what_xml_cannot_hold_is_an_error_with_its_place() {
    let kind = ErrorKind::Inexpressible;
    let note = Note { language: Field::Null, ..Note::default() };
    assert_fails(xml::to_string(&note), kind, "/@xml:lang", "an attribute cannot be null");
    assert_fails(
        xml::to_string(&json::<Pet>(r#"{"tags":["","\u0000"]}"#)),
        kind,
        "/tags/1",
        "U+0000",
    );
    assert_fails(xml::to_string(&json::<Value>(r#"{"a":{"":1}}"#)), kind, "/a/", "empty name");
}

#[test]
fn what_can_be_written_is_shallow_enough_to_read() {
    let nested = |depth| json::<Value>(&format!("{}1{}", "[".repeat(depth), "]".repeat(depth)));
    assert_eq!(
        xml::from_str::<Value>(&xml::to_string(&nested(128)).unwrap()).unwrap(),
        nested(128)
    );
    assert_fails(xml::to_string(&nested(129)), ErrorKind::Limit, "", "128");
}
