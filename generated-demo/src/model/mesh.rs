use super::{Model, REEXPORT, expect, guarded};
use crate::{
    play::play_fine,
    skin::{Comparison, Joint, Mesh, Subject},
};
use glam::{Mat4, Quat, Vec3};
use gltf::{
    Node, Primitive, Semantic, Skin,
    accessor::{DataType, Dimensions},
    mesh::Mode,
};

impl Model {
    /// The first skinned mesh, in the frame in which linear blending loses the most volume.
    /// Only rotations are animated.
    pub fn most_collapsed_pose(&self) -> Result<Subject, String> {
        let clips = self.clips()?;
        guarded(|| {
            let skinned = self.document.nodes().find_map(|node| node.mesh().zip(node.skin()));
            let (source, skin) =
                skinned.ok_or("it has no skinned mesh; choose a model with one")?;
            let mut mesh = Mesh::default();
            for primitive in
                source.primitives().filter(|primitive| primitive.mode() == Mode::Triangles)
            {
                self.append(&primitive, &mut mesh)?;
            }
            let rest = self.joints(&skin, &[])?;
            mesh.validate(rest.len()).map_err(|cause| format!("{cause}; {REEXPORT}"))?;

            let mut subject = Subject { name: "rest pose".to_owned(), mesh, joints: rest };
            let mut worst = (f64::INFINITY, subject.name.clone(), subject.joints.clone());
            for clip in &clips {
                let times = clip.frame_times();
                for (pose, time) in play_fine(clip, &times)?.into_iter().zip(times) {
                    let rotations: Vec<_> =
                        clip.channels.iter().map(|channel| channel.node).zip(pose).collect();
                    subject.joints = self.joints(&skin, &rotations)?;
                    let volume = Comparison::new(&subject).volumes()[0];
                    if volume < worst.0 {
                        worst = (
                            volume,
                            format!("{:?} at {time:.2} s", clip.name),
                            subject.joints.clone(),
                        );
                    }
                }
            }
            if !worst.0.is_finite() {
                return Err("its skinned mesh encloses no volume; choose a solid model".to_owned());
            }
            (_, subject.name, subject.joints) = worst;
            Ok(subject)
        })
    }

    fn append(&self, primitive: &Primitive<'_>, mesh: &mut Mesh) -> Result<(), String> {
        let unskinned = || format!("a primitive lacks positions, joints or weights; {REEXPORT}");
        expect(
            &primitive.get(&Semantic::Positions).ok_or_else(unskinned)?,
            Dimensions::Vec3,
            &[DataType::F32],
        )?;
        let reader = primitive.reader(|buffer| self.bytes(&buffer));
        let first = mesh.positions.len();
        mesh.positions.extend(reader.read_positions().ok_or_else(unskinned)?.map(Vec3::from));
        let (joints, weights) =
            reader.read_joints(0).zip(reader.read_weights(0)).ok_or_else(unskinned)?;
        let influence = |(joints, weights): ([u16; 4], [f32; 4])| {
            std::array::from_fn(|k| {
                (usize::from(joints[k]), weights[k] / weights.iter().sum::<f32>())
            })
        };
        mesh.influences.extend(joints.into_u16().zip(weights.into_f32()).map(influence));
        let indices: Vec<usize> = match reader.read_indices() {
            Some(indices) => indices.into_u32().map(|index| first + index as usize).collect(),
            None => (first..mesh.positions.len()).collect(),
        };
        mesh.triangles.extend(indices.as_chunks::<3>().0);
        Ok(())
    }

    /// The skin's joints when the given nodes have the given rotations.
    fn joints(&self, skin: &Skin<'_>, rotations: &[(usize, Quat)]) -> Result<Vec<Joint>, String> {
        let nodes: Vec<Node<'_>> = self.document.nodes().collect();
        let mut parents = vec![None; nodes.len()];
        for node in &nodes {
            node.children().for_each(|child| parents[child.index()] = Some(node.index()));
        }
        let local = |index: usize| {
            let (translation, rest, scale) = nodes[index].transform().decomposed();
            let animated = rotations.iter().find(|&&(node, _)| node == index);
            let rotation =
                animated.map_or(Quat::from_array(rest).normalize(), |&(_, rotation)| rotation);
            Mat4::from_scale_rotation_translation(scale.into(), rotation, translation.into())
        };
        let reader = skin.reader(|buffer| self.bytes(&buffer));
        let mut inverse_binds = reader.read_inverse_bind_matrices().into_iter().flatten();
        let joint = |node: Node<'_>| {
            let upwards = std::iter::successors(Some(node.index()), |&index| parents[index]);
            let chain: Vec<usize> = upwards.take(nodes.len() + 1).collect();
            if chain.len() > nodes.len() {
                return Err(format!("node {} is its own ancestor; {REEXPORT}", node.index()));
            }
            let world = chain.iter().fold(Mat4::IDENTITY, |below, &index| local(index) * below);
            let inverse_bind = inverse_binds
                .next()
                .map_or(Mat4::IDENTITY, |columns| Mat4::from_cols_array_2d(&columns));
            let pivot = inverse_bind.inverse().transform_point3(Vec3::ZERO);
            Ok(Joint { matrix: world * inverse_bind, pivot, depth: chain.len() })
        };
        skin.joints().map(joint).collect()
    }
}
