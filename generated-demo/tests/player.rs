//! The demo on files that these tests make, and on real ones where they are to be had.

use base64::{Engine, prelude::BASE64_STANDARD};
use generated_demo::{
    model::Model,
    play::play_fine,
    skin::{Comparison, twisted_cylinder},
};
use glam::Quat;
use serde_json::{Value, json};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const FLOAT: u32 = 5126;

/// One channel with keys at 0 and 2 seconds.
fn gltf(interpolation: &str, component_type: u32, count: usize, values: Vec<u8>) -> Value {
    let bytes = [&0_f32.to_le_bytes()[..], &2_f32.to_le_bytes(), &values].concat();
    let uri = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&bytes));
    json!({
        "asset": {"version": "2.0"},
        "nodes": [{}],
        "buffers": [{"byteLength": bytes.len(), "uri": uri}],
        "bufferViews": [{"buffer": 0, "byteLength": 8}, {"buffer": 0, "byteOffset": 8, "byteLength": values.len()}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "count": 2, "type": "SCALAR", "min": [0], "max": [2]},
            {"bufferView": 1, "componentType": component_type, "normalized": component_type != FLOAT, "count": count, "type": "VEC4"},
        ],
        "animations": [{
            "samplers": [{"input": 0, "output": 1, "interpolation": interpolation}],
            "channels": [{"sampler": 0, "target": {"node": 0, "path": "rotation"}}],
        }],
    })
}

fn with_floats(interpolation: &str, values: &[[f32; 4]]) -> Value {
    gltf(
        interpolation,
        FLOAT,
        values.len(),
        values.as_flattened().iter().flat_map(|part| part.to_le_bytes()).collect(),
    )
}

fn half_turn(interpolation: &str) -> Value {
    with_floats(interpolation, &[[0.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]])
}

fn saved(contents: impl AsRef<[u8]>) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.gltf");
    fs::write(&path, contents).unwrap();
    (folder, path)
}

#[track_caller]
fn assert_plays(document: &Value, time: f32, expected: Quat) {
    let (_folder, path) = saved(format!("\u{FEFF}{document}"));
    let rotation =
        play_fine(&Model::read(&path).unwrap().clips().unwrap()[0], &[time]).unwrap()[0][0];
    assert!(rotation.abs_diff_eq(expected, 1e-6), "{rotation} is not {expected}");
}

/// Whether it succeeded, and all that it printed.
fn demo(file: Option<&Path>) -> (bool, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_generated-demo")).args(file).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn every_interpolation_and_key_type_gives_the_right_rotation() {
    let eighth = Quat::from_rotation_y(45_f32.to_radians());
    assert_plays(&half_turn("LINEAR"), 0.5, eighth);
    assert_plays(&half_turn("STEP"), 1.9, Quat::IDENTITY);
    let shorts = |values: [i32; 8]| {
        values.into_iter().flat_map(|value| (value as u16).to_le_bytes()).collect()
    };
    for (component_type, bytes, expected) in [
        (5120, vec![0, 0, 0, 127, 0, -128_i8 as u8, 0, 0], eighth.inverse()),
        (5121, vec![0, 0, 0, 255, 0, 255, 0, 0], eighth),
        (5122, shorts([0, 0, 0, 32767, 0, -32767, 0, 0]), eighth.inverse()),
        (5123, shorts([0, 0, 0, 65535, 0, 65535, 0, 0]), eighth),
    ] {
        assert_plays(&gltf("LINEAR", component_type, 2, bytes), 0.5, expected);
    }
    // Halfway, each key weighs ½, and the tangents ±⅛ of the two seconds between the keys.
    let (unused, out, into) = ([9.0; 4], [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 2.0, 0.0]);
    let cubic = with_floats(
        "CUBICSPLINE",
        &[unused, [0.0, 0.0, 0.0, 1.0], out, into, [0.0, 1.0, 0.0, 0.0], unused],
    );
    assert_plays(&cubic, 1.0, Quat::from_xyzw(0.25, 0.5, -0.5, 0.5).normalize());
}

#[test]
fn bad_files_get_a_message_and_no_panic() {
    let with = |pointer: &str, value: Value| {
        let mut document = half_turn("LINEAR");
        *document.pointer_mut(pointer).unwrap() = value;
        document.to_string()
    };
    for (contents, cause) in [
        (String::new(), "not a valid glTF"),
        ("glTF\x02\0\0\0\x01\0\0\0".to_owned(), "export the model again"),
        (with("/animations", json!([])), "no rotation channels"),
        (with("/animations/0/channels/0/target/node", json!(9)), "export the model again"),
        (with("/buffers/0/uri", json!("lost%20file.bin")), "lost file.bin"),
        (with("/buffers/0/byteLength", json!(999)), "truncated"),
        (with("/accessors/1/count", json!(1)), "need 2 values"),
        (with("/accessors/1/count", json!(0)), "has 0 elements"),
        (with("/accessors/1/count", json!(50)), "outside their buffer"),
        (with("/accessors/1/type", json!("VEC3")), "not Vec4"),
        (with_floats("LINEAR", &[[0.5; 4], [0.0; 4]]).to_string(), "quaternion 1 has length 0"),
    ] {
        let (_folder, path) = saved(contents);
        let (succeeded, message) = demo(Some(&path));
        assert!(
            !succeeded && message.contains("model.gltf") && message.contains(cause),
            "{cause}: {message}"
        );
        assert!(!message.contains("panicked"), "{message}");
    }
    assert!(demo(Some(Path::new("absent.glb"))).1.contains("absent.glb: cannot read"));
}

#[test]
fn the_built_in_rig_plays_within_its_bounds() {
    let (succeeded, report) = demo(None);
    assert!(succeeded && report.contains("64 LINEAR") && report.contains("glam slerp"), "{report}");
}

#[test]
fn real_files_play_within_their_bounds() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    for name in [
        "Fox.glb",
        "RobotExpressive.glb",
        "InterpolationTest.gltf",
        "SimpleSkin.gltf",
        "BoxAnimated.glb",
        "RiggedSimple.glb",
    ] {
        if !folder.join(name).exists() {
            slerp_oracle::skip("playing a sample model", &format!("../shared/data/{name}"));
            continue;
        }
        let (succeeded, report) = demo(Some(&folder.join(name)));
        assert!(succeeded, "{report}");
    }
}

#[test]
fn slerp_keeps_a_twisted_cylinder_round() {
    let cylinder = twisted_cylinder();
    for ((skinned, rest), influences) in
        cylinder.skin_by_slerp().iter().zip(&cylinder.mesh.positions).zip(&cylinder.mesh.influences)
    {
        let twist = Quat::from_rotation_z(influences[1].1 * 170_f32.to_radians());
        assert!(skinned.abs_diff_eq(twist * *rest, 4e-6), "{skinned}");
    }
    // Blending linearly at weight w leaves 1 − 2w(1 − w)(1 − cos 170°) of the cross-section, whose
    // mean over the blended five eighths of the length makes 58.6% of the volume. Flat faces cut
    // the corners of both.
    let [linear, slerp] = Comparison::new(&cylinder).volumes();
    assert!((linear - 0.586).abs() < 0.02 && (slerp - 1.0).abs() < 0.02, "{linear}, {slerp}");
}
