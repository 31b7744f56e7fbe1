//! Takes a person through upsert, patch and partial view.
//!
//! Run it with `cargo run --example person --features jiff`.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use unsaid::{Error, Patchable, Upsert, Upserted, from_str, to_string};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
struct Person {
    #[patch(key)]
    id: u64,
    name: String,
    surname: Surname,
    birthday: Option<Date>,
    partner_id: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Patchable)]
#[serde(untagged)]
enum Surname {
    One(String),
    Several(Vec<String>),
}

fn upsert(people: &mut BTreeMap<u64, Person>, body: &str) -> Result<(), Error> {
    let next_id = people.len() as u64 + 1;
    let supply = || PersonPatch::default().with_id(next_id);
    match Person::upsert(from_str(body)?, |id| people.get_mut(id), supply)? {
        Upserted::Updated(person) => println!("updated {}", to_string(person)?),
        Upserted::Created(person) => {
            println!("created {}", to_string(&person)?);
            people.insert(person.id, person);
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut people = BTreeMap::new();
    upsert(&mut people, r#"{"name":"Ada","surname":"Byron","birthday":"1815-12-10"}"#)?;
    upsert(&mut people, r#"{"id":1,"surname":["King","Lovelace"],"partner_id":2}"#)?;
    if let Err(error) = upsert(&mut people, r#"{"birthday":null}"#) {
        println!("refused {error}");
    }

    for person in people.values_mut() {
        person.apply(from_str(r#"{"partner_id":null}"#)?)?;
        println!("viewed  {}", to_string(&person.select(["/id", "/birthday", "/partner_id"])?)?);
    }
    Ok(())
}
