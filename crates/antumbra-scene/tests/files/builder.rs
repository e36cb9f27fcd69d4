//! Writes glTF files.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

/// The corners of a unit square that faces +Z.
pub const SQUARE: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
pub const SQUARE_INDICES: [u8; 6] = [0, 1, 2, 0, 2, 3];

/// A document and its one buffer.
#[derive(Clone)]
pub struct Gltf {
    pub json: Value,
    pub data: Vec<u8>,
}

impl Gltf {
    /// One node that holds the [`SQUARE`]. Accessor and view 0 are its positions, and 1 its indices.
    pub fn square() -> Self {
        let json = json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        });
        let mut gltf = Self { json, data: Vec::new() };
        gltf.floats(&SQUARE);
        gltf.bytes(&SQUARE_INDICES.map(|index| [index]));
        gltf
    }

    /// The square, with coordinates and a material whose texture is the image at `uri`.
    pub fn textured(uri: &str) -> Self {
        let mut gltf = Self::square();
        let uvs = gltf.floats(&SQUARE.map(|[x, y, _]| [x, y]));
        gltf.attribute("TEXCOORD_0", uvs)
            .with("meshes/0/primitives/0/material", 0)
            .with("materials", json!([{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]))
            .with("textures", json!([{"source": 0}]))
            .with("images", json!([{"uri": uri}]))
    }

    /// Sets the value at a path such as `nodes/0/mesh`.
    pub fn with(mut self, path: &str, value: impl Into<Value>) -> Self {
        let slot = path.split('/').fold(&mut self.json, |parent, step| match step.parse::<usize>() {
            Ok(index) => &mut parent[index],
            Err(_) => &mut parent[step],
        });
        *slot = value.into();
        self
    }

    /// Removes a key of the first primitive.
    pub fn without(mut self, key: &str) -> Self {
        self.json["meshes"][0]["primitives"][0].as_object_mut().unwrap().remove(key);
        self
    }

    /// Sets an attribute of the first primitive.
    pub fn attribute(self, name: &str, accessor: usize) -> Self {
        self.with(&format!("meshes/0/primitives/0/attributes/{name}"), accessor)
    }

    /// Appends to one of the document's lists, and returns the new index.
    pub fn push(&mut self, list: &str, value: Value) -> usize {
        let list =
            self.json.as_object_mut().unwrap().entry(list).or_insert(json!([])).as_array_mut().unwrap();
        list.push(value);
        list.len() - 1
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({"buffer": 0, "byteOffset": self.data.len(), "byteLength": bytes.len()});
        self.data.extend(bytes);
        self.data.resize(self.data.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    pub fn accessor(&mut self, bytes: &[u8], component: u32, width: usize, count: usize) -> usize {
        let shape = match width {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes);
        self.push(
            "accessors",
            json!({"bufferView": view, "componentType": component, "type": shape, "count": count}),
        )
    }

    pub fn floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        self.accessor(&float_bytes(elements), 5126, N, elements.len())
    }

    pub fn bytes<const N: usize>(&mut self, elements: &[[u8; N]]) -> usize {
        self.accessor(elements.as_flattened(), 5121, N, elements.len())
    }

    /// Adds a clip of one channel.
    pub fn clip(&mut self, node: usize, path: &str, interpolation: &str, times: &[f32], output: usize) {
        let input = self.floats(times.as_chunks::<1>().0);
        let clip = json!({
            "name": path,
            "channels": [{"sampler": 0, "target": {"node": node, "path": path}}],
            "samplers": [{"input": input, "output": output, "interpolation": interpolation}],
        });
        self.push("animations", clip);
    }

    /// The JSON, with its buffer at `uri`.
    pub fn external(&self, uri: &str) -> String {
        let buffers = json!([{"uri": uri, "byteLength": self.data.len()}]);
        format!("{:#}", self.clone().with("buffers", buffers).json)
    }

    pub fn embedded(&self) -> String {
        self.external(&data_uri(&self.data))
    }

    pub fn glb(&self) -> Vec<u8> {
        let buffers = json!([{"byteLength": self.data.len()}]);
        let mut text = self.clone().with("buffers", buffers).json.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let header = [*b"glTF", word(2), word(28 + text.len() + self.data.len()), word(text.len()), *b"JSON"];
        [header.as_flattened(), &text, &word(self.data.len()), b"BIN\0", &self.data].concat()
    }
}

pub fn float_bytes<const N: usize>(elements: &[[f32; N]]) -> Vec<u8> {
    elements.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect()
}

pub fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes))
}
