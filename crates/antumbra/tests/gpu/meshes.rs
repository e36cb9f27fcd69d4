//! The meshes of a game: skinned, interleaved, and given new buffers while their casters stay.

use antumbra::{Caster, Cutout, Indices, Light, Mesh, Settings, VertexStream};
use glam::{Mat4, Vec3};
use wgpu::{BufferUsages, VertexFormat, util::DeviceExt};

use crate::{
    rig::{self, CUBE_INDICES, Eye, Rig, cube_positions, cuboid, ground, refused},
    version,
};

const SKIN: &str = "
@group(2) @binding(0) var<uniform> joints: array<mat4x4f, 4>;

fn antumbra_deform(vertex: AntumbraVertex) -> vec3f {
    let own = vertex.joints + vertex.data;
    return ((joints[own.x] * vertex.weights.x + joints[own.y] * vertex.weights.y) * vec4(vertex.position, 1.0)).xyz;
}";

fn sunlit_ground() -> Rig {
    let mut rig = Rig::new(Settings::default().map_size(Some(512)));
    rig.add(ground());
    rig.shadows.add_light(Light::sun([0.0, -1.0, 0.0])).unwrap();
    rig
}

/// Draws a frame, and shows the ground along `z` from x = −4.5 to 4.5, with a `#` for each unit in shadow.
fn row(rig: &mut Rig, z: f32) -> String {
    rig.frame(&Eye::default(), |camera| camera);
    let points: Vec<_> = (0..10).map(|step| [step as f32 - 4.5, 0.0, z]).collect();
    let sign = |visibility| match visibility {
        0.0 => '#',
        1.0 => '.',
        _ => '?',
    };
    rig.probe(0, &points).into_iter().map(sign).collect()
}

/// The cube as a plate that spans x from −1 to 1.
fn plate(z: f32) -> Mat4 {
    cuboid([0.0, 2.0, z], [1.0, 0.1, 0.5])
}

/// Four joints, each of which moves along x.
fn joints(rig: &Rig, moves: [f32; 4]) -> (wgpu::BindGroupLayout, wgpu::BindGroup) {
    let matrices = moves.map(|x| Mat4::from_translation(Vec3::X * x));
    let buffer = rig::buffer(&rig.device, &matrices, BufferUsages::UNIFORM);
    let layout = rig.layout(&[rig::buffer_entry(0, wgpu::ShaderStages::VERTEX, Default::default())]);
    let group =
        rig.group(&layout, &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }]);
    (layout, group)
}

/// The cube's left side follows the first joint, and its right side the first by a fifth and the second by the rest.
fn skinned<'a>(rig: &Rig, positions: &'a [[f32; 3]; 8]) -> Mesh<'a> {
    let skin = positions
        .map(|[x, ..]| if x < 0.0 { [0u8, 0, 1, 0, 255, 0, 0, 0] } else { [1, 0, 0, 0, 204, 51, 0, 0] });
    let skin = rig::buffer(&rig.device, &skin, BufferUsages::VERTEX);
    rig.cube_mesh(positions)
        .vertex_shader(SKIN)
        .vertex_attribute("joints", VertexFormat::Uint16x2, VertexStream::new(&skin, 0, 8))
        .vertex_attribute("weights", VertexFormat::Unorm8x4, VertexStream::new(&skin, 4, 8))
}

