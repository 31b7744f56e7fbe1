//! A patch as a sea-orm active model.

use sea_orm::ActiveValue::{NotSet, Set, Unchanged};
use sea_orm::entity::prelude::*;
use unsaid::{Error, Omittable};

use crate::UserPatch;

#[derive(Clone, Debug, DeriveEntityModel)]
#[sea_orm(table_name = "users")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i32,
    pub name: String,
    pub email: Option<String>,
    pub age: Option<i32>,
}

#[derive(Clone, Copy, Debug, DeriveRelation, EnumIter)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

pub fn active_model(id: i32, patch: UserPatch) -> Result<ActiveModel, Error> {
    let name = Omittable::<String>::try_from(patch.name).map_err(|error| error.within("name"))?;
    Ok(ActiveModel {
        id: Unchanged(id),
        name: name.into_value().map_or(NotSet, Set),
        email: patch.email.into_options().map_or(NotSet, Set),
        age: patch.age.into_options().map_or(NotSet, Set),
    })
}

#[test]
fn each_state_has_its_active_value() -> Result<(), Error> {
    let model = active_model(1, unsaid::from_str(r#"{"name":"Al","email":null}"#)?)?;
    assert_eq!((model.name, model.email, model.age), (Set("Al".into()), Set(None), NotSet));
    let error = active_model(1, unsaid::from_str(r#"{"name":null}"#)?).unwrap_err();
    assert_eq!(error.pointer(), "/name");
    Ok(())
}
