//! Models generated from `/openapi.json`. `UNSAID_EXPECTED=overwrite` renews `models.rs`.

use unsaid::{Field, Omittable};

use crate::Service;
use crate::models::{Person, PersonPatch};

crate::on_both!(generated_models_send_all_three_states);

fn generated_models_send_all_three_states(database: &str) {
    let (Service { client, .. }, folder) =
        (&Service::start(database), tempfile::tempdir().unwrap());
    let description = folder.path().join("openapi.json");
    std::fs::write(&description, client.send("GET /openapi.json", "").json.to_string()).unwrap();
    let models = unsaid_openapi::Generator::new(description).generate().unwrap();
    if std::env::var_os("UNSAID_EXPECTED").is_some_and(|it| it == "overwrite") {
        models
            .write_module(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/service/models.rs"))
            .unwrap();
    }
    assert!(models.source() == include_str!("models.rs"), "models.rs is out of date");

    let send = |route, patch: PersonPatch| -> Person {
        serde_json::from_value(client.send(route, serde_json::to_string(&patch).unwrap()).json)
            .unwrap()
    };
    let name = Omittable::Value("Ada".into());
    send(
        "POST /people",
        PersonPatch { name, age: 36.into(), partner_id: 2.into(), ..PersonPatch::default() },
    );
    let birthday = Field::Value(jiff::civil::date(1815, 12, 10).into());
    let person = send(
        "PATCH /people/1",
        PersonPatch { age: Field::Null, birthday: birthday.clone(), ..PersonPatch::default() },
    );
    assert_eq!(
        (person.age, person.partner_id, person.birthday),
        (Field::Null, Field::Value(2), birthday)
    );
}
