//! What the classic biases promise by default: no acne up to 80° from the normal, at any scale. A constant
//! one promises that only as far from a lamp as the camera is.

use antumbra::{Bias, Filter, Projection, Settings};
use antumbra_scene::{Light, LightKind, Mesh};
use glam::{Mat4, Vec3};

use crate::{Case, renderer, scenes::*, shot, truth};

/// Each classic bias with its default amount.
fn defaults(base: Settings) -> impl Iterator<Item = (String, Settings)> {
    let drawn = base.bias(Bias::World(None)).bias_while_drawing(true);
    let classic = Bias::ALL.iter().filter(|bias| !matches!(bias, Bias::Auto | Bias::None));
    classic.map(move |&bias| (bias.to_string(), base.bias(bias))).chain([("world, drawn".into(), drawn)])
}

fn plain_maps(filter: Filter, size: u32) -> Settings {
    Settings::default().projection(Projection::Uniform).filter(filter).map_size(Some(size))
}

#[test]
fn every_default_bias_removes_the_acne_at_any_scale() {
    let base = plain_maps(Filter::Bilinear, 1024);
    for (light, scale) in each_kind().into_iter().zip([0.001, 1000.0, 1.0]) {
        let mut scene = moved(yard(light), scale, Vec3::ZERO);
        let whole = Case::new(scene.clone());
        let (eye, light) = (scene.cameras[0].world_from_view.w_axis.truncate(), &mut scene.lights[0]);
        light.range = (light.kind != LightKind::Sun).then(|| eye.distance(light.position));
        let out_to_the_camera = Case::new(scene);

        assert!(out_to_the_camera.measure(base.bias(Bias::None)).acne > 20.0);
        for (name, settings) in defaults(base) {
            let case = if name == "constant" { &out_to_the_camera } else { &whole };
            let measures = case.measure_and_hold(format_args!("{name} at {scale}"), settings);
            // A rasteriser that snaps corners coarsely can move one pixel's rebuilt position under its surface.
            assert!(
                measures.error < case.one_ray && measures.acne < 0.005 && measures.leak == 0.0,
                "{name} at {scale}: {measures:?}"
            );
        }
    }
}

/// A [`quad`] of `cells` squares on a side.
fn tiled_quad(cells: u32) -> Mesh {
    let side = cells + 1;
    let along = |step: u32| 2.0 * step as f32 / cells as f32 - 1.0;
    let positions: Vec<_> =
        (0..side * side).map(|index| [along(index % side), 0.0, along(index / side)]).collect();
    let corners = (0..cells * cells).map(|cell| cell / cells * side + cell % cells);
    let triangles =
        corners.flat_map(|at| [[at, at + side, at + 1], [at + 1, at + side, at + side + 1]]).collect();
    Mesh { normals: vec![[0.0, 1.0, 0.0]; positions.len()], positions, triangles, ..Mesh::default() }
}

#[test]
fn every_default_bias_clears_a_plane_lit_at_up_to_80_degrees() {
    // The lamp's range ends where its light is that steep. The plane is tilted against the cube's axes, so that
    // its slope runs every way across the texels, along their diagonals too.
    let tilt = Mat4::from_rotation_x(0.7) * Mat4::from_rotation_z(0.6);
    let light =
        Light { range: Some(1.0 / 80f32.to_radians().cos()), ..lamp(tilt.transform_point3(Vec3::Y).into()) };
    let mut scene = void(light, camera([0.0, 14.0, 0.1], [0.0; 3]));
    scene.cameras[0].world_from_view = tilt * scene.cameras[0].world_from_view;
    // A bias that is drawn in is worked out at the corners, so it holds only for triangles smaller than a map.
    add(&mut scene, tiled_quad(32), tilt * placed([0.0; 3], [8.0; 3]));
    let truth = truth(&scene);
    let mut renderer = renderer(&scene, Settings::default());
    let mut measure = |settings: Settings| {
        renderer.set_shading(settings.into());
        truth.measure(&renderer.visibility(&scene, &shot(&scene)).unwrap())
    };
    assert!(measure(plain_maps(Filter::Nearest, 512).bias(Bias::None)).acne > 20.0);
    for filter in [Filter::Nearest, Filter::Pcf16] {
        for (name, settings) in defaults(plain_maps(filter, 512)) {
            let measures = measure(settings);
            assert!(measures.error < 0.001, "{name} with {filter}: {measures:?}");
        }
    }
}
