use super::{Model, REEXPORT, expect, guarded};
use crate::clip::{Channel, Clip, Interpolation};
use glam::Quat;
use gltf::{
    accessor::{DataType, Dimensions},
    animation::{self, Property, util::ReadOutputs},
};

impl Model {
    /// Every animation that rotates something; there is at least one.
    pub fn clips(&self) -> Result<Vec<Clip>, String> {
        guarded(|| {
            let mut clips = Vec::new();
            for animation in self.document.animations() {
                let name = animation
                    .name()
                    .map_or(format!("animation {}", animation.index()), str::to_owned);
                let rotates = |channel: &animation::Channel<'_>| {
                    channel.target().property() == Property::Rotation
                };
                let read = |channel: animation::Channel<'_>| {
                    self.channel(&channel)
                        .map_err(|cause| format!("{name:?}, channel {}: {cause}", channel.index()))
                };
                let channels: Vec<Channel> =
                    animation.channels().filter(rotates).map(read).collect::<Result<_, _>>()?;
                if !channels.is_empty() {
                    clips.push(Clip { name, channels });
                }
            }
            if clips.is_empty() {
                return Err(
                    "it has no rotation channels; choose a model with animated rotations".into()
                );
            }
            Ok(clips)
        })
    }

    fn channel(&self, channel: &animation::Channel<'_>) -> Result<Channel, String> {
        use DataType::{F32, I8, I16, U8, U16};
        let sampler = channel.sampler();
        expect(&sampler.input(), Dimensions::Scalar, &[F32])?;
        expect(&sampler.output(), Dimensions::Vec4, &[F32, I8, U8, I16, U16])?;
        let reader = channel.reader(|buffer| self.bytes(&buffer));
        let (Some(times), Some(ReadOutputs::Rotations(values))) =
            (reader.read_inputs(), reader.read_outputs())
        else {
            return Err(format!("its keys lie outside their buffer; {REEXPORT}"));
        };
        let (times, values): (Vec<f32>, Vec<Quat>) =
            (times.collect(), values.into_f32().map(Quat::from_array).collect());

        let is_cubic = sampler.interpolation() == animation::Interpolation::CubicSpline;
        let needed = if is_cubic { 3 * times.len() } else { times.len() };
        if values.len() != needed {
            return Err(format!(
                "its times need {needed} values, not {}; {REEXPORT}",
                values.len()
            ));
        }
        let (keys, interpolation) = match sampler.interpolation() {
            animation::Interpolation::Step => (values, Interpolation::Step),
            animation::Interpolation::Linear => (values, Interpolation::Linear),
            animation::Interpolation::CubicSpline => {
                let (keys, tangents) =
                    values.chunks(3).map(|key| (key[1], [key[0], key[2]])).unzip();
                (keys, Interpolation::CubicSpline(tangents))
            }
        };
        Channel::new(channel.target().node().index(), times, keys, interpolation)
            .map_err(|error| error.to_string())
    }
}
