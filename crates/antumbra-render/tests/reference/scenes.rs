//! Small scenes, built from boxes, quads and balls.

use std::f32::consts::{PI, TAU};

use antumbra_scene::{Camera, Instance, Light, LightKind, Material, Mesh, Scene};
use glam::{Mat4, Vec3};

use crate::is_swiftshader;

pub fn sun(direction: [f32; 3]) -> Light {
    let direction = Vec3::from(direction).normalize();
    Light {
        name: String::new(),
        kind: LightKind::Sun,
        position: Vec3::ZERO,
        direction,
        color: Vec3::ONE,
        intensity: 1.0,
        range: None,
        size: 0.0,
    }
}

pub fn lamp(position: [f32; 3]) -> Light {
    Light { kind: LightKind::Point, position: position.into(), intensity: 20.0, ..sun([0.0, -1.0, 0.0]) }
}

/// Aimed at the origin.
pub fn spot(position: [f32; 3], degrees: f32) -> Light {
    let kind = LightKind::Spot { inner_angle: 0.0, outer_angle: degrees.to_radians() };
    Light { kind, direction: -Vec3::from(position).normalize(), ..lamp(position) }
}

pub fn each_kind() -> [Light; 3] {
    [sun([0.6, -0.7, 0.3]), lamp([-0.5, 3.0, -0.5]), spot([-4.0, 6.0, -2.0], 40.0)]
}

pub fn camera(eye: [f32; 3], target: [f32; 3]) -> Camera {
    Camera::looking_at(eye.into(), target.into(), 0.8)
}

/// Nothing but a light and a camera.
pub fn void(light: Light, camera: Camera) -> Scene {
    Scene {
        materials: vec![Material::default()],
        lights: vec![light],
        cameras: vec![camera],
        ..Scene::default()
    }
}

/// As [`void`], with a square ground that reaches `half_size` from the origin.
pub fn on_ground(light: Light, camera: Camera, half_size: f32) -> Scene {
    let mut scene = void(light, camera);
    add(&mut scene, quad(), placed([0.0; 3], [half_size; 3]));
    scene
}

pub fn add(scene: &mut Scene, mesh: Mesh, world_from_object: Mat4) {
    scene.instances.push(Instance {
        mesh: scene.meshes.len(),
        world_from_object,
        node: scene.instances.len(),
        ..Instance::default()
    });
    scene.meshes.push(mesh);
}

/// A [`quad`] for a ground that reaches the horizon. SwiftShader interpolates between corners snapped to 1/16 of a pixel,
/// which slides such a ground by pixels before any shadow is looked up. So there it has small triangles near its middle.
pub fn wide_ground() -> Mesh {
    if is_swiftshader() { graded_quad() } else { quad() }
}

/// As [`quad`], in cells that halve toward the middle.
fn graded_quad() -> Mesh {
    let halves = (0..14).map(|step| 0.5f32.powi(step));
    let lines: Vec<_> = halves.clone().map(|line| -line).chain(halves.rev()).collect();
    let side = lines.len() as u32;
    let positions: Vec<_> = lines.iter().flat_map(|&z| lines.iter().map(move |&x| [x, 0.0, z])).collect();
    let cells = (0..side * (side - 1)).filter(|corner| corner % side < side - 1);
    let triangles =
        cells.flat_map(|at| [[at, at + side, at + 1], [at + 1, at + side, at + side + 1]]).collect();
    Mesh { normals: vec![[0.0, 1.0, 0.0]; positions.len()], positions, triangles, ..Mesh::default() }
}

/// From −1 to 1 in x and z, facing up.
pub fn quad() -> Mesh {
    Mesh {
        positions: vec![[-1.0, 0.0, -1.0], [1.0, 0.0, -1.0], [-1.0, 0.0, 1.0], [1.0, 0.0, 1.0]],
        normals: vec![[0.0, 1.0, 0.0]; 4],
        uvs: vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]],
        triangles: vec![[0, 2, 1], [1, 2, 3]],
        ..Mesh::default()
    }
}

/// As [`quad`], in `cells` × `cells` uneven cells whose corners are raised by `height`.
pub fn sheet(cells: u32, height: fn(f32, f32) -> f32) -> Mesh {
    let side = cells + 1;
    let point = |index: u32| {
        let [x, z] = [index % side, index / side].map(|step| 2.0 * step as f32 / cells as f32 - 1.0);
        [x + 0.4 * (index as f32).sin() / cells as f32, height(x, z), z]
    };
    let corners = (0..side * cells).filter(|corner| corner % side < cells);
    Mesh {
        positions: (0..side * side).map(point).collect(),
        normals: vec![[0.0, 1.0, 0.0]; (side * side) as usize],
        triangles: corners
            .flat_map(|at| [[at, at + side, at + 1], [at + 1, at + side, at + side + 1]])
            .collect(),
        ..Mesh::default()
    }
}

