// What a row's record refuses on `apply`, a write refuses too. Each database includes this file.

use serde::{Deserialize, Serialize};
use unsaid::{ErrorKind, Patchable, from_str};
use unsaid_sqlx::{Table, Write, find};

use super::{Db, execute, open};
use crate::place;

#[derive(Debug, PartialEq, Patchable, Table)]
#[table(name = "orders")]
struct Order {
    #[patch(key)]
    id: i32,
    #[table(json)]
    lines: Vec<Line>,
    note: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Line {
    #[patch(key)]
    id: u8,
    #[patch(read_only)]
    price: u8,
    count: u8,
}

#[derive(Debug, PartialEq, Deserialize, Patchable, Table)]
#[serde(remote = "Self")]
#[table(name = "ranges")]
struct Range {
    #[patch(key)]
    id: i32,
    low: i32,
    high: i32,
}

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let range = Self::deserialize(deserializer)?;
        if range.low <= range.high { Ok(range) } else { Err(serde::de::Error::custom("low is above high")) }
    }
}

case! {
    async fn a_list_in_a_column_keeps_its_read_only_members() {
        let (pool, _folder) = open().await;
        execute(&pool, "CREATE TABLE orders (id INTEGER PRIMARY KEY, lines TEXT, note TEXT)".into()).await;
        let lines = |price, count| -> OrderPatch {
            from_str(&format!(r#"{{"lines":[{{"id":1,"price":{price},"count":{count}}}]}}"#)).unwrap()
        };
        let (key, refused) = (|| OrderPatch::default().with_id(1), (ErrorKind::ReadOnly, "/lines/0/price".to_owned()));
        assert_eq!(place(Write::insert(lines(0, 1)).supply(key()).run(&pool).await), refused);
        Write::insert(OrderPatch::default()).supply(key()).supply(lines(100, 1)).run(&pool).await.unwrap().into_row().unwrap();

        assert_eq!(place(Write::update(1, lines(0, 1).with_note("lost")).run(&pool).await), refused);
        Write::update(1, lines(100, 2)).run(&pool).await.unwrap().into_row().unwrap();
        let expected = |price| Some(Order { id: 1, lines: vec![Line { id: 1, price, count: 2 }], note: None });
        assert_eq!(find::<Order, _>(&pool, &1).await.unwrap(), expected(100));

        Write::update(1, lines(100, 3)).supply(lines(50, 2)).run(&pool).await.unwrap().into_row().unwrap();
        assert_eq!(find::<Order, _>(&pool, &1).await.unwrap(), expected(50));
    }
}

case! {
    async fn a_row_is_shown_to_the_reader_of_its_record() {
        let (pool, _folder): (sqlx::Pool<Db>, _) = open().await;
        execute(&pool, "CREATE TABLE ranges (id INTEGER DEFAULT 1, low INTEGER, high INTEGER DEFAULT 5)".into()).await;
        let (low, refused) = (|low| RangePatch::default().with_low(low), (ErrorKind::Invalid, String::new()));
        assert_eq!(place(Write::insert(low(6)).run(&pool).await), refused);
        Write::insert(low(1)).run(&pool).await.unwrap().into_row().unwrap();
        assert_eq!(place(Write::update(1, low(6)).run(&pool).await), refused);
        Write::update(1, low(2)).run(&pool).await.unwrap().into_row().unwrap();
        assert_eq!(find::<Range, _>(&pool, &1).await.unwrap(), Some(Range { id: 1, low: 2, high: 5 }));
    }
}

#[derive(Debug, PartialEq, Patchable, Table)]
#[table(name = "vendors")]
struct Vendor {
    #[patch(key)]
    id: i32,
    days: i32,
    name: String,
    parent: Option<i32>,
    #[table(json)]
    terms: Terms,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, Deserialize, Patchable)]
struct Terms {
    currency: String,
    #[serde(alias = "old_days")]
    days: u8,
    note: Option<String>,
}

const VENDORS: &str = r#"CREATE TABLE vendors (id INTEGER PRIMARY KEY, days INTEGER CHECK (days <> 13), name TEXT,
        parent INTEGER REFERENCES vendors, terms TEXT);
    CREATE UNIQUE INDEX names ON vendors (lower(name));
    INSERT INTO vendors VALUES (1, 1, 'one', NULL, '{"currency":"EUR","days":1}'),
        (2, 2, 'two', NULL, '{"days":1}'),
        (3, 3, 'three', NULL, '{"currency":"EUR","old_days":1}')"#;

case! {
    async fn a_column_that_lacks_a_required_member_is_not_half_patched() {
        let (pool, _folder): (sqlx::Pool<Db>, _) = open().await;
        execute(&pool, VENDORS.into()).await;
        // Only a connection that has been used sends a write as a single statement.
        let mut connection = pool.acquire().await.unwrap();
        let write = |id, json| Write::update(id, from_str::<VendorPatch>(json).unwrap());
        let note = r#"{"days":9,"terms":{"note":"x"}}"#;
        for id in [1, 3] {
            let row = write(id, note).run(&mut *connection).await.unwrap().into_row().unwrap();
            assert_eq!(row.terms, Terms { currency: "EUR".into(), days: 1, note: Some("x".into()) });
        }
        assert_eq!(place(write(2, note).run(&mut *connection).await), (ErrorKind::Database, "/terms".into()));

        let mended = write(2, r#"{"terms":{"currency":"USD"}}"#).run(&mut *connection).await;
        let row = mended.unwrap().into_row().unwrap();
        assert_eq!((row.days, row.terms.note), (2, None));
    }
}

case! {
    async fn a_refusal_of_the_only_column_that_was_sent_names_it() {
        let (pool, _folder): (sqlx::Pool<Db>, _) = open().await;
        execute(&pool, VENDORS.into()).await;
        for (json, kind, pointer) in [
            (r#"{"days":13}"#, ErrorKind::Invalid, "/days"),
            (r#"{"parent":99}"#, ErrorKind::Invalid, "/parent"),
            (r#"{"name":"TWO"}"#, ErrorKind::Conflict, "/name"),
            (r#"{"days":13,"name":"new"}"#, ErrorKind::Invalid, ""),
        ] {
            let result = Write::update(1, from_str::<VendorPatch>(json).unwrap()).run(&pool).await;
            assert_eq!(place(result), (kind, pointer.into()), "{json}");
        }
    }
}
