//! Plays clips through the generated code, and measures the error and the speed.

use crate::{
    clip::{Channel, Clip, Interpolation, key_pairs},
    coarse, fine,
    race::Race,
};
use glam::Quat;
use slerp_gen_macro::{Cursor, SimdLevel};
use slerp_oracle::{Random, slerp_error};
use std::{fmt, hint::black_box, time::Duration};

/// Key pairs in one timed call.
const PAIRS: usize = 4096;

/// The rotation of each channel in each frame.
pub type Frames = Vec<Vec<Quat>>;

/// Defines a function that plays a clip at the given times with one table.
macro_rules! player {
    ($(#[$doc:meta])* $name:ident, $table:ident) => {
        $(#[$doc])*
        pub fn $name(clip: &Clip, times: &[f32]) -> Result<Frames, String> {
            let mut tracks = Vec::new();
            for channel in &clip.channels {
                let track = $table::Track::new(&channel.times, &channel.keys).map_err(|error| error.to_string())?;
                tracks.push(if channel.interpolation == Interpolation::Linear { track } else { track.stepped() });
            }
            let mut cursors = vec![Cursor::default(); tracks.len()];
            let frame = |&time: &f32| {
                let mut pose = vec![Quat::IDENTITY; tracks.len()];
                $table::sample_pose(&tracks, &mut cursors, time, &mut pose);
                for (rotation, channel) in pose.iter_mut().zip(&clip.channels) {
                    *rotation = channel.cubic_at(time).unwrap_or(*rotation);
                }
                pose
            };
            Ok(times.iter().map(frame).collect())
        }
    };
}

player!(
    /// Plays a clip with the (4,5) table.
    play_coarse, coarse
);
player!(
    /// Plays a clip with the 1e-6 table.
    play_fine, fine
);

fn play_glam(clip: &Clip, times: &[f32]) -> Result<Frames, String> {
    let rotation = |channel: &Channel, time: f32| {
        let (from, to, t) = channel.bracket(time);
        channel.cubic_at(time).unwrap_or_else(|| channel.keys[from].slerp(channel.keys[to], t))
    };
    let frame = |&time: &f32| clip.channels.iter().map(|channel| rotation(channel, time)).collect();
    Ok(times.iter().map(frame).collect())
}

fn glam_batch(a: &[Quat], b: &[Quat], ts: &[f32], out: &mut [Quat]) {
    for (((out, a), b), t) in out.iter_mut().zip(a).zip(b).zip(ts) {
        *out = a.slerp(*b, *t);
    }
}

type Batch = fn(&[Quat], &[Quat], &[f32], &mut [Quat]);

struct Contender {
    name: &'static str,
    bound: Option<f32>,
    play: fn(&Clip, &[f32]) -> Result<Frames, String>,
    batch: Batch,
}

const CONTENDERS: [Contender; 3] = [
    Contender { name: "glam slerp", bound: None, play: play_glam, batch: glam_batch },
    Contender {
        name: "fast_slerp!(4, 5)",
        bound: Some(coarse::MAX_ERROR),
        play: play_coarse,
        batch: coarse::batch,
    },
    Contender {
        name: "fast_slerp!(max_error = 1e-6)",
        bound: Some(fine::MAX_ERROR),
        play: play_fine,
        batch: fine::batch,
    },
];

/// What playing some clips showed.
#[derive(Debug)]
pub struct Playback {
    clips: Vec<String>,
    errors: [f64; 3],
    /// `None` if no channel has two linear keys.
    race: Option<Race>,
}

/// Plays every channel of every clip with each contender.
pub fn play(clips: &[Clip]) -> Result<Playback, String> {
    let mut errors = [0.0_f64; 3];
    for clip in clips {
        let times = clip.frame_times();
        for (contender, worst) in CONTENDERS.iter().zip(&mut errors) {
            for (pose, &time) in (contender.play)(clip, &times)?.iter().zip(&times) {
                let each =
                    pose.iter().zip(&clip.channels).map(|(&q, channel)| error(q, channel, time));
                *worst = each.fold(*worst, f64::max);
            }
        }
    }
    Ok(Playback { clips: clips.iter().map(describe).collect(), errors, race: race(clips) })
}

fn error(rotation: Quat, channel: &Channel, time: f32) -> f64 {
    if matches!(channel.interpolation, Interpolation::CubicSpline(_)) {
        return 0.0;
    }
    let (from, to, t) = channel.bracket(time);
    slerp_error(rotation.into(), channel.keys[from].into(), channel.keys[to].into(), t)
}

fn describe(clip: &Clip) -> String {
    let count = |is: fn(&Interpolation) -> bool| {
        clip.channels.iter().filter(|channel| is(&channel.interpolation)).count()
    };
    format!(
        "{:?}: {} keys in {} LINEAR, {} STEP and {} CUBICSPLINE channels, {} frames",
        clip.name,
        clip.channels.iter().map(|channel| channel.keys.len()).sum::<usize>(),
        count(|kind| *kind == Interpolation::Linear),
        count(|kind| *kind == Interpolation::Step),
        count(|kind| matches!(kind, Interpolation::CubicSpline(_))),
        clip.frame_times().len(),
    )
}

fn race(clips: &[Clip]) -> Option<Race> {
    let stride = key_pairs(clips).count() / PAIRS + 1;
    let (a, b): (Vec<Quat>, Vec<Quat>) =
        key_pairs(clips).step_by(stride).cycle().take(PAIRS).unzip();
    let (ts, mut out) = (Random::new(1).fractions(PAIRS), a.clone());
    let turn = |contender: usize, repeats: u32| {
        for _ in 0..repeats {
            (CONTENDERS[contender].batch)(black_box(&a), &b, &ts, black_box(&mut out));
        }
    };
    (!a.is_empty()).then(|| Race::run(CONTENDERS.len(), Duration::from_millis(200), turn))
}

impl Playback {
    /// Whether each table kept its `MAX_ERROR`.
    pub fn is_within_bounds(&self) -> bool {
        let keeps = |(contender, error): (&Contender, f64)| {
            contender.bound.is_none_or(|bound| error <= f64::from(bound))
        };
        CONTENDERS.iter().zip(self.errors).all(keeps)
    }
}

impl fmt::Display for Playback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clips.iter().try_for_each(|clip| writeln!(f, "  {clip}"))?;
        writeln!(f, "SIMD level: {}\n", SimdLevel::current())?;
        writeln!(
            f,
            "{:<31}{:>11}{:>11}{:>10}{:>10}",
            "", "worst error", "bound", "ns/slerp", "speed"
        )?;
        for (index, (contender, error)) in CONTENDERS.iter().zip(self.errors).enumerate() {
            let bound = contender.bound.map_or("none".to_owned(), |bound| format!("{bound:.2e}"));
            write!(f, "{:<31}{error:>11.2e}{bound:>11}", contender.name)?;
            if let Some(race) = &self.race {
                write!(
                    f,
                    "{:>10.2}{:>9.1}x",
                    race.nanoseconds(index) / PAIRS as f64,
                    race.speed_up(index, 0)
                )?;
            }
            writeln!(f)?;
        }
        writeln!(f, "\nErrors are distances from f64 slerp, over the LINEAR and STEP channels.")?;
        match self.race {
            Some(_) => writeln!(f, "Times are for a batch of {PAIRS} of the clips' key pairs.")?,
            None => writeln!(f, "There are no LINEAR key pairs to time.")?,
        }
        if cfg!(debug_assertions) {
            writeln!(f, "This is a debug build; add --release for meaningful times.")?;
        }
        Ok(())
    }
}
