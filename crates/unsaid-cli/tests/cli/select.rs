//! `select` keeps the given places as they are.

use crate::Desk;

fn select(doc: &str, pointers: &str) -> String {
    Desk::with(&[]).pipe(doc, &format!("select - {pointers}")).success()
}

#[test]
fn places_keep_their_nesting_and_order_and_null_stays_null() {
    let doc = r#"{"id":1,"x":2,"user":{"name":null,"y":3}}"#;
    assert_eq!(select(doc, "/user/name /gone /id"), "{\"id\":1,\"user\":{\"name\":null}}\n");
}

#[test]
fn a_star_is_every_element_or_member_unless_escaped() {
    assert_eq!(select(r#"[{"a":1,"b":2},{"b":3}]"#, "/*/a"), "[{\"a\":1},{}]\n");
    assert_eq!(select(r#"{"*":1,"b":2}"#, "/*"), "{\"*\":1,\"b\":2}\n");
    assert_eq!(select(r#"{"*":1,"b":2}"#, "/~2"), "{\"*\":1}\n");
}

#[test]
fn a_malformed_pointer_is_named() {
    Desk::with(&[]).pipe("{}", "select - /id name").assert_error(&["\"name\"", "JSON Pointer"]);
}
