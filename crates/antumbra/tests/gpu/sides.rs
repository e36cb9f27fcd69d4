//! Meshes of which only the side that faces the light casts.

use antumbra::{Caster, Cutout, Filter, Indices, Light, Mesh, Projection, Settings, VertexStream};
use glam::Mat4;
use wgpu::BufferUsages;

use crate::rig::{self, Eye, Rig, cuboid, ground};

/// A square that faces up.
const CORNERS: [[f32; 3]; 4] = [[-1.0, 0.0, -1.0], [-1.0, 0.0, 1.0], [1.0, 0.0, 1.0], [1.0, 0.0, -1.0]];
const INDICES: [u32; 6] = [0, 1, 2, 0, 2, 3];

/// Squares that face up, face up mirrored, face down, and face down mirrored.
fn squares() -> [Mat4; 4] {
    [(-3.0, [0.6, 1.0]), (-1.0, [-0.6, 1.0]), (1.0, [0.6, -1.0]), (3.0, [-0.6, -1.0])]
        .map(|(x, [width, up])| cuboid([x, 0.5, 0.0], [width, up, 0.6]))
}

#[test]
fn a_one_sided_mesh_of_any_kind_casts_only_where_it_faces_the_light() {
    let base = Settings::default().map_size(Some(256));
    let down = Light::sun([0.0, -1.0, 0.0]);
    for (settings, light) in [
        (base, down),
        (base, Light::point([0.0, 9.0, 0.0])),
        (base.filter(Filter::Exact), down),
        (base.filter(Filter::Silhouette).projection(Projection::Uniform), down),
        (base.projection(Projection::Psm), down),
    ] {
        let mut rig = Rig::new(settings);
        rig.add(ground());
        rig.shadows.add_light(light).unwrap();
        let stream = VertexStream::new(&rig::buffer(&rig.device, &CORNERS, BufferUsages::VERTEX), 0, 12);
        let pooled = Mesh::new(stream.clone(), &CORNERS, &INDICES);
        let indices = rig::buffer(&rig.device, &INDICES, BufferUsages::INDEX);
        let indices = Indices::new(&indices, wgpu::IndexFormat::Uint32, 0..6);
        let id = rig.shadows.add_mesh(pooled.clone()).unwrap();
        squares().into_iter().for_each(|square| _ = rig.shadows.add_caster(Caster::new(id, square)).unwrap());
        for (kind, mesh) in [
            ("pooled", pooled.clone()),
            ("in buffers", Mesh::from_buffers(stream, indices, [CORNERS[0], CORNERS[2]])),
            ("cut out", pooled.cutout(Cutout::mask(0.5))),
        ] {
            for (is_one_sided, expected) in [(false, [0.0; 4]), (true, [0.0, 0.0, 1.0, 1.0])] {
                rig.shadows.set_mesh(id, mesh.clone().one_sided(is_one_sided)).unwrap();
                rig.frame(&Eye::default(), |camera| camera);
                // One point under each triangle.
                for z in [-0.3, 0.3] {
                    let points = [-3.1, -1.0, 1.0, 3.1].map(|x| [x, 0.0, z]);
                    assert_eq!(rig.probe(0, &points), expected, "{kind}, {light:?}, {settings:?}");
                }
            }
        }
    }
}
