use serde::{Deserialize, Serialize};
use unsaid::ErrorKind::{Inexpressible, KeyMismatch, Missing, NotFound, Null, ReadOnly};
use unsaid::{Patch, Patchable, Upsert, Upserted};

use crate::{assert_problems, patched, read, write};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct User {
    #[patch(key)]
    id: u64,
    name: String,
    #[patch(read_only)]
    created: u32,
}

const ADA: &str = r#"{"id":1,"name":"Ada","created":5}"#;

#[test]
fn the_key_may_be_sent_but_never_changes() {
    assert_eq!(patched::<User>(ADA, r#"{"id":1}"#).unwrap(), ADA);
    assert!(read::<UserPatch>(r#"{"id":1}"#).is_empty());
    for other in [r#"{"id":2,"name":"x"}"#, r#"{"id":null}"#] {
        assert_problems(patched::<User>(ADA, other), &[(KeyMismatch, "/id")]);
    }
    let patch = |id| UserPatch::default().with_id(id);
    assert_problems(patch(1).then(patch(2)), &[(KeyMismatch, "/id")]);
    let other = User { id: 2, created: 6, ..read(ADA) };
    assert_problems(
        read::<User>(ADA).diff(&other),
        &[(Inexpressible, "/id"), (Inexpressible, "/created")],
    );
}

#[test]
fn a_read_only_member_is_refused_at_any_depth_along_with_other_problems() {
    #[derive(Serialize, Deserialize, Patchable)]
    struct Team {
        users: std::collections::BTreeMap<String, User>,
    }

    let result = patched::<Team>(
        &format!(r#"{{"users":{{"a":{ADA}}}}}"#),
        r#"{"users":{"a":{"created":5,"name":null}}}"#,
    );
    assert_problems(result, &[(ReadOnly, "/users/a/created"), (Null, "/users/a/name")]);
}

#[test]
fn a_record_may_ignore_read_only_members() {
    #[derive(Debug, Serialize, Deserialize, Patchable)]
    #[patch(ignore_read_only)]
    struct Lenient {
        name: String,
        #[patch(read_only)]
        created: u32,
    }

    let sent = r#"{"name":"b","created":9}"#;
    assert_eq!(
        patched::<Lenient>(r#"{"name":"a","created":5}"#, sent).unwrap(),
        r#"{"name":"b","created":5}"#
    );
    assert_eq!(read::<LenientPatch>(sent).touched(), ["/name"]);
    assert_problems(Lenient::create(read(sent)), &[(Missing, "/created")]);
}

#[test]
fn upsert_goes_by_the_key() {
    let mut stored: User = read(ADA);
    let mut upsert = |json| {
        let supply = || UserPatch::default().with_id(2).with_created(7);
        User::upsert(read(json), |id| Some(&mut stored).filter(|user| user.id == *id), supply).map(
            |done| match done {
                Upserted::Created(user) => format!("created {}", write(&user)),
                Upserted::Updated(user) => format!("updated {}", write(user)),
            },
        )
    };
    assert_eq!(upsert(r#"{"name":"Bo"}"#).unwrap(), r#"created {"id":2,"name":"Bo","created":7}"#);
    assert_eq!(
        upsert(r#"{"id":1,"name":"Al"}"#).unwrap(),
        r#"updated {"id":1,"name":"Al","created":5}"#
    );
    assert_problems(upsert(r#"{"id":9}"#), &[(NotFound, "/id")]);
    assert_problems(upsert(r#"{"id":null}"#), &[(Null, "/id")]);
    assert_problems(upsert(r#"{"created":1}"#), &[(ReadOnly, "/created"), (Missing, "/name")]);
}
