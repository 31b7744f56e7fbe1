use axum::http::Request;
use unsaid::json;

use crate::{refusal, send};

#[tokio::test]
async fn both_media_types_keep_every_state() {
    for media in [
        "application/json",
        "application/merge-patch+json; charset=UTF-8",
        "Application/JSON;charset=\"utf-8\"",
    ] {
        let (_, echo) =
            send(Request::patch("/").header("content-type", media), r#"{"age":null,"name":""}"#)
                .await;
        assert_eq!(echo, json!({"age": null, "name": ""}));
    }
}

#[tokio::test]
async fn any_other_is_refused_with_those_that_are_taken() {
    let with = |media| Request::patch("/").header("content-type", media);
    let zipped = with("application/json").header("content-encoding", "gzip");
    for request in [
        with("application/json-patch+json"),
        with("text/plain"),
        with("application/json5"),
        Request::patch("/"),
        zipped,
    ] {
        let (parts, _) = send(request, "{}").await;
        assert_eq!(parts.status, 415);
        assert_eq!(parts.headers["accept-patch"], "application/merge-patch+json, application/json");
    }
}

#[tokio::test]
async fn bad_syntax_and_size_have_their_own_status() {
    for body in [&b""[..], b"{", b"{\"age\":\"a\",}", b"{} {}", b"\"\xff\"", &[b'['; 600]] {
        assert_eq!(refusal("/", body.to_vec()).await, (400, String::new()));
    }
    assert_eq!(refusal("/", " ".repeat(100_001)).await.0, 413);
}

#[tokio::test]
async fn every_problem_is_listed_with_its_pointer() {
    let body = r#"{"age":256,"home":{"city":1,"x":1,"street":null},"homes":[{},{"street":""},{"street":1},1],
        "sizes":{"a/b":"","c":1,"d":[]},"karma":1,"name":"long"}"#;
    let shape = "/age /home/city /home/x /homes/0/street /homes/2/street /homes/3 /sizes/a~1b /sizes/d /karma /home/street";
    assert_eq!(refusal("/", body).await, (422, shape.into()));
    assert_eq!(refusal("/checked", body).await, (422, format!("{shape} /name")));
    assert_eq!(refusal("/", r#"{"name":"long","home":{"city":null}}"#).await.0, 200);
}

#[tokio::test]
async fn what_is_no_patch_is_refused() {
    for (body, pointer) in
        [("[]", ""), ("null", ""), (r#"{"age":1,"age":2}"#, "/age"), (r#"{"name":null}"#, "/name")]
    {
        assert_eq!(refusal("/", body).await, (422, pointer.into()));
    }
}

#[tokio::test]
async fn an_answer_stays_small() {
    let sizes = Vec::from_iter((0..500).map(|n| format!(r#""{n}":"""#))).join(",");
    assert_eq!(refusal("/", format!(r#"{{"sizes":{{{sizes}}}}}"#)).await.1.split(' ').count(), 100);
    let request = Request::patch("/").header("content-type", "application/json");
    assert!(
        send(request, format!(r#"{{"age":"{}"}}"#, "é".repeat(40_000)))
            .await
            .1
            .to_json()
            .unwrap()
            .len()
            < 3000
    );
}
