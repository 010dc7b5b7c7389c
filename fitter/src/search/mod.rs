//! The cheapest table that keeps a bound.

pub(crate) mod shapes;

use crate::{
    Error, Fit, Request,
    certify::{Certificate, LENGTH_PROMISE},
    fit::certified,
    measure::Measure,
    method::{Optimality, solve},
};
use shapes::{Candidate, candidates};
use slerp_tables::{
    Domain, Float, Form, Formula, Method, Normalization,
    plan::{Order, Plan},
};
use std::{panic::resume_unwind, thread};

/// Of the unnormalised shapes with one form and cost, the best few by least squares are fitted.
const TRIES_PER_COST: usize = 3;
/// Shapes fitted at a time, each on a thread. It is fixed so that the result is, too.
const AT_ONCE: usize = 4;
/// No bound is below this many roundings: the inputs and the final sum account for them.
const LEAST_ROUNDINGS: f64 = 8.0;

/// An accuracy to reach.
#[derive(Clone, Debug)]
pub struct Goal {
    /// The most that `MAX_ERROR` may be.
    pub max_error: f64,
    /// The float type.
    pub float: Float,
    /// Where the bound must hold.
    pub domain: Domain,
    /// The one form to search, or `None` for all that are exact at keyframes.
    pub form: Option<Form>,
}

/// A fitted candidate.
struct Trial {
    formula: Formula,
    optimality: Option<Optimality>,
    cost: usize,
    bound: f64,
}

/// Searches forms and shapes for the cheapest plan whose proven bound keeps the goal.
/// `tick` is called after each fit.
pub fn search(goal: &Goal, tick: impl Fn()) -> Result<Fit, Error> {
    let u = goal.float.unit_roundoff();
    let room = goal.max_error - LEAST_ROUNDINGS * u;
    let mut queue = queue(goal, (room.min(LENGTH_PROMISE) / 100.0).max(u / 4.0))?;
    let finest = queue.iter().map(|(_, candidate)| candidate.rms).fold(f64::INFINITY, f64::min);

    // Near the floor, find it first: below it, every shape would be tried in vain.
    let overshoots = goal.domain.t_range() != Domain::FULL.t_range();
    if room < u * if overshoots { 400.0 } else { 20.0 } {
        let enough = queue.iter().filter(|(_, candidate)| candidate.rms <= finest.max(u / 4.0));
        let mut floor = f64::INFINITY;
        for (_, candidate) in enough.take(TRIES_PER_COST) {
            let bound = attempt(goal, candidate, f64::INFINITY)?.map_or(floor, |trial| trial.bound);
            floor = floor.min(bound);
            tick();
            if floor < goal.max_error {
                break;
            }
        }
        if floor >= goal.max_error {
            return Err(goal.below_floor(floor));
        }
    }

    queue.retain(|(_, candidate)| candidate.least_error() <= room);
    let mut best: Option<Trial> = None;
    let mut floor = f64::INFINITY;
    for group in queue.chunks(AT_ONCE) {
        if best.as_ref().is_some_and(|best| group[0].0 > best.cost) {
            break;
        }
        for trial in attempt_together(goal, group, room) {
            tick();
            let Some(trial) = trial? else { continue };
            floor = floor.min(trial.bound);
            let is_better = |best: &Trial| (trial.cost, trial.bound) < (best.cost, best.bound);
            // Strictly below, so that the bound still keeps the goal once rounded up to f32.
            if trial.bound < goal.max_error * (1.0 - 1e-6) && best.as_ref().is_none_or(is_better) {
                best = Some(trial);
            }
        }
    }
    let Trial { formula, optimality, .. } = best.ok_or_else(|| goal.below_floor(floor))?;
    Ok(Fit { table: certified(formula, Method::Remez, Some(&goal.command()))?, optimality })
}

/// The candidates worth fitting, each with the least that it can cost, cheapest first.
fn queue(goal: &Goal, least_rms: f64) -> Result<Vec<(usize, Candidate)>, Error> {
    let forms = goal.form.map_or(vec![Form::Compact, Form::Warp, Form::Pinned], |form| vec![form]);
    let mut queue = Vec::new();
    for form in forms {
        let mut of_form = Vec::new();
        for candidate in candidates(form, goal.float, goal.domain, least_rms)? {
            let scaling =
                if candidate.needs_scaling() { Normalization::Linear } else { Normalization::None };
            of_form.push((candidate.cost(scaling)?, candidate));
        }
        of_form.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.rms.total_cmp(&b.1.rms)));
        for same_cost in of_form.chunk_by(|a, b| a.0 == b.0) {
            // Least squares ranks normalised shapes poorly, but those are small and quick to fit.
            let is_promising = |&(rank, (_, other)): &(usize, &(usize, Candidate))| {
                let is_close = rank < TRIES_PER_COST && other.rms <= 1.3 * same_cost[0].1.rms;
                is_close || other.needs_scaling() && !form.has_degrees()
            };
            queue.extend(
                same_cost.iter().enumerate().filter(is_promising).map(|(_, entry)| entry.clone()),
            );
        }
    }
    queue.sort_by_key(|(cost, _)| *cost);
    Ok(queue)
}

fn attempt_together(
    goal: &Goal,
    group: &[(usize, Candidate)],
    room: f64,
) -> Vec<Result<Option<Trial>, Error>> {
    thread::scope(|scope| {
        let threads: Vec<_> = group
            .iter()
            .map(|(_, candidate)| scope.spawn(move || attempt(goal, candidate, room)))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .collect()
    })
}

/// Fits a candidate, and certifies it unless its measured error already exceeds `room`.
fn attempt(goal: &Goal, candidate: &Candidate, room: f64) -> Result<Option<Trial>, Error> {
    let (float, domain) = (goal.float, goal.domain);
    let request = Request { shape: candidate.shape.clone(), method: Method::Remez, float, domain };
    let (formula, optimality) = solve(&request)?;
    let measure = Measure::new(&formula);
    // Exact normalisation is as close as a result's direction can come, to second order.
    if measure.result_max(Normalization::SquareRoot) > 1.01 * room {
        return Ok(None);
    }
    let certificate = Certificate::new(&formula, &measure);
    let normalization = certificate.normalization();
    let bound = certificate.bound(normalization);
    let cost = Plan::new(&formula, normalization, Order::General).cost();
    Ok(Some(Trial { formula, optimality, cost, bound }))
}

impl Goal {
    fn command(&self) -> String {
        let form = self.form.map(|form| format!(" --form {form}")).unwrap_or_default();
        format!("slerp-fit --max-error {:e}{form}{}", self.max_error, self.domain.flags(self.float))
    }

    fn below_floor(&self, floor: f64) -> Error {
        let Self { max_error: requested, float, .. } = *self;
        match self.form {
            Some(form) => Error::FormFallsShort { form, requested, float },
            None => Error::BelowFloor { requested, floor, float },
        }
    }
}
