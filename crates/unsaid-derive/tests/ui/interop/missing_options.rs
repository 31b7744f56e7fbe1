use unsaid::{Field, Patchable};

#[derive(utoipa::ToSchema)]
struct Unmarked {
    name: Field<String>,
}

#[derive(schemars::JsonSchema, Patchable)]
struct Address {
    city: String,
}

#[derive(schemars::JsonSchema, Patchable)]
#[patch(schemars)]
struct User {
    address: Address,
}

#[derive(Patchable)]
#[patch(schemars)]
enum Colour {
    Red,
}

fn main() {}
