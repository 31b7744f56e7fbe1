//! `--in-place` and `-o` replace their target whole, and keep what surrounds it.

use crate::{Desk, records};

const DOC: (&str, &str) = ("doc", "{\"a\":1}\n");
const PATCH: (&str, &str) = ("patch", r#"{"a":2}"#);
const PATCHED: &str = "{\"a\":2}\n";

#[test]
fn the_output_may_name_the_input_or_the_patch() {
    for (target, file) in [("--in-place", "doc"), ("-o doc", "doc"), ("-o patch", "patch")] {
        let desk = Desk::with(&[DOC, PATCH]);
        assert_eq!(desk.run(&format!("apply doc patch {target}")).success(), "");
        assert_eq!(desk.read(file), PATCHED);
        assert_eq!(desk.names(), ["doc", "patch"]);
    }
    assert_eq!(Desk::with(&[DOC, PATCH]).run("apply doc patch -o -").success(), PATCHED);
}

#[test]
fn bad_input_leaves_the_target_as_it_was() {
    let log = records(30_000) + "{";
    let desk = Desk::with(&[DOC, ("log", &log), PATCH]);
    for target in ["--in-place", "-o doc", "-o new"] {
        desk.run(&format!("apply log patch --lines {target}")).assert_error(&["line 30001"]);
        desk.run(&format!("apply log patch {target}")).assert_error(&["line 2"]);
        assert!(desk.read("log") == log && desk.read("doc") == DOC.1);
        assert_eq!(desk.names(), ["doc", "log", "patch"]);
    }
}

#[test]
fn only_a_file_can_be_changed_in_place() {
    let desk = Desk::with(&[PATCH]);
    desk.run("apply - patch --in-place").assert_error(&["standard input", "-o FILE"]);
    desk.run("apply . patch --in-place").assert_error(&["not a file"]);
    desk.run("apply gone patch --in-place").assert_error(&["cannot read gone"]);
}

#[test]
fn parallel_edits_all_survive() {
    let desk = Desk::with(&[("a.json", "{}"), ("b.yaml", "{}\n# c\n")]);
    for name in ["a.json", "b.yaml", "new.toml"] {
        let children =
            Vec::from_iter((0..20).map(|n| {
                desk.command(&format!("set {name} /k{n} 1 -i --create")).spawn().unwrap()
            }));
        children.into_iter().for_each(|mut child| assert!(child.wait().unwrap().success()));
        assert_eq!(desk.read(name).matches('k').count(), 20, "{name}");
    }
}

#[test]
fn writing_through_keeps_the_inode() {
    let desk = Desk::with(&[("doc", r#"{"a":"long text"}"#)]);
    std::fs::hard_link(desk.path("doc"), desk.path("link")).unwrap();
    for value in ["1", "[1,2,3,4,5,6,7,8,9]"] {
        desk.run(&format!("set doc /a {value} -i --write-through")).success();
        assert_eq!(desk.read("link"), format!(r#"{{"a":{value}}}"#));
    }
}

#[cfg(windows)]
mod windows {
    use std::fs::{self, File};
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    #[test]
    fn a_file_that_another_program_has_open_is_refused_or_written_through() {
        const SHARE_READ_AND_WRITE: u32 = 3;

        let desk = Desk::with(&[DOC, PATCH]);
        let _open = File::options()
            .read(true)
            .share_mode(SHARE_READ_AND_WRITE)
            .open(desk.path("doc"))
            .unwrap();
        desk.run("apply doc patch -i").assert_error(&["another program", "--write-through"]);
        assert_eq!(desk.read("doc"), DOC.1);
        assert_eq!(desk.names(), ["doc", "patch"]);
        desk.run("apply doc patch -i --write-through").success();
        assert_eq!(desk.read("doc"), PATCHED);
    }

    #[test]
    fn a_read_only_file_is_refused() {
        let desk = Desk::with(&[DOC, PATCH]);
        let mut permissions = desk.path("doc").metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(desk.path("doc"), permissions).unwrap();
        desk.run("apply doc patch -i").assert_error(&["read-only", "attrib -r"]);
        assert_eq!(desk.read("doc"), DOC.1);
        assert_eq!(desk.names(), ["doc", "patch"]);
    }

    #[test]
    fn a_path_may_be_long() {
        let (desk, folder) = (Desk::with(&[PATCH]), "folder/".repeat(40));
        fs::create_dir_all(desk.path(&folder)).unwrap();
        let doc = format!("{folder}doc");
        desk.write(&doc, DOC.1);
        desk.run(&format!("apply {doc} patch -i")).success();
        assert_eq!(desk.read(&doc), PATCHED);
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(desk: &Desk, name: &str) -> u32 {
        fs::metadata(desk.path(name)).unwrap().permissions().mode() & 0o7777
    }

    #[test]
    fn symlinks_survive() {
        for arguments in ["sub/far patch --in-place", "doc patch -o sub/far"] {
            let desk = Desk::with(&[("doc", "\u{FEFF}{\"a\":1}\n"), PATCH]);
            fs::create_dir(desk.path("sub")).unwrap();
            symlink("doc", desk.path("near")).unwrap();
            symlink("../near", desk.path("sub/far")).unwrap();
            desk.run(&format!("apply {arguments}")).success();
            assert!(desk.path("near").is_symlink() && desk.path("sub/far").is_symlink());
            assert_eq!(desk.read("doc"), format!("\u{FEFF}{PATCHED}"));
        }
    }

    #[test]
    fn permissions_survive_and_a_new_file_follows_the_umask() {
        let desk = Desk::with(&[DOC, PATCH]);
        for wanted in [0o600, 0o664, 0o755, 0o444] {
            fs::set_permissions(desk.path("doc"), Permissions::from_mode(wanted)).unwrap();
            desk.run("apply doc patch --in-place").success();
            assert_eq!(mode(&desk, "doc"), wanted);
        }
        desk.shell("umask 027; unsaid apply doc patch -o new").success();
        assert_eq!(mode(&desk, "new"), 0o640);
    }

    #[test]
    fn a_file_redirected_to_standard_input_counts_as_the_input() {
        let desk = Desk::with(&[("log", "{\"a\":1}\r\nbad\r\n"), PATCH]);
        desk.shell("unsaid apply - patch --lines --skip-invalid -o log < log");
        assert_eq!(desk.read("log"), "{\"a\":2}\r\nbad\r\n");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn standard_output_is_not_replaced_under_its_device_name() {
        let desk = Desk::with(&[DOC, PATCH, ("log", "old\n")]);
        desk.shell("unsaid apply doc patch -o /dev/stdout >> log").success();
        assert_eq!(desk.read("log"), format!("old\n{PATCHED}"));
    }

    #[test]
    fn appending_to_the_input_is_refused() {
        let desk = Desk::with(&[DOC, PATCH]);
        let outcome = desk.shell("ulimit -f 64; unsaid apply doc patch --lines >> doc");
        outcome.assert_error(&["doc is both input and output", "--in-place"]);
        assert_eq!(desk.read("doc"), DOC.1);
    }
}
