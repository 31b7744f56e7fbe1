//! What it costs to go past each limit, and how time grows below them, as Markdown tables.
//!
//! `cargo bench -p unsaid-benches --bench limits [-- FILTER]` runs the cases whose names have FILTER.

mod growth;
mod refusals;

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|it| it != "--bench"));
    match &arguments[..] {
        [flag, name] if flag == refusals::CAPPED => refusals::run_capped(name),
        _ => {
            let filter = arguments.first().map_or("", String::as_str);
            refusals::print(filter);
            growth::print(filter);
        }
    }
}

/// What `job` gives, and the seconds of CPU time that it takes.
fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let now = || {
        let usage = getrusage(UsageWho::RUSAGE_SELF).unwrap();
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
    };
    let start = now();
    (job(), now() - start)
}

/// `count` items between commas.
fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(",")
}

fn generate(name: &str, description: &str) -> Result<(), unsaid::Error> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join(name), description)?;
    unsaid_openapi::Generator::new(folder.path().join(name)).generate().map(drop)
}
