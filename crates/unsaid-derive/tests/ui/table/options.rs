use unsaid::Patchable;
use unsaid_derive::Table;

#[derive(Patchable, Table)]
struct NoNameOrKey {
    id: i64,
}

#[derive(Patchable, Table)]
#[table(name = "a", view = "b")]
struct Columns {
    #[patch(key)]
    #[table(json)]
    id: i64,
    #[table(version)]
    version: i64,
    #[table(column = "id", unique)]
    other: i64,
}

#[derive(Patchable, Table)]
#[table(name = "a")]
struct Flattened {
    #[patch(key)]
    id: i64,
    #[serde(flatten)]
    inner: NoNameOrKey,
}

#[derive(Table)]
enum NoRecord {
    A,
}

fn main() {}
