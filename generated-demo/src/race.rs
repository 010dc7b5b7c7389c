//! Timing on a noisy machine: contenders take short turns, so that noise hits all alike.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

/// Long enough for the clock's resolution not to matter.
const TURN: Duration = Duration::from_micros(200);
/// Intel's CPUs take most of this to change pace between scalar and 512-bit code, either way.
const WARM_UP: Duration = Duration::from_millis(1);
/// The other work of a frame.
const INTERLUDE: Duration = Duration::from_millis(3);

/// The seconds for one call of each contender, in each round.
#[derive(Clone, Debug)]
pub struct Race(Vec<Vec<f64>>);

/// The demo's budget for a race. The times of a debug build mean nothing, so it gets the least.
pub(crate) fn budget(milliseconds: u64) -> Duration {
    Duration::from_millis(if cfg!(debug_assertions) { 0 } else { milliseconds })
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn repeat_for(duration: Duration, mut work: impl FnMut()) {
    let start = Instant::now();
    while start.elapsed() < duration {
        work();
    }
}

impl Race {
    /// Times `call(contender, repeats)` for about `budget`, and at least five rounds. Each turn
    /// follows a warm-up with the same work.
    pub fn run(contenders: usize, budget: Duration, mut call: impl FnMut(usize, u32)) -> Self {
        let mut calibrated = |contender: usize| {
            call(contender, 1);
            let fills_a_turn = |&repeats: &u32| timed(|| call(contender, repeats)) >= TURN;
            (0..20).map(|k| 1 << k).find(fills_a_turn).unwrap_or(1 << 20)
        };
        let repeats: Vec<u32> = (0..contenders).map(&mut calibrated).collect();
        Self::rounds(contenders, budget, |contender| {
            let repeats = repeats[contender];
            repeat_for(WARM_UP, || call(contender, repeats));
            timed(|| call(contender, repeats)).as_secs_f64() / f64::from(repeats)
        })
    }

    /// The same with no warm-up: each turn is one burst of `repeats` after 3 ms of scalar work.
    pub fn bursts(
        contenders: usize,
        repeats: u32,
        budget: Duration,
        mut call: impl FnMut(usize, u32),
    ) -> Self {
        Self::rounds(contenders, budget, |contender| {
            repeat_for(INTERLUDE, || {
                _ = (0..1000).fold(1_u64, |seed, k| black_box(seed.wrapping_mul(31) ^ k))
            });
            timed(|| call(contender, repeats)).as_secs_f64() / f64::from(repeats)
        })
    }

    fn rounds(contenders: usize, budget: Duration, mut turn: impl FnMut(usize) -> f64) -> Self {
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.len() < 5 || start.elapsed() < budget {
            rounds.push((0..contenders).map(&mut turn).collect());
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
