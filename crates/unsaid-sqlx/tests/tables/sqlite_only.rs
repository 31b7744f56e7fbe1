//! SQLite converts what it is given by a column's declared type, and has triggers of its own kind.

use sqlx::SqlitePool;
use unsaid::{ErrorKind, Patchable, Value, from_str};
use unsaid_sqlx::{Table, Write, explain, find};

use crate::place;

#[derive(Debug, PartialEq, Patchable, Table)]
#[table(name = "tasks")]
struct Task {
    #[patch(key)]
    id: i64,
    name: Option<String>,
    due: Option<String>,
    #[table(json)]
    any: Value,
}

async fn open() -> SqlitePool {
    let pool = SqlitePool::connect("sqlite::memory:").await.unwrap();
    let setup = "CREATE TABLE tasks (id INTEGER PRIMARY KEY, name TEXT, due DATE, any JSON);
        CREATE TRIGGER refuse BEFORE UPDATE ON tasks WHEN new.name = 'no' BEGIN SELECT RAISE(ABORT, 'private'); END;
        INSERT INTO tasks (id) VALUES (1)";
    sqlx::raw_sql(setup).execute(&pool).await.unwrap();
    pool
}

fn update(json: &str) -> Write<Task> {
    Write::update(1, from_str::<TaskPatch>(json).unwrap())
}

#[tokio::test]
async fn text_that_would_become_a_number_changes_nothing() {
    let pool = open().await;
    let task = update(r#"{"name":"007","due":"2025-01-01","any":5}"#)
        .run(&pool)
        .await
        .unwrap()
        .into_row()
        .unwrap();
    for member in [
        r#""due":"2025""#,
        r#""due":" 1e3 ""#,
        r#""any":1e400"#,
        r#""any":123456789012345678901234567890"#,
    ] {
        assert_eq!(
            place(update(&format!(r#"{{"name":"b",{member}}}"#)).run(&pool).await).0,
            ErrorKind::Database
        );
        assert_eq!(find(&pool, &1).await.unwrap().as_ref(), Some(&task));
    }
}

#[tokio::test]
async fn a_refusal_is_told_from_a_failure() {
    let pool = open().await;
    let error = update(r#"{"name":"no"}"#).run(&pool).await.unwrap_err();
    assert!(
        error.kind() == ErrorKind::Invalid && !error.to_string().contains("private"),
        "{error}"
    );
    for (sql, kind) in [
        ("INSERT INTO tasks (id) VALUES (1)", ErrorKind::Conflict),
        ("SELECT nothing", ErrorKind::Database),
    ] {
        assert_eq!(place(sqlx::raw_sql(sql).execute(&pool).await.map_err(explain)).0, kind);
    }
}
