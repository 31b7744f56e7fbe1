use axum::http::Request;

use crate::send;

#[tokio::test]
async fn if_match_compares_strongly() {
    let matching = [&[][..], &["*"], &[r#""7""#], &[r#""a,b" , W/"1","7""#], &[r#""1""#, r#""7""#]];
    let other = [
        &[r#""6""#][..],
        &[r#"W/"7""#],
        &["7"],
        &[r#""07""#],
        &[r#""7"x"#],
        &[r#""a,"7""#],
        &[""],
        &[r#"*, "7""#],
    ];
    for (status, cases) in [(200, &matching[..]), (412, &other)] {
        for lines in cases {
            let request = lines
                .iter()
                .fold(Request::get("/users/1"), |request, line| request.header("if-match", *line));
            let (parts, _) = send(request, "").await;
            assert_eq!(parts.status, status, "{lines:?}");
            assert!(status == 412 || parts.headers["etag"] == r#""7""#);
        }
    }
}
