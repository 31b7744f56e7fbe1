//! Times rivals in turns, so that a change in the machine's speed falls on all of them.

use std::hint::black_box;
use std::time::Instant;

/// One way to do a job.
pub struct Rival<'a> {
    name: &'a str,
    /// Does the job so many times.
    run: Box<dyn FnMut(u32) + 'a>,
}

impl<'a> Rival<'a> {
    /// Each rival's loop is a function of its own, so that none gains from being inlined.
    pub fn new<T>(name: &'a str, mut job: impl FnMut() -> T + 'a) -> Self {
        Self { name, run: Box::new(move |times| (0..times).for_each(|_| drop(black_box(job())))) }
    }
}

/// Prints each rival's median time for one job, and the median of its ratios to the first rival.
pub fn race(title: &str, rounds: usize, times: u32, rivals: &mut [Rival<'_>]) {
    let mut seconds = vec![Vec::new(); rivals.len()];
    for round in 0..rounds {
        for turn in 0..rivals.len() {
            let index = (round + turn) % rivals.len();
            let start = Instant::now();
            (rivals[index].run)(times);
            seconds[index].push(start.elapsed().as_secs_f64() / f64::from(times));
        }
    }
    println!("\n{title}");
    for (rival, own) in rivals.iter().zip(&seconds) {
        let ratio = median(own.iter().zip(&seconds[0]).map(|(own, first)| own / first));
        println!("  {:<44}{:>12.0} ns{ratio:>8.2}x", rival.name, median(own.iter().copied()) * 1e9);
    }
}

/// The middle one of `samples`.
pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<_> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
