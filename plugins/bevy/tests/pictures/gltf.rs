//! Writes a scene to a glTF file, so that Bevy's own loader makes its entities.

use std::path::PathBuf;

use bevy::prelude::*;
use serde_json::{Value, json};

#[derive(Default)]
pub struct Gltf {
    nodes: Vec<Value>,
    meshes: Vec<Value>,
    materials: Vec<Value>,
    lights: Vec<Value>,
    accessors: Vec<Value>,
    views: Vec<Value>,
    bytes: Vec<u8>,
}

/// A one-sided white material, as glTF has it.
pub fn matte() -> Value {
    json!({ "pbrMetallicRoughness": { "metallicFactor": 0 } })
}

pub fn sun() -> (Value, Transform) {
    (
        json!({ "type": "directional", "intensity": 3000 }),
        Transform::default().looking_to(Vec3::new(0.6, -0.7, 0.3), Vec3::Y),
    )
}

pub fn point(place: Vec3) -> (Value, Transform) {
    (json!({ "type": "point", "intensity": 40_000, "range": 60 }), Transform::from_translation(place))
}

pub fn spot() -> (Value, Transform) {
    let cone = json!({ "innerConeAngle": 0.69, "outerConeAngle": 0.7 });
    let light = json!({ "type": "spot", "intensity": 150_000, "range": 60, "spot": cone });
    (light, Transform::from_xyz(-4.0, 6.0, -2.0).looking_at(Vec3::ZERO, Vec3::Y))
}

impl Gltf {
    /// The nodes `camera` and `light`.
    pub fn new(camera: Transform, (light, place): (Value, Transform)) -> Self {
        let mut file = Self { lights: vec![light], ..default() };
        file.add_node("camera", camera, json!({ "camera": 0 }));
        file.add_node("light", place, json!({ "extensions": { "KHR_lights_punctual": { "light": 0 } } }));
        file
    }

    /// What [`Stage::new`](crate::stage::Stage::new) has.
    pub fn yard(light: (Value, Transform)) -> Self {
        let mut file = Self::new(crate::stage::eye(), light);
        for (number, (mesh, place)) in crate::stage::yard().into_iter().enumerate() {
            file.add(if number == 0 { "ground" } else { "prop" }, mesh, place, matte());
        }
        file
    }

    pub fn add(&mut self, name: &str, mesh: impl Into<Mesh>, place: Transform, material: Value) {
        let mesh = mesh.into();
        let positions = mesh
            .attribute(Mesh::ATTRIBUTE_POSITION)
            .unwrap()
            .as_float3()
            .unwrap()
            .iter()
            .map(|&at| Vec3::from(at));
        let ends = [Vec3::min, Vec3::max].map(|end| positions.clone().reduce(end).unwrap().to_array());
        let attributes = [
            (Mesh::ATTRIBUTE_POSITION, "VEC3"),
            (Mesh::ATTRIBUTE_NORMAL, "VEC3"),
            (Mesh::ATTRIBUTE_UV_0, "VEC2"),
        ];
        let [position, normal, uv] = attributes.map(|(attribute, shape)| {
            self.add_accessor(
                mesh.attribute(attribute).unwrap().get_bytes(),
                mesh.count_vertices(),
                shape,
                5126,
            )
        });
        [self.accessors[position]["min"], self.accessors[position]["max"]] = ends.map(|end| json!(end));
        let indices: Vec<_> = mesh.indices().unwrap().iter().map(|index| index as u32).collect();
        let indices = self.add_accessor(bytemuck::cast_slice(&indices), indices.len(), "SCALAR", 5125);
        let attributes = json!({ "POSITION": position, "NORMAL": normal, "TEXCOORD_0": uv });
        let primitive =
            json!({ "attributes": attributes, "indices": indices, "material": self.materials.len() });
        self.add_node(name, place, json!({ "mesh": self.meshes.len() }));
        self.meshes.push(json!({ "primitives": [primitive] }));
        self.materials.push(material);
    }

    fn add_node(&mut self, name: &str, place: Transform, mut node: Value) {
        node["name"] = name.into();
        node["translation"] = json!(place.translation.to_array());
        node["rotation"] = json!(place.rotation.to_array());
        node["scale"] = json!(place.scale.to_array());
        self.nodes.push(node);
    }

    fn add_accessor(&mut self, bytes: &[u8], count: usize, shape: &str, component: u32) -> usize {
        self.accessors.push(json!({ "bufferView": self.views.len(), "count": count, "type": shape, "componentType": component }));
        self.views.push(json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() }));
        self.bytes.extend(bytes);
        self.accessors.len() - 1
    }

    /// As a GLB, named for the test.
    pub fn write(&self) -> PathBuf {
        let document = json!({
            "asset": { "version": "2.0" },
            "extensionsUsed": ["KHR_lights_punctual", "KHR_materials_unlit"],
            "extensions": { "KHR_lights_punctual": { "lights": self.lights } },
            "scenes": [{ "nodes": Vec::from_iter(0..self.nodes.len()) }],
            "cameras": [{ "type": "perspective", "perspective": { "yfov": std::f32::consts::FRAC_PI_4, "znear": 0.1, "zfar": 1e5 } }],
            "buffers": [{ "byteLength": self.bytes.len() }],
            "nodes": self.nodes,
            "meshes": self.meshes,
            "materials": self.materials,
            "accessors": self.accessors,
            "bufferViews": self.views,
        });
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        let length = 28 + text.len() + self.bytes.len();
        let head = [*b"glTF", word(2), word(length), word(text.len()), *b"JSON"].concat();
        let bytes = [&head[..], &text, &word(self.bytes.len()), b"BIN\0", &self.bytes].concat();
        let name = std::thread::current().name().unwrap_or("scene").replace(':', "-");
        let path = PathBuf::from(format!("{}/{name}.glb", env!("CARGO_TARGET_TMPDIR")));
        std::fs::write(&path, bytes).unwrap();
        path
    }
}
