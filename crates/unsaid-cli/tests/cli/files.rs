//! What an edit in place does to the file beyond its content.

#![cfg(target_os = "linux")]

use std::io::Write;
use std::os::unix::fs::MetadataExt;

use crate::{Desk, records};

#[test]
fn a_lock_that_the_caller_holds_is_not_waited_for() {
    let desk = Desk::with(&[("doc", "{}")]);
    desk.shell("timeout 20 flock doc unsaid set doc /a 1 -i").success();
    assert_eq!(desk.read("doc"), r#"{"a":1}"#);
}

#[test]
fn a_change_by_another_program_meanwhile_is_kept() {
    use rustix::process::{Pid, Signal, kill_process};

    let desk = Desk::with(&[]);
    // The command may finish before it can be stopped, and is then tried again.
    let outcome = (0..20).find_map(|_| {
        desk.write("log", records(50_000));
        let mut child = desk.command("set log /y 1 --lines -i").spawn().unwrap();
        while desk.names().len() == 1 && child.try_wait().unwrap().is_none() {}
        let pid = Some(Pid::from_child(&child)).filter(|_| child.try_wait().unwrap().is_none())?;
        kill_process(pid, Signal::STOP).unwrap();
        std::fs::File::options()
            .append(true)
            .open(desk.path("log"))
            .unwrap()
            .write_all(b"{}\n")
            .unwrap();
        kill_process(pid, Signal::CONT).unwrap();
        Some(crate::Outcome::from(child.wait_with_output().unwrap()))
            .filter(|it| it.code != Some(0))
    });
    outcome.unwrap().assert_error(&["another program"]);
    assert!(desk.read("log") == records(50_000) + "{}\n");
}

#[test]
fn a_patch_that_changes_nothing_leaves_the_file_alone() {
    let desk =
        Desk::with(&[("a.json", r#"{"a": 1.0}"#), ("a.yaml", "a: 1"), ("log", &records(5_000))]);
    for arguments in ["set a.json /a 1", "set a.yaml /a 1", "delete log /none --lines"] {
        let path = desk.path(arguments.split(' ').nth(1).unwrap());
        let stamp = || path.metadata().map(|it| (it.ino(), it.modified().unwrap())).unwrap();
        let before = stamp();
        desk.run(&format!("{arguments} -i")).success();
        assert_eq!(stamp(), before);
    }
    desk.write("log", records(5_000) + "{\"none\":1}");
    desk.run("delete log /none --lines -i").success();
    assert!(desk.read("log") == records(5_000) + "{}");
}

/// The kernel's form of an ACL that gives `user` the right to read and write, and the group none.
fn acl(user: u32) -> Vec<u8> {
    let entries = [
        (1_u16, 6_u16, u32::MAX),
        (2, 6, user),
        (4, 0, u32::MAX),
        (16, 6, u32::MAX),
        (32, 0, u32::MAX),
    ];
    let entries = entries.map(|(tag, rights, id)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    [2_u32.to_le_bytes().to_vec(), entries.concat()].concat()
}

#[test]
#[ignore = "needs a file system with ACLs"]
fn acls_and_attributes_are_kept_and_the_folder_adds_none() {
    let desk = Desk::with(&[("shared", "{}"), ("private", "{}")]);
    xattr::set(desk.path("shared"), "system.posix_acl_access", &acl(4001)).unwrap();
    xattr::set(desk.path("shared"), "user.origin", b"here").unwrap();
    xattr::set(desk.path(""), "system.posix_acl_default", &acl(4002)).unwrap();
    let attributes = |name| {
        ["system.posix_acl_access", "user.origin"]
            .map(|it| xattr::get(desk.path(name), it).unwrap())
    };
    desk.run("apply -p a=1 shared private -i").success();
    assert_eq!(attributes("shared"), [Some(acl(4001)), Some(b"here".to_vec())]);
    assert_eq!(attributes("private"), [None, None]);
}

#[test]
fn a_descriptor_is_appended_to() {
    let desk = Desk::with(&[("doc", "{}"), ("log", "old\n")]);
    desk.shell("unsaid set doc /a 1 -o /dev/fd/3 3>>log").success();
    assert_eq!(desk.read("log"), "old\n{\"a\":1}");
    desk.shell("unsaid set doc /a 1 -o /dev/fd/3 3>>doc").assert_error(&["both input and output"]);
}
