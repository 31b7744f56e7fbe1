//! Reads a profile in which some members are null and one is absent, and writes it back unchanged.
//!
//! Run it with `cargo run --example profile`.

use serde::{Deserialize, Serialize};
use unsaid::Field;

#[unsaid::fields]
#[derive(Debug, Serialize, Deserialize)]
struct Profile {
    username: String,
    email: Field<String>,
    age: Field<u32>,
    address: Field<Address>,
}

#[unsaid::fields]
#[derive(Debug, Serialize, Deserialize)]
struct Address {
    street: Field<String>,
    city: Field<String>,
    zip: Field<String>,
}

const SENT: &str =
    r#"{"username":"jdoe","email":null,"age":25,"address":{"street":"123 Main St","city":null}}"#;

fn main() -> serde_json::Result<()> {
    let profile: Profile = serde_json::from_str(SENT)?;
    let city = profile.address.as_ref().and_then(|address| address.city.as_ref());
    let zip = profile.address.as_ref().and_then(|address| address.zip.as_ref());
    println!("email: {:?}\ncity:  {city:?}\nzip:   {zip:?}", profile.email);
    assert!(profile.email.is_null() && city.is_null() && zip.is_absent());

    let written = serde_json::to_string(&profile)?;
    println!("{written}");
    assert_eq!(written, SENT);
    Ok(())
}
