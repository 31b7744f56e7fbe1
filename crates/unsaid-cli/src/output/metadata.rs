//! Gives a new file the owner, permissions, extended attributes and ACL of the one that it
//! replaces, on Unix.

use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use tempfile::NamedTempFile;
use xattr::FileExt;

use super::draft::WRITE_THROUGH;

/// On Linux, this attribute holds the ACL.
const ACL: &str = "system.posix_acl_access";

/// The kernel sets these itself, on Linux or on macOS, and does not let a program copy them.
const KERNELS_OWN: [&str; 4] =
    ["security.ima", "security.evm", "com.apple.macl", "com.apple.provenance"];

pub(super) fn copy(path: &Path, old: &Metadata, new: &NamedTempFile) -> io::Result<()> {
    copy_owner(path, old, new.as_file())?;
    copy_attributes(path, new.as_file())?;
    new.as_file().set_permissions(old.permissions())?;
    #[cfg(target_os = "macos")]
    copy_acl(path, new.path())?;
    Ok(())
}

/// Only root may give a file away, but others may still be able to keep its group.
fn copy_owner(path: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    let now = new.metadata()?;
    if now.gid() != old.gid() {
        let message = format!(
            "a new file could not keep its group, {}, since you are not in that{WRITE_THROUGH}",
            old.gid()
        );
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
    } else if now.uid() != old.uid() {
        crate::say(format_args!(
            "warning: {} becomes yours; `--write-through` would keep its owner",
            path.display()
        ));
    }
    Ok(())
}

/// The new file may have got an ACL from its folder, which has to go.
fn copy_attributes(path: &Path, new: &File) -> io::Result<()> {
    let mut names: Vec<OsString> = match xattr::list(path) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?.filter(|name| !KERNELS_OWN.iter().any(|own| name == own)).collect(),
    };
    names.extend(new.list_xattr()?.filter(|name| name == ACL));
    // An ACL may take away the right to set the others.
    names.sort_by_key(|name| name == ACL);
    for name in names {
        let copy = || match (xattr::get(path, &name)?, new.get_xattr(&name)?) {
            (wanted, present) if wanted == present => Ok(()),
            (Some(value), _) => new.set_xattr(&name, &value),
            (None, _) => new.remove_xattr(&name),
        };
        copy().map_err(|error| {
            let message = format!(
                "a new file could not keep its attribute {} ({error}){WRITE_THROUGH}",
                name.display()
            );
            io::Error::new(error.kind(), message)
        })?;
    }
    Ok(())
}

/// On macOS, the ACL is not among the attributes that a program sees.
#[cfg(target_os = "macos")]
fn copy_acl(path: &Path, new: &Path) -> io::Result<()> {
    // A file system without ACLs fails here, and has nothing to copy.
    let Ok(present) = exacl::getfacl(new, None) else { return Ok(()) };
    let copy = || match exacl::getfacl(path, None)? {
        wanted if wanted == present => Ok(()),
        wanted => exacl::setfacl(&[new], &wanted, None),
    };
    copy().map_err(|error| {
        io::Error::other(format!("a new file could not keep its ACL ({error}){WRITE_THROUGH}"))
    })
}