#[test]
fn skinned_casters_are_posed_apart_each_within_its_own_bounds() {
    let (mut rig, positions) = (sunlit_ground(), cube_positions());
    let (layout, group) = joints(&rig, [0.0, 2.5, -33.0, -33.0]);
    let mesh = rig.shadows.add_mesh(skinned(&rig, &positions).vertex_bindings(&layout, &group)).unwrap();
    let between = |least, most| [[least, -1.0, -1.0], [most, 1.0, 1.0]];
    rig.shadows.add_caster(Caster::new(mesh, plate(0.0)).bounds(between(-3.0, 3.0))).unwrap();
    // Only its pose brings this one into view.
    let far = Caster::new(mesh, Mat4::from_translation(Vec3::X * 30.0) * plate(-2.0)).data(2);
    let id = rig.shadows.add_caster(far).unwrap();
    assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), ["....####..", ".........."]);
    rig.shadows.set_caster(id, far.bounds(between(-34.0, -25.0))).unwrap();
    assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), ["....####..", ".##......."]);

    let (_, next) = joints(&rig, [-2.0, -2.0, -27.0, -27.0]);
    rig.shadows.set_vertex_bindings(mesh, &layout, &next).unwrap();
    assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), ["..##......", ".......##."]);

    // A cut-out's streams come between the positions and the skin.
    let opacities = rig::buffer(&rig.device, &positions.map(|[x, ..]| (x + 1.0) / 2.0), BufferUsages::VERTEX);
    let cutout = Cutout::mask(0.5).vertex_opacity(VertexStream::new(&opacities, 0, 4));
    let cut = skinned(&rig, &positions).vertex_bindings(&layout, &next).cutout(cutout);
    rig.shadows.set_mesh(mesh, cut).unwrap();
    assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), ["...#......", "........#."]);
    refused(rig.shadows.set_vertex_bindings(rig.cube, &layout, &next), "set_mesh");
    refused(rig.shadows.set_caster(id, far.bounds(between(1.0, f32::NAN))), "bounds");
}

#[test]
fn interleaved_vertices_and_short_indices_cast_as_they_lie() {
    let mut rig = sunlit_ground();
    let vertices = cube_positions().map(|[x, y, z]| [f32::NAN, 9.0, x + 2.0, y, z, -9.0]);
    let stream = VertexStream::new(&rig::buffer(&rig.device, &vertices, BufferUsages::VERTEX), 8, 24);
    let (bytes, indices) = (bytemuck::cast_slice(&vertices), CUBE_INDICES.map(|index| index as u16));
    let mesh = Mesh::from_bytes(stream.clone(), bytes, 8, 24, &indices);
    // From the pool, and by a draw of its own.
    for (mesh, z) in [(mesh.clone(), 0.0), (mesh.deforming(true), -2.0)] {
        let mesh = rig.shadows.add_mesh(mesh).unwrap();
        rig.shadows.add_caster(Caster::new(mesh, plate(z))).unwrap();
        assert_eq!(row(&mut rig, z), "......##..");
    }
    for (offset, stride, cause) in [
        (0, 24, "finite"),
        (8, 0, "stride of 0"),
        (16, 24, "index 7"),
        (usize::MAX, 24, "0 positions"),
        (8, usize::MAX, "1 positions"),
    ] {
        refused(
            rig.shadows.add_mesh(Mesh::from_bytes(stream.clone(), bytes, offset, stride, &indices)),
            cause,
        );
    }
}

#[test]
fn a_mesh_takes_new_buffers_and_keeps_its_casters() {
    let (mut rig, positions) = (sunlit_ground(), cube_positions());
    let id = rig.shadows.add_mesh(rig.cube_mesh(&positions)).unwrap();
    let casters = [0.0, -2.0].map(|z| rig.shadows.add_caster(Caster::new(id, plate(z))).unwrap());
    assert_eq!(row(&mut rig, 0.0), "....##....");

    let moved = [-3.0, 2.0, 3.0].map(|by| positions.map(|[x, y, z]| [x + by, y, z]));
    let slab = rig::buffer(&rig.device, &moved, BufferUsages::VERTEX);
    let stream = |number: u64| VertexStream::new(&slab, 96 * number, 12);
    let indices = Indices::new(&rig.indices, wgpu::IndexFormat::Uint32, 0..36);
    for (mesh, expected) in [
        (Mesh::new(stream(0), &moved[0], &CUBE_INDICES), ".##......."),
        (Mesh::from_buffers(stream(1), indices.clone(), [[-4.0; 3], [4.0; 3]]), "......##.."),
        (Mesh::from_buffers(stream(2), indices, [[-4.0; 3], [4.0; 3]]), ".......##."),
        (rig.cube_mesh(&positions), "....##...."),
    ] {
        rig.shadows.set_mesh(id, mesh).unwrap();
        assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), [expected; 2]);
    }
    refused(rig.shadows.set_mesh(id, rig.cube_mesh(&positions).vertex_shader("")), "antumbra_deform");
    rig.shadows.remove_caster(casters[0]).unwrap();
    assert_eq!([0.0, -2.0].map(|z| row(&mut rig, z)), ["..........", "....##...."]);
    rig.shadows.remove_mesh(id).unwrap();
    refused(rig.shadows.set_mesh(id, rig.cube_mesh(&positions)), "mesh was removed");
}

