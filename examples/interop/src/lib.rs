//! How a patch reaches an ORM, and how GraphQL input becomes one. Each goes through
//! `Option<Option<T>>`, where `None` is absent and `Some(None)` is null.

pub mod with_async_graphql;
pub mod with_diesel;
pub mod with_sea_orm;

/// The record of all three examples.
#[derive(unsaid::Patchable)]
pub struct User {
    pub name: String,
    pub email: Option<String>,
    pub age: Option<i32>,
}