pub fn cube() -> Mesh {
    let mut mesh = Mesh::default();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        let turned = |mut vector: [f32; 3]| {
            vector.rotate_right(axis);
            vector
        };
        mesh.triangles.extend(
            quad().triangles.iter().map(|triangle| triangle.map(|index| index + mesh.positions.len() as u32)),
        );
        mesh.positions.extend(quad().positions.iter().map(|&[x, _, z]| turned([x, side, z])));
        mesh.normals.extend([turned([0.0, side, 0.0]); 4]);
    }
    mesh
}

/// A smooth-shaded unit sphere with `around` sides.
pub fn ball(around: u32) -> Mesh {
    let point = |index: u32| {
        let (down, turn) = (
            PI * (index / around) as f32 / (around / 2) as f32,
            TAU * (index % around) as f32 / around as f32,
        );
        [down.sin().max(0.0) * turn.cos(), down.cos(), down.sin().max(0.0) * turn.sin()]
    };
    let positions: Vec<_> = (0..around * (around / 2 + 1)).map(point).collect();
    let cell = |index: u32| {
        let next = index / around * around + (index + 1) % around;
        [[index, next, index + around], [next, next + around, index + around]]
    };
    Mesh {
        normals: positions.clone(),
        positions,
        triangles: (0..around * around / 2).flat_map(cell).collect(),
        ..Mesh::default()
    }
}

pub fn placed(center: [f32; 3], half_size: [f32; 3]) -> Mat4 {
    Mat4::from_translation(center.into()) * Mat4::from_scale(half_size.into())
}

/// A ground with a box, a ball, a mirrored and tilted sheet, and a row of posts.
pub fn yard(light: Light) -> Scene {
    let mut scene = on_ground(light, camera([1.0, 4.0, 8.0], [0.0, 0.3, 0.0]), 15.0);
    add(&mut scene, cube(), Mat4::from_rotation_y(0.4) * placed([-2.0, 0.7, 0.5], [0.7; 3]));
    add(&mut scene, ball(24), placed([1.2, 0.9, 1.2], [0.8; 3]));
    add(&mut scene, quad(), Mat4::from_rotation_z(0.2) * placed([1.5, 1.3, -1.5], [-0.9, 1.0, 0.7]));
    for post in 0..5 {
        add(&mut scene, cube(), placed([post as f32 - 2.5, 0.6, 3.0], [0.08, 0.6, 0.08]));
    }
    scene
}

/// The inside of a box, 4 units wide and deep, with a table, a ball and a shelf on the far wall.
pub fn room(light: Light) -> Scene {
    let mut scene = void(light, camera([1.2, 1.5, 1.8], [-0.3, 0.9, -2.0]));
    let normals = cube().normals.iter().map(|normal| normal.map(|along| -along)).collect();
    add(&mut scene, Mesh { normals, ..cube() }, placed([0.0, 1.3, 0.0], [2.0, 1.3, 2.0]));
    add(&mut scene, cube(), placed([-0.6, 0.7, -0.8], [0.6, 0.03, 0.4]));
    for [x, z] in [[-1.1, -1.1], [-0.1, -1.1], [-1.1, -0.5], [-0.1, -0.5]] {
        add(&mut scene, cube(), placed([x, 0.34, z], [0.03, 0.34, 0.03]));
    }
    add(&mut scene, ball(24), placed([0.8, 0.3, -1.2], [0.3; 3]));
    add(&mut scene, cube(), placed([-0.8, 1.4, -1.85], [0.5, 0.02, 0.15]));
    scene
}

/// The same picture in other units, somewhere else.
pub fn moved(mut scene: Scene, scale: f32, offset: Vec3) -> Scene {
    let transform = Mat4::from_translation(offset) * Mat4::from_scale(Vec3::splat(scale));
    scene
        .instances
        .iter_mut()
        .for_each(|instance| instance.world_from_object = transform * instance.world_from_object);
    scene.lights.iter_mut().for_each(|light| light.position = transform.transform_point3(light.position));
    for camera in &mut scene.cameras {
        camera.world_from_view.w_axis = transform * camera.world_from_view.w_axis;
        camera.near *= scale;
    }
    scene
}
