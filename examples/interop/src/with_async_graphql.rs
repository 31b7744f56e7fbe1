//! GraphQL input as a patch, and a member as GraphQL input.

use async_graphql::{InputObject, MaybeUndefined};
use unsaid::Field;

use crate::UserPatch;

#[derive(InputObject)]
pub struct UserInput {
    name: MaybeUndefined<String>,
    email: MaybeUndefined<String>,
    age: MaybeUndefined<i32>,
}

pub fn patch(input: UserInput) -> UserPatch {
    UserPatch {
        name: Field::from_options(input.name.into()),
        email: Field::from_options(input.email.into()),
        age: Field::from_options(input.age.into()),
    }
}

pub fn maybe_undefined<T>(member: Field<T>) -> MaybeUndefined<T> {
    member.into_options().into()
}

#[test]
fn each_state_crosses_in_both_directions() {
    let input =
        async_graphql::InputType::parse(Some(async_graphql::value!({"name": "Al", "email": null})));
    let patch = patch(input.ok().unwrap());
    assert_eq!(unsaid::to_string(&patch).unwrap(), r#"{"name":"Al","email":null}"#);
    assert!(maybe_undefined(patch.email).is_null() && maybe_undefined(patch.age).is_undefined());
}
