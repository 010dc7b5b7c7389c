//! The ways to ask for an accuracy.

use slerp_gen_macro::fast_slerp;

fast_slerp!();
fast_slerp!(float = f64, name = double);
fast_slerp!(max_error = 1e-6, name = spelt_out);
fast_slerp!(max_error = 1e-3, name = coarse);
fast_slerp!(max_error = 1e-5, name = medium);
fast_slerp!(max_rotation_error = 0.01deg, name = degrees);
fast_slerp!(max_rotation_error = 1_745e-7rad, name = radians);
fast_slerp!(max_rotation_error = "0.01°", name = quoted);
fast_slerp!(max_rotation_error = 1 deg, name = whole);

#[test]
fn no_table_means_one_millionth() {
    let (a, b) = ([0.0, 0.6, 0.0, 0.8], [0.5; 4]);
    assert_eq!((slerp::MAX_ERROR, slerp(a, b, 0.3)), (spelt_out::MAX_ERROR, spelt_out(a, b, 0.3)));
    assert!((3e-7..=1e-6_f64).contains(&double::MAX_ERROR));
}

#[test]
fn a_rotation_error_picks_the_cheapest_table_that_keeps_it() {
    let asked = 0.01_f32.to_radians();
    assert!((degrees::MAX_ROTATION_ERROR..coarse::MAX_ROTATION_ERROR).contains(&asked));
    const { assert!(degrees::MAX_ERROR > 2e-5) };
    assert_eq!([radians::MAX_ERROR, quoted::MAX_ERROR], [degrees::MAX_ERROR; 2]);
    assert_eq!(whole::MAX_ERROR, coarse::MAX_ERROR);
}

/// These are the finest accuracies that release 0.1 accepted, with tighter tables than today's.
#[test]
fn a_workspace_accepts_what_it_once_accepted() {
    use slerp_gen_macro::Pose;
    assert!(slerp_gen_macro::Workspace::<medium::Table>::new(1.0, 6.65e-4).is_ok());
    let workspace = coarse::Workspace::new(1.0, 3.62e-3).unwrap();
    // A rotation that is half a turn wide has the table's worst errors.
    let poses = [[0.0, 0.0, 0.0, 1.0], [0.0, 0.999_95, 0.0, 0.01]]
        .map(|rotation| Pose { rotation, translation: [0.0; 3] });
    let motion: coarse::Motion<[f32; 4], 2> = workspace.motion(poses).unwrap();
    for t in (0..=20_u8).map(|k| f32::from(k) / 20.0) {
        assert!((motion.at(t).rotation[1] - (t * 0.01_f32.acos()).sin()).abs() <= 1.034e-4, "{t}");
    }
}
