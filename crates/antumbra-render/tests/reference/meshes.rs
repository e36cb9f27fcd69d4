//! What the renderer tells the library about a mesh's vertices.

use antumbra::Settings;
use antumbra_scene::{AlphaMode, Material, Mesh};
use glam::Mat4;

use crate::{Case, hold, measure, renderer, scenes::*, shot, truth};

#[test]
fn a_mesh_that_deforms_off_screen_moves_its_shadow() {
    // Its instance and the camera stay still, and a lamp's maps are cached.
    let mut scene = void(lamp([0.0, 40.0, 0.0]), camera([1.0, 4.0, 8.0], [0.0; 3]));
    add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
    add(&mut scene, Mesh { deforms: true, ..quad() }, Mat4::from_translation([0.0, 20.0, 0.0].into()));
    let mut renderer = renderer(&scene, Settings::default());
    // At rest; folded within the same bounds; and moved out of them.
    let poses: [fn([f32; 3]) -> [f32; 3]; 3] =
        [|point| point, |[x, y, z]| [if z < 0.0 { -1.0 } else { x }, y, z], |[x, y, z]| [x + 2.0, y, z]];
    for (step, pose) in poses.into_iter().enumerate() {
        scene.meshes[1].positions = quad().positions.into_iter().map(pose).collect();
        renderer.pose(&scene).unwrap();
        let truth = truth(&scene);
        let measures = truth.measure(&renderer.visibility(&scene, &shot(&scene)).unwrap());
        assert!(
            truth.measure(&vec![1.0; truth.visibility.len()]).error > 2.0,
            "pose {step} casts too little"
        );
        hold(format_args!("pose {step}"), measures.error);
        assert!(measures.error < 0.3 && measures.leak + measures.acne == 0.0, "pose {step}: {measures:?}");
    }
}

#[test]
fn the_alpha_of_vertex_colours_cuts_a_shadow() {
    let mut scene = void(sun([0.0, -1.0, 0.1]), camera([1.0, 4.0, 8.0], [0.0; 3]));
    scene.materials.push(Material { alpha: AlphaMode::Mask(0.5), ..Material::default() });
    add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
    // The colour runs against the alpha, so that reading the wrong channel cuts the other side.
    let colors = [0.0, 0.8, 0.3, 1.0].map(|alpha| [1.0 - alpha, 1.0 - alpha, 1.0 - alpha, alpha]).into();
    add(&mut scene, Mesh { material: 1, colors, ..quad() }, placed([0.0, 10.0, 0.0], [2.5; 3]));
    Case::new(scene).check("the default", Settings::default(), 1.2);
}

#[test]
fn simplified_hills_do_not_shadow_the_true_ones_in_a_low_sun() {
    let hills =
        sheet(200, |x, z| 0.1 * (5.0 * x).sin() * (4.0 * z).cos() + 0.02 * (17.0 * x + 13.0 * z).sin());
    let mut scene = void(sun([1.0, -0.25, 0.3]), camera([0.0, 0.9, 1.6], [0.0; 3]));
    add(&mut scene, hills, Mat4::IDENTITY);
    let (truth, settings) = (truth(&scene), Settings::default());
    let [simple, full] =
        [true, false].map(|simplifies| measure(&scene, &truth, settings.simplify(simplifies)));
    assert!(simple.error < 1.1 * full.error && simple.acne <= full.acne + 0.05, "{simple:?} and {full:?}");
    assert_ne!(simple.error, full.error, "nothing was simplified");
}
