//! The parts of glTF's JSON that bear on shadows, named as the specification names them.
//!
//! Everything else is skipped unread, so that a flaw in a part that is not used cannot keep a file from opening.
//! What a scene can do without is a [`Part`], whose flaws cost only itself.

mod data;
mod material;
mod part;

pub use data::*;
pub use material::*;
pub use part::{Part, tidy};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Root {
    pub asset: Asset,
    pub extensions_required: Vec<String>,
    pub scene: Option<f64>,
    pub scenes: Vec<Scene>,
    pub nodes: Vec<Node>,
    pub cameras: Vec<Part<Camera>>,
    pub meshes: Vec<Mesh>,
    pub skins: Vec<Part<Skin>>,
    pub animations: Vec<Part<Animation>>,
    pub materials: Vec<Part<Material>>,
    pub textures: Vec<Part<Texture>>,
    pub samplers: Vec<Part<Sampler>>,
    pub images: Vec<Part<Image>>,
    pub accessors: Vec<Part<Accessor>>,
    pub buffer_views: Vec<Part<View>>,
    pub buffers: Vec<Buffer>,
    pub extensions: RootExtensions,
}

/// What is read alone when the rest does not parse, to tell another version from a broken file.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Header {
    pub asset: Asset,
    pub extensions_required: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Asset {
    pub version: String,
    pub min_version: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct RootExtensions {
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: Lights,
    #[serde(rename = "CESIUM_RTC")]
    pub relative_to: Option<Part<Center>>,
}

/// The point to which all the file's coordinates are relative.
#[derive(Deserialize)]
pub struct Center {
    pub center: [f64; 3],
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Lights {
    pub lights: Vec<Part<Light>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Light {
    #[serde(deserialize_with = "part::name")]
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub color: Option<[f32; 3]>,
    pub intensity: Option<f32>,
    pub range: Option<f32>,
    pub spot: Spot,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Spot {
    pub inner_cone_angle: f32,
    pub outer_cone_angle: Option<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Camera {
    #[serde(deserialize_with = "part::name")]
    pub name: String,
    pub perspective: Option<Perspective>,
    pub orthographic: Option<Orthographic>,
}

#[derive(Deserialize)]
pub struct Perspective {
    pub yfov: f32,
    #[serde(rename = "aspectRatio")]
    pub aspect_ratio: Option<f32>,
    pub znear: f32,
    pub zfar: Option<f32>,
}

#[derive(Deserialize)]
pub struct Orthographic {
    pub xmag: Option<f32>,
    pub ymag: f32,
    pub znear: f32,
    pub zfar: f32,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    #[serde(deserialize_with = "part::name")]
    pub name: String,
    pub nodes: Vec<Part<usize>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Node {
    #[serde(deserialize_with = "part::name")]
    pub name: String,
    pub children: Vec<Part<usize>>,
    pub matrix: Option<Box<Part<[f64; 16]>>>,
    pub translation: Option<Part<[f64; 3]>>,
    pub rotation: Option<Part<[f32; 4]>>,
    pub scale: Option<Part<[f32; 3]>>,
    pub mesh: Option<Part<usize>>,
    pub skin: Option<Part<usize>>,
    pub weights: Option<Part<Vec<f32>>>,
    pub camera: Option<Part<usize>>,
    pub extensions: NodeExtensions,
}

impl Node {
    /// The index of its mesh, unless that is flawed.
    pub fn mesh(&self) -> Option<usize> {
        self.mesh.as_ref()?.whole().ok().copied()
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct NodeExtensions {
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: Option<Part<NodeLight>>,
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Part<Instancing>>,
    #[serde(rename = "KHR_node_visibility")]
    pub visibility: Option<Part<Visibility>>,
}

#[derive(Deserialize)]
pub struct Visibility {
    pub visible: Option<bool>,
}

#[derive(Deserialize)]
pub struct NodeLight {
    pub light: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Instancing {
    pub attributes: std::collections::BTreeMap<String, usize>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Skin {
    pub joints: Vec<usize>,
    pub inverse_bind_matrices: Option<usize>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Animation {
    #[serde(deserialize_with = "part::name")]
    pub name: String,
    pub channels: Vec<Part<Channel>>,
    pub samplers: Vec<Part<Keyframes>>,
}

#[derive(Deserialize)]
pub struct Channel {
    pub sampler: usize,
    pub target: Target,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Target {
    pub node: Option<usize>,
    pub path: String,
}

#[derive(Deserialize)]
pub struct Keyframes {
    pub input: usize,
    pub output: usize,
    pub interpolation: Option<String>,
}
