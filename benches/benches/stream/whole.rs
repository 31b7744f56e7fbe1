//! Time and peak memory of the commands that hold whole documents.

use crate::inputs::{DOCUMENT_PATCH, TWITTER};
use crate::measure::{DISCARD, measure};
use crate::table::{Table, mebibytes, seconds, size};
use crate::{Bench, Result};

const JSON_PATCH: &str = r#"[{"op":"replace","path":"/last/checked","value":true}]"#;

pub fn run(bench: &Bench) -> Result {
    if !bench.wants("whole") {
        return Ok(());
    }
    let Bench { inputs, programs, .. } = bench;
    let (old, new) = (inputs.build(TWITTER, bench.megabytes)?, inputs.file("")?);
    measure(&programs.unsaid(&["apply", &old, &inputs.file(DOCUMENT_PATCH)?]), &new)?;
    let operations = inputs.file(JSON_PATCH)?;

    let title = format!("Commands that hold documents of {}, run once", size(bench.megabytes));
    let mut table = Table::new(&title, &["Command", "CPU time", "Peak memory"]);
    for (name, arguments) in [
        ("`diff`", &["diff", &old, &new][..]),
        ("`diff --json-patch`", &["diff", &old, &new, "--json-patch"]),
        ("`apply --json-patch`", &["apply", &old, &operations, "--json-patch"]),
    ] {
        let cost = measure(&programs.unsaid(arguments), DISCARD)?;
        table.row(&[name, &seconds(cost.cpu), &mebibytes(cost.peak)]);
    }
    Ok(())
}
