//! What a second thread gains for `--lines`, by the wall clock.

use crate::inputs::{RECORD_PATCH, Shape};
use crate::race::{Kind, Rival, race};
use crate::table::{Table, seconds, size, times, verdict};
use crate::{Bench, Result};

const TARGET: f64 = 1.6;

pub fn run(bench: &Bench) -> Result {
    let title = format!("Wall clock for {} of lines", size(bench.megabytes));
    let mut table = Table::new(&title, &["Job", "One thread", "Two threads", "Gain", "Target"]);
    let patch = bench.inputs.file(RECORD_PATCH)?;
    for (verb, rest) in [("apply", &[&*patch][..]), ("select", &["/id", "/user/screen_name"])] {
        if !bench.wants(&format!("threads/{verb}")) {
            continue;
        }
        let input = bench.inputs.build(Shape::Lines, bench.megabytes)?;
        let arguments = [&[verb, &input], rest].concat();
        let rivals = [("one thread", 1), ("two threads", 2)].map(|(name, threads)| Rival {
            name,
            kind: Kind::Fast,
            command: bench.programs.unsaid_lines(&arguments, threads),
        });
        let costs = race(bench, &rivals)?;
        let gain = costs[0].wall / costs[1].wall;
        table.row(&[
            &format!("`{verb} --lines`"),
            &seconds(costs[0].wall),
            &seconds(costs[1].wall),
            &times(gain),
            &verdict(&format!("{TARGET}×"), gain >= TARGET),
        ]);
    }
    Ok(())
}
