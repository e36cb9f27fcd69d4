//! Draco and meshopt, against the same mesh stored plainly.

use antumbra_scene::Scene;
use draco_core::{
    DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, MeshEncoder, PointAttribute,
};
use glam::IVec3;
use meshoptimizer_rs::codec::{self, IndexEncoding, VertexEncoding};
use meshoptimizer_rs::{Limits, Workspace};
use serde_json::json;

use crate::builder::{Gltf, float_bytes};
use crate::folder::{assert_refused, open};
use crate::shape::triangles;

/// An octahedron.
const CORNERS: [[f32; 3]; 6] =
    [[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, -2.0, 0.0], [0.0, 0.0, 3.0], [0.0, 0.0, -3.0]];
const FACES: [[u32; 3]; 8] =
    [[0, 2, 4], [2, 1, 4], [1, 3, 4], [3, 0, 4], [2, 0, 5], [1, 2, 5], [3, 1, 5], [0, 3, 5]];

fn plain() -> Gltf {
    let mut gltf = Gltf::square();
    let indices: Vec<u8> = FACES.as_flattened().iter().flat_map(|index| index.to_le_bytes()).collect();
    let (positions, indices) = (gltf.floats(&CORNERS), gltf.accessor(&indices, 5125, 1, 24));
    gltf.with("meshes/0/primitives/0", json!({"attributes": {"POSITION": positions}, "indices": indices}))
}

/// `level` 0 lists the faces in order, and higher ones use Edgebreaker.
pub fn draco(level: i32) -> Gltf {
    let mut positions = PointAttribute::new();
    positions.init(GeometryAttributeType::Position, 3, DataType::Float32, false, CORNERS.len());
    positions.buffer_mut().write(0, &float_bytes(&CORNERS));
    let mut mesh = draco_core::Mesh::new();
    let id = mesh.add_attribute(positions);
    FACES.iter().for_each(|face| mesh.add_face(face.map(Into::into)));
    let (mut encoder, mut options, mut packed) =
        (MeshEncoder::new(), EncoderOptions::new(), EncoderBuffer::new());
    encoder.set_mesh(mesh);
    options.set_compression_level(level);
    options.set_attribute_int(id, "quantization_bits", 14);
    encoder.encode(&options, &mut packed).unwrap();

    let mut gltf = Gltf::square().without("indices");
    let extension = json!({"bufferView": gltf.view(packed.data()), "attributes": {"POSITION": id}});
    gltf.with("accessors/0", json!({"componentType": 5126, "type": "VEC3", "count": 6}))
        .with("meshes/0/primitives/0/extensions/KHR_draco_mesh_compression", extension)
        .with("extensionsRequired", ["KHR_draco_mesh_compression"])
}

/// Version 0 of the vertex codec is `EXT_meshopt_compression`'s, and 1 is `KHR_meshopt_compression`'s.
pub fn meshopt(version: u8) -> Gltf {
    let name = ["EXT_meshopt_compression", "KHR_meshopt_compression"][usize::from(version)];
    let mut workspace = Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let encoding = VertexEncoding::new(version, 2).unwrap();
    let vertices = codec::encode_vertex_buffer(&float_bytes(&CORNERS), 6, 12, encoding, &mut workspace);
    let indices = codec::encode_index_buffer(FACES.as_flattened(), IndexEncoding::DEFAULT, &mut workspace);

    let mut gltf = plain().with("extensionsRequired", [name]);
    for (view, packed, mode, count, stride) in
        [(2, vertices, "ATTRIBUTES", 6, 12), (3, indices, "TRIANGLES", 24, 4)]
    {
        let packed = packed.unwrap();
        let extension = json!({
            "buffer": 0, "byteOffset": gltf.data.len(), "byteLength": packed.len(),
            "mode": mode, "count": count, "byteStride": stride,
        });
        gltf.view(&packed);
        // The view's own buffer is a fallback, which holds nothing.
        gltf.json["bufferViews"][view] =
            json!({"buffer": 1, "byteLength": count * stride, "extensions": {name: extension}});
    }
    gltf
}

/// The faces in hundredths, in an order that keeps only their winding.
fn faces(scene: &Scene) -> Vec<[[i32; 3]; 3]> {
    let rounded =
        triangles(scene).into_iter().map(|face| face.map(|corner| (corner * 100.0).round().as_ivec3()));
    let least_turn = |[a, b, c]: [IVec3; 3]| {
        [[a, b, c], [b, c, a], [c, a, b]].map(|turn| turn.map(Into::into)).into_iter().min()
    };
    let mut faces: Vec<_> = rounded.filter_map(least_turn).collect();
    faces.sort();
    faces
}

#[test]
fn compressed_meshes_equal_the_plain_one() {
    let expected = faces(&open(plain().glb()));
    assert_eq!(expected.len(), FACES.len());
    for gltf in [draco(0), draco(7), meshopt(0), meshopt(1)] {
        assert_eq!(faces(&open(gltf.glb())), expected);
    }
}

#[test]
fn draco_triangles_are_counted_from_the_decoded_data() {
    assert_eq!(open(draco(7).with("accessors/0/count", 3000).glb()).triangles(), 8);
}

#[test]
fn damaged_streams_are_refused_by_name() {
    assert_refused(draco(7).with("bufferViews/2/byteLength", 20).glb(), "Draco data cannot be decoded");
    let packed = "bufferViews/2/extensions/EXT_meshopt_compression";
    assert_refused(meshopt(0).with(&format!("{packed}/byteLength"), 20).glb(), "meshopt data is damaged");
    assert_refused(meshopt(0).with(&format!("{packed}/count"), 1 << 30).glb(), "cannot hold");
}
