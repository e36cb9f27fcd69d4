//! What reaches a caster's vertices besides their positions: its number, and their opacities.

use antumbra::{Caster, Cutout, Light, Settings, VertexStream};

use crate::rig::{self, Eye, Rig, cube_positions, cuboid, ground, largest_difference};

fn sunlit_ground() -> Rig {
    let mut rig = Rig::new(Settings::default().map_size(Some(512)));
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    rig
}

/// Draws a frame, and reads the ground at each x.
fn along_x(rig: &mut Rig, places: &[f32]) -> Vec<f32> {
    rig.frame(&Eye::default(), |camera| camera);
    rig.probe(0, &places.iter().map(|&x| [x, 0.0, 0.0]).collect::<Vec<_>>())
}

#[test]
fn each_caster_gives_its_own_data_to_the_vertex_shader() {
    // The highest byte and the lowest both count, so all 32 bits must arrive as they were given.
    let shader = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f {
        return vertex.position + vec3(4.0 * (f32(vertex.data & 0xffu) - f32(vertex.data >> 31u)), 0.0, 0.0);
    }";
    let mut rig = sunlit_ground();
    let positions = cube_positions();
    let mesh = rig.cube_mesh(&positions).vertex_shader(shader).bounds([[-5.0, -1.0, -1.0], [9.0, 1.0, 1.0]]);
    let caster = Caster::new(rig.shadows.add_mesh(mesh).unwrap(), cuboid([0.0, 2.0, 0.0], [0.5, 0.1, 0.5]));
    let places = [-2.0, 0.0, 2.0, 4.0];

    let first = rig.shadows.add_caster(caster).unwrap();
    assert_eq!(along_x(&mut rig, &places), [1.0, 0.0, 1.0, 1.0], "the default is 0");
    rig.shadows.add_caster(caster.data(2)).unwrap();
    assert_eq!(along_x(&mut rig, &places), [1.0, 0.0, 1.0, 0.0]);
    rig.shadows.set_caster(first, caster.data(0x8000_0000)).unwrap();
    assert_eq!(along_x(&mut rig, &places), [0.0, 1.0, 1.0, 0.0]);
    rig.shadows.set_caster(first, caster.data(0x8000_0002)).unwrap();
    assert_eq!(along_x(&mut rig, &places), [1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn vertex_opacity_is_interpolated_and_multiplies_the_meshs_own() {
    let mut rig = sunlit_ground();
    // Opacity climbs from 0 at x = -4 to 1 at x = 4, and lies between two floats that are not part of it.
    let interleaved = cube_positions().map(|[x, ..]| [9.0, (x + 1.0) / 2.0, -9.0]);
    let opacities =
        VertexStream::new(&rig::buffer(&rig.device, &interleaved, wgpu::BufferUsages::VERTEX), 4, 12);
    let places = [-3.0, -1.0, 1.0, 3.0];
    for (cutout, expected) in [
        (Cutout::mask(0.25), [1.0, 0.0, 0.0, 0.0]),
        (Cutout::mask(0.5), [1.0, 1.0, 0.0, 0.0]),
        (Cutout::mask(0.375).opacity(0.5), [1.0, 1.0, 1.0, 0.0]),
        (Cutout::blend(), [0.875, 0.625, 0.375, 0.125]),
    ] {
        let cutout = cutout.vertex_opacity(opacities.clone());
        let mesh = rig.shadows.add_mesh(rig.cube_mesh(&cube_positions()).cutout(cutout)).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, cuboid([0.0, 2.0, 0.0], [4.0, 0.1, 1.0]))).unwrap();
        let seen = along_x(&mut rig, &places);
        assert!(largest_difference(&seen, &expected) < 0.1, "{seen:?} for {expected:?}");
        rig.shadows.remove_mesh(mesh).unwrap();
    }
}
