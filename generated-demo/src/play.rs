//! Plays a character with each method, and measures the error and the speed.

use crate::{
    baseline::Pruned,
    character::{Animation, Character},
    crowd::Crowd,
    fine,
    race::{self, Race},
    reference::{self, PoseError},
    transform::Transform,
    wording::counted,
};
use glam::Quat;
use slerp_gen_macro::SimdLevel;
use std::{fmt, hint::black_box};

/// In the crowd, in all animations together, and in the frames whose errors are measured.
const MAX_JOINTS: usize = 1 << 20;

/// A clip is within twice `MAX_ERROR`. A cross-fade can magnify that by √2, and adds its own.
const BOUND: f64 = 4.0 * fine::MAX_ERROR as f64;

/// Writes the pose of an animation, given by its index, at a time.
type Sample<'a> = Box<dyn FnMut(usize, f32, &mut [Transform]) + 'a>;

struct Contender<'a> {
    crowd: Crowd<'a>,
    frame: Box<dyn FnMut(&mut Crowd<'a>) + 'a>,
    sample: Sample<'a>,
}

pub(crate) const METHODS: [&str; 3] = ["glam slerp", "glam nlerp", "slerp-gen"];
const SLERP: usize = 0;
const NLERP: usize = 1;
const OURS: usize = 2;

impl<'a> Contender<'a> {
    fn on_glam(
        animations: &'a [Pruned],
        crowd: Crowd<'a>,
        rotate: impl Fn(Quat, Quat, f32) -> Quat + Copy + 'a,
    ) -> Self {
        let mut players: Vec<_> = animations.iter().map(Pruned::player).collect();
        let frame = Box::new(crowd.on_players(&players, rotate));
        let sample: Sample<'a> =
            Box::new(move |animation, time, pose| players[animation].sample(time, rotate, pose));
        Self { crowd, frame, sample }
    }

    fn on_clips(clips: &'a [fine::Clip<Transform>], crowd: Crowd<'a>) -> Self {
        Self {
            crowd,
            frame: Box::new(|crowd| crowd.frame_on_clips(clips)),
            sample: Box::new(|animation, time, pose| clips[animation].sample(time, pose)),
        }
    }
}

/// What playing a character showed.
#[derive(Debug)]
pub struct Playback<'a> {
    character: &'a Character,
    crowd: usize,
    errors: [PoseError; 3],
    race: Race,
}

/// Times a crowd. Errors are the worst of that crowd and of every animation played through.
pub fn play(character: &Character, size: usize) -> Result<Playback<'_>, String> {
    let Character { rest_pose, animations, .. } = character;
    if rest_pose.len() * animations.len() > MAX_JOINTS {
        return Err(format!(
            "its joints times its animations are over the limit of {MAX_JOINTS}; export fewer"
        ));
    }
    let size = size.min(MAX_JOINTS / rest_pose.len());
    let pruned: Vec<_> = animations.iter().map(|each| Pruned::new(rest_pose, each)).collect();
    let (clips, crowd) = (character.clips()?, Crowd::new(character, size));
    let mut contenders = [
        Contender::on_glam(&pruned, crowd.clone(), Quat::slerp),
        Contender::on_glam(&pruned, crowd.clone(), Quat::lerp),
        Contender::on_clips(&clips, crowd),
    ];
    let mut errors = contenders.each_mut().map(|Contender { crowd, frame, .. }| {
        frame(crowd);
        crowd.error()
    });
    let frames = || {
        let each = animations.iter().map(Animation::frame_times).enumerate();
        each.flat_map(|(index, times)| times.into_iter().map(move |time| (index, time)))
    };
    let mut pose = rest_pose.clone();
    for (index, time) in frames().step_by(frames().count() * pose.len() / MAX_JOINTS + 1) {
        let exact = reference::sample(rest_pose, &animations[index], time);
        for (contender, error) in contenders.iter_mut().zip(&mut errors) {
            (contender.sample)(index, time, &mut pose);
            *error = error.max(PoseError::of(&pose, &exact));
        }
    }
    let race = Race::run(contenders.len(), race::budget(500), |index, repeats| {
        let Contender { crowd, frame, .. } = &mut contenders[index];
        (0..repeats).for_each(|_| frame(black_box(crowd)));
    });
    Ok(Playback { character, crowd: size, errors, race })
}

impl Playback<'_> {
    /// The characters that played: fewer than asked for if they had too many joints in all.
    pub fn crowd(&self) -> usize {
        self.crowd
    }

    /// Whether our slerped rotations kept their bound.
    pub fn is_within_bound(&self) -> bool {
        self.errors[OURS].slerped <= BOUND
    }
}

impl fmt::Display for Playback<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Character { rest_pose, animations, .. } = self.character;
        let channels = || animations.iter().flat_map(Animation::times_of_channels);
        writeln!(
            f,
            "{}, {}, {}, {}\n",
            counted(rest_pose.len(), "joint"),
            counted(animations.len(), "animation"),
            counted(channels().count(), "channel"),
            counted(channels().map(<[f32]>::len).sum(), "key"),
        )?;
        writeln!(
            f,
            "One frame of {}, each sampling two clips and cross-fading, on one core with {}:\n",
            counted(self.crowd, "character"),
            SimdLevel::current()
        )?;
        writeln!(f, "{:12}  µs a frame   × slerp   × nlerp   worst error   in degrees", "")?;
        for (index, (name, error)) in METHODS.iter().zip(self.errors).enumerate() {
            writeln!(
                f,
                "{name:12}{:12.1}{:10.1}{:10.1}{:14.1e}{:13.5}",
                self.race.nanoseconds(index) / 1e3,
                self.race.speed_up(index, SLERP),
                self.race.speed_up(index, NLERP),
                error.rotation,
                error.degrees(),
            )?;
        }
        let PoseError { rotation, slerped, vector } = self.errors[OURS];
        writeln!(
            f,
            "\nAn error is a quaternion's distance from the same job in f64; our bound is {BOUND:.1e}."
        )?;
        if rotation > slerped.max(BOUND) {
            writeln!(
                f,
                "That is for slerp, which is within {slerped:.1e}; the rest is CUBICSPLINE."
            )?;
        }
        writeln!(f, "Our translations and scales are within {vector:.1e}.")
    }
}
