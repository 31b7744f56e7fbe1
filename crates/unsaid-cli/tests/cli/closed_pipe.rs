//! A reader that has seen enough, as `head` has, is no error.

use std::io::Read;

use crate::{Desk, Outcome, records};

#[test]
fn the_command_ends_quietly() {
    let log = records(20_000);
    let doc = format!("{{\"a\":[{}0]}}", log.replace('\n', ","));
    let desk = Desk::with(&[("doc", &doc), ("log", &log), ("patch", "{}")]);
    for command in [
        "apply doc patch",
        "get doc /a",
        "select log /x --lines --threads 1",
        "apply log patch --lines --threads 3 --skip-invalid",
        "diff patch doc",
    ] {
        let mut child = desk.command(command).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        Outcome::from(child.wait_with_output().unwrap()).success();
    }
}
