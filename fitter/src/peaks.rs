//! The local maxima of an error: a grid with edges and corners, then refinement.

use crate::surface::{Point, Rectangle};
use std::f64::consts::PI;

/// Four or more cells for each half-wave of the highest degree that is fitted.
const CELLS: usize = 96;
/// Grid maxima below this share of the highest cannot overtake it when refined.
const CONTENDER: f64 = 0.7;
/// More than any fit has; it limits the work on an error that is flat or only noise.
const MOST_PEAKS: usize = 600;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub(crate) point: Point,
    pub(crate) height: f64,
}

/// The highest local maxima of `|error|`, highest first; never none.
pub(crate) fn peaks(rectangle: Rectangle, error: impl Fn(Point) -> f64) -> Vec<Peak> {
    let height = |angles: [f64; 2]| {
        let value = error(rectangle.point_at_angles(angles));
        if value.is_nan() { f64::INFINITY } else { value.abs() }
    };
    let step = PI / CELLS as f64;
    let angles = |i: usize, j: usize| [i as f64 * step, j as f64 * step];
    let grid: Vec<Vec<f64>> =
        (0..=CELLS).map(|i| (0..=CELLS).map(|j| height(angles(i, j))).collect()).collect();
    let highest = grid.iter().flatten().copied().fold(0.0, f64::max);

    let around = |k: usize| k.saturating_sub(1)..=(k + 1).min(CELLS);
    let mut starts: Vec<(usize, usize)> = (0..=CELLS)
        .flat_map(|i| (0..=CELLS).map(move |j| (i, j)))
        .filter(|&(i, j)| grid[i][j] >= CONTENDER * highest)
        .filter(|&(i, j)| around(i).all(|k| around(j).all(|l| grid[k][l] <= grid[i][j])))
        .collect();
    starts.sort_by(|&(i, j), &(k, l)| grid[k][l].total_cmp(&grid[i][j]));
    starts.truncate(MOST_PEAKS);

    let mut peaks: Vec<Peak> = starts
        .into_iter()
        .map(|(i, j)| {
            let (angles, height) = climb(height, angles(i, j), step / 2.0);
            Peak { point: rectangle.point_at_angles(angles), height }
        })
        .collect();
    peaks.sort_by(|a, b| b.height.total_cmp(&a.height));
    peaks
}

/// The maximum of `|error|`.
pub(crate) fn highest(rectangle: Rectangle, error: impl Fn(Point) -> f64) -> Peak {
    peaks(rectangle, error)[0]
}

/// Compass search. Angles need no clamping: past 0 or π they fold back into the rectangle.
fn climb(height: impl Fn([f64; 2]) -> f64, mut at: [f64; 2], mut step: f64) -> ([f64; 2], f64) {
    let mut best = height(at);
    for _ in 0..200 {
        let before = best;
        for [dx, dt] in [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]] {
            let next = [at[0] + dx, at[1] + dt];
            let value = height(next);
            if value > best {
                (at, best) = (next, value);
            }
        }
        if best <= before {
            step /= 2.0;
        }
        if step < 2e-5 {
            break;
        }
    }
    (at, best)
}
