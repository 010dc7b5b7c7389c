//! Timing on a noisy machine: contenders take short turns, so that noise hits all alike.

use std::time::{Duration, Instant};

/// Long enough for the clock's resolution not to matter.
const TURN: Duration = Duration::from_micros(100);

/// The seconds for one call of each contender, in each round.
#[derive(Clone, Debug)]
pub struct Race(Vec<Vec<f64>>);

impl Race {
    /// Times `call(contender, repeats)` for about `budget`, and at least five rounds.
    pub fn run(contenders: usize, budget: Duration, mut call: impl FnMut(usize, u32)) -> Self {
        let mut time = |contender: usize, repeats: u32| {
            // Whatever ran before has its own data in the caches.
            call(contender, 1);
            let start = Instant::now();
            call(contender, repeats);
            start.elapsed()
        };
        let repeats: Vec<u32> = (0..contenders)
            .map(|contender| {
                (0..20).map(|k| 1 << k).find(|&n| time(contender, n) >= TURN).unwrap_or(1 << 20)
            })
            .collect();
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.len() < 5 || start.elapsed() < budget {
            let turn =
                |(contender, &n): (usize, &u32)| time(contender, n).as_secs_f64() / f64::from(n);
            rounds.push(repeats.iter().enumerate().map(turn).collect());
        }
        Self(rounds)
    }

    /// The median time of one call, in nanoseconds.
    pub fn nanoseconds(&self, contender: usize) -> f64 {
        self.median(|round| 1e9 * round[contender])
    }

    /// The median, over the rounds, of how many times faster `contender` was than `other`.
    pub fn speed_up(&self, contender: usize, other: usize) -> f64 {
        self.median(|round| round[other] / round[contender])
    }

    fn median(&self, figure: impl Fn(&[f64]) -> f64) -> f64 {
        let mut figures: Vec<f64> = self.0.iter().map(|round| figure(round)).collect();
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    }
}