#[test]
fn a_cut_outs_texture_is_read_through_its_uv_transform() {
    let (mut rig, positions) = (sunlit_ground(), cube_positions());
    // The left of two texels is opaque. Along x, u runs from 0 to 1 and v from 1 to 0.
    let descriptor =
        version::texture(wgpu::TextureFormat::Rgba8Unorm, [2, 1, 1], wgpu::TextureUsages::TEXTURE_BINDING);
    let texels = [0, 0, 0, 255, 0, 0, 0, 0];
    let texture = rig.device.create_texture_with_data(&rig.queue, &descriptor, Default::default(), &texels);
    let uvs = positions.map(|[x, ..]| [(1.0 + x) / 2.0, (1.0 - x) / 2.0]);
    let cutout = Cutout::mask(0.5).texture(
        &texture.create_view(&Default::default()),
        &rig.device.create_sampler(&Default::default()),
        VertexStream::new(&rig::buffer(&rig.device, &uvs, BufferUsages::VERTEX), 0, 8),
    );
    let id = rig.shadows.add_mesh(rig.cube_mesh(&positions).cutout(cutout.clone())).unwrap();
    rig.shadows.add_caster(Caster::new(id, cuboid([0.0, 2.0, 0.0], [4.0, 0.1, 1.0]))).unwrap();
    assert_eq!(row(&mut rig, 0.0), ".####.....");
    let with = |rig: &Rig, columns| rig.cube_mesh(&positions).cutout(cutout.clone().uv_transform(columns));
    for (columns, expected) in [
        ([[2.0, 0.0], [0.0, 1.0], [0.0, 0.0]], ".##......."),
        ([[1.0, 0.0], [0.0, 1.0], [-0.25, 0.0]], ".######..."),
        ([[0.0, 0.0], [1.0, 0.0], [0.0, 0.0]], ".....####."),
    ] {
        rig.shadows.set_mesh(id, with(&rig, columns)).unwrap();
        assert_eq!(row(&mut rig, 0.0), expected);
    }
    refused(rig.shadows.set_mesh(id, with(&rig, [[f32::NAN; 2]; 3])), "UV transform");
}

#[test]
fn bad_attributes_are_refused() {
    const STILL: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position; }";
    let (mut rig, positions) = (Rig::new(Settings::default()), cube_positions());
    let (plain, stream) = (rig.cube_mesh(&positions), VertexStream::new(&rig.vertices, 0, 12));
    let with = |names: &[&'static str], format| {
        let add = |mesh: Mesh<'static>, &name| mesh.vertex_attribute(name, format, stream.clone());
        names
            .iter()
            .fold(Mesh::from_buffers(stream.clone(), Indices::sequential(0..6), [[0.0; 3]; 2]), add)
            .vertex_shader(STILL)
    };
    let names = ["a", "b", "c", "d", "e", "f", "g"];
    rig.shadows.add_mesh(with(&names[..6], VertexFormat::Uint8x2)).unwrap();
    for (mesh, cause) in [
        (plain.vertex_attribute("joints", VertexFormat::Uint32, stream.clone()), "vertex_shader"),
        (with(&names, VertexFormat::Uint32), "streams of one mesh"),
        (with(&["a b"], VertexFormat::Uint32), "WGSL name"),
        (with(&["data"], VertexFormat::Uint32), "already"),
        (with(&["twice", "twice"], VertexFormat::Uint32), "twice"),
        (with(&["loop"], VertexFormat::Uint32), "loop"),
        (with(&["weights"], VertexFormat::Float32x4), "the values of `weights`"),
        (with(&["wide"], VertexFormat::Float64), "VERTEX_ATTRIBUTE_64BIT"),
    ] {
        refused(rig.shadows.add_mesh(mesh), cause);
    }
}
