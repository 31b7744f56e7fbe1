//! A patch as a diesel changeset.

use diesel::prelude::*;
use unsaid::{Error, Omittable};

use crate::UserPatch;

diesel::table! {
    users {
        id -> Integer,
        name -> Text,
        email -> Nullable<Text>,
        age -> Nullable<Integer>,
    }
}

#[derive(AsChangeset)]
#[diesel(table_name = users)]
pub struct Changes {
    name: Option<String>,
    email: Option<Option<String>>,
    age: Option<Option<i32>>,
}

pub fn changes(patch: UserPatch) -> Result<Changes, Error> {
    // The column cannot be NULL, so a null has to be refused, and not taken for absent.
    let name = Omittable::<String>::try_from(patch.name).map_err(|error| error.within("name"))?;
    Ok(Changes { name: name.into_value(), email: patch.email.into(), age: patch.age.into() })
}

#[test]
fn only_sent_columns_are_assigned() -> Result<(), Error> {
    let changes = changes(unsaid::from_str(r#"{"name":"Al","email":null}"#)?)?;
    let update = diesel::update(users::table.find(1)).set(changes);
    let sql = diesel::debug_query::<diesel::pg::Pg, _>(&update).to_string();
    assert!(sql.contains(r#"SET "name" = $1, "email" = $2 WHERE"#), "{sql}");
    assert!(sql.ends_with(r#"["Al", None, 1]"#), "{sql}");
    Ok(())
}
