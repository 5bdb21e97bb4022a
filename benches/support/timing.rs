//! Times pieces of work beside each other.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

/// Work that gives the size of what it made, so that it can't be optimised away.
pub type Work<'a> = &'a dyn Fn() -> Outcome<usize>;

/// The best time of each. They take turns, so that whatever else the machine does hits them alike.
pub fn race<const N: usize>(rounds: usize, works: [Work<'_>; N]) -> Outcome<[Duration; N]> {
    let mut best = [Duration::MAX; N];
    for _ in 0..rounds {
        for (work, best) in works.iter().zip(&mut best) {
            let start = Instant::now();
            black_box(work()?);
            *best = start.elapsed().min(*best);
        }
    }
    Ok(best)
}
