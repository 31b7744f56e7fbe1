use std::process::Command;

use serde_json::json;

use crate::Service;

crate::on_both!(
    a_person_is_created_patched_and_viewed,
    refusals_change_nothing,
    text_stays_text,
    it_stops_cleanly
);

fn a_person_is_created_patched_and_viewed(database: &str) {
    let Service { client, .. } = &Service::start(database);
    let created =
        client.send("POST /people", json!({"name": "Ada", "age": 36, "birthday": "1815-12-10"}));
    assert_eq!((created.status, &*created.etag, &created.json["id"]), (201, r#""1""#, &json!(1)));

    let patch = r#"{"age":null,"address":{"street":"s","city":"c"},"labels":{"a":"1","b":"2"}}"#;
    assert_eq!(
        client.try_send("PATCH /people/1", Some(&created.etag), patch).unwrap().etag,
        r#""2""#
    );
    let updated = client
        .send("POST /people", json!({"id": 1, "address": {"city": null}, "labels": {"a": null}}));
    let expected = json!({
        "id": 1, "name": "Ada", "age": null, "birthday": "1815-12-10", "partner_id": null,
        "address": {"street": "s", "city": null, "zip": null}, "labels": {"b": "2"},
    });
    assert_eq!((updated.status, &updated.json), (200, &expected));
    for same in [client.send("GET /people/1", ""), client.send("PATCH /people/1", "{}")] {
        assert_eq!((&*same.etag, &same.json), (r#""3""#, &expected));
    }
    let view = client.send("GET /people/1?fields=name,address/city", "");
    assert_eq!(
        (&*view.etag, view.json),
        (r#""3""#, json!({"name": "Ada", "address": {"city": null}}))
    );
}

fn refusals_change_nothing(database: &str) {
    let Service { client, .. } = &Service::start(database);
    let person = client.send("POST /people", json!({"name": "é".repeat(100)})).json;
    for (route, body, status, pointer) in [
        ("POST /people", json!({}), 422, Some("/name")),
        ("POST /people", json!({"id": 2, "name": "a"}), 404, None),
        ("PATCH /people/2", json!({}), 404, None),
        ("PATCH /people/1", json!({"id": 2}), 422, Some("/id")),
        ("PATCH /people/1", json!({"age": 1, "name": null}), 422, Some("/name")),
        ("PATCH /people/1", json!({"name": "a".repeat(101)}), 422, Some("/name")),
        (
            "PATCH /people/1",
            json!({"age": 1, "address": {"city": "c"}}),
            422,
            Some("/address/street"),
        ),
        ("PATCH /people/1", json!({"birthday": "-9999-01-01"}), 422, Some("/birthday")),
        ("GET /people/1?fields=version", json!({}), 400, Some("/version")),
        ("GET /people/x", json!({}), 404, None),
        ("DELETE /people/1", json!({}), 405, None),
    ] {
        let answer = client.send(route, &body);
        assert_eq!(
            (answer.status, answer.json["errors"][0]["pointer"].as_str()),
            (status, pointer),
            "{route} {body}"
        );
    }
    let stale =
        |route| client.try_send(route, Some(r#""2""#), r#"{"id":1,"age":1}"#).unwrap().status;
    assert_eq!(["PATCH /people/1", "POST /people", "GET /people/1"].map(stale), [412; 3]);
    let create = client.try_send("POST /people", Some("*"), r#"{"name":"a"}"#);
    assert_eq!(create.unwrap().status, 412);
    assert_eq!(client.send("GET /people/1", "").json, person);
}

fn text_stays_text(database: &str) {
    let Service { client, .. } = &Service::start(database);
    client.send("POST /people", json!({"name": "a"}));
    for text in [
        "'",
        "\"",
        "`",
        "'); DROP TABLE people; --",
        "$1 ?",
        "$.a[0]",
        "{a,b}",
        "\\u0000",
        "😀",
        "",
        "null",
    ] {
        let patch = json!({"name": text, "address": {"street": text}, "labels": {text: text}});
        let person = client.send("PATCH /people/1", patch).json;
        assert_eq!(
            [&person["name"], &person["address"]["street"], &person["labels"][text]],
            [text; 3]
        );
        assert_eq!(
            client.send("PATCH /people/1", json!({"labels": {text: null}})).json["labels"],
            json!({})
        );
    }
    for patch in
        [json!({"name": "\0"}), json!({"labels": {"\0": "a"}}), json!({"address": {"zip": "\0"}})]
    {
        assert_eq!(client.send("PATCH /people/1", patch).status, 422);
    }
}

fn it_stops_cleanly(database: &str) {
    let mut service = Service::start(database);
    let tried =
        Command::new("sh").args(["-c", &service.hint]).env("no_proxy", "*").output().unwrap();
    assert!(tried.stdout.starts_with(b"HTTP/1.1 201"), "{tried:?}");
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill {}", service.process.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(service.process.wait().unwrap().success());
    assert_eq!(Service::start(database).client.send("GET /people/1", "").json["name"], "Ada");
}
