//! `antumbra info`: what was loaded, before anything is added to it.

use std::{fmt, path::PathBuf};

use antumbra_scene::Scene;
use anyhow::Result;
use serde::Serialize;

use crate::{args::Source, output};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A .gltf, .glb, .obj, .stl or .ply file, or the name of a built-in scene.
    scene: PathBuf,
    /// Print one JSON object.
    #[arg(long)]
    json: bool,
    /// Also list the nodes that hold meshes.
    #[arg(long)]
    nodes: bool,
    #[command(flatten)]
    source: Source,
}

#[derive(Serialize)]
struct Report<'a> {
    triangles: u64,
    instances: usize,
    meshes: usize,
    materials: usize,
    textures: usize,
    /// The least and the greatest corner in the file's own coordinates, unless the scene is empty.
    bounds: Option<[[f64; 3]; 2]>,
    /// Whether a picture with the same flags stands on an added ground.
    ground: bool,
    scenes: &'a [String],
    scene: usize,
    cameras: Vec<&'a str>,
    camera_nodes: Vec<&'a str>,
    lights: Vec<Light<'a>>,
    clips: Vec<Clip<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<Vec<Node<'a>>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Light<'a> {
    name: &'a str,
    kind: &'static str,
}

#[derive(Serialize)]
struct Clip<'a> {
    name: &'a str,
    seconds: f32,
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct Node<'a> {
    index: usize,
    name: &'a str,
}

pub fn run(args: &Args) -> Result<()> {
    let scene = args.source.open(&args.scene)?;
    let report = Report::new(&scene, args);
    if args.json { output::print(serde_json::to_string(&report)?) } else { output::print(report) }
}

impl<'a> Report<'a> {
    fn new(scene: &'a Scene, args: &Args) -> Self {
        let bounds = scene.tight_bounds();
        let [a, b] = [bounds.min, bounds.max].map(|corner| scene.source.space.to_file(corner));
        let nodes = || {
            let nodes =
                scene.instances.iter().map(|instance| Node { index: instance.node, name: &instance.name });
            nodes.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
        };
        Self {
            triangles: scene.triangles(),
            instances: scene.instances.len(),
            meshes: scene.meshes.len(),
            materials: scene.materials.len(),
            textures: scene.textures.len(),
            bounds: (!bounds.is_empty()).then(|| [a.min(b).into(), a.max(b).into()]),
            ground: args.source.adds_ground(scene),
            scenes: &scene.source.scenes,
            scene: scene.source.scene,
            cameras: scene.cameras.iter().map(|camera| camera.name.as_str()).collect(),
            camera_nodes: scene.cameras.iter().map(|camera| camera.node.as_str()).collect(),
            lights: scene
                .lights
                .iter()
                .map(|light| Light { name: &light.name, kind: light.kind.name() })
                .collect(),
            clips: scene
                .clips()
                .iter()
                .map(|clip| Clip { name: &clip.name, seconds: clip.duration })
                .collect(),
            nodes: args.nodes.then(nodes),
            warnings: &scene.warnings,
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { triangles, instances, meshes, materials, textures, .. } = self;
        write!(out, "triangles  {triangles}\ninstances  {instances}\nmeshes     {meshes}\n")?;
        write!(out, "materials  {materials}\ntextures   {textures}")?;
        if let Some([min, max]) = self.bounds {
            write!(out, "\nbounds     {min:?} to {max:?}")?;
        }
        for (index, name) in self.scenes.iter().enumerate().filter(|_| self.scenes.len() > 1) {
            write!(
                out,
                "\nscene      {index} {name:?}{}",
                if index == self.scene { ", this one" } else { "" }
            )?;
        }
        for (index, (name, node)) in self.cameras.iter().zip(&self.camera_nodes).enumerate() {
            write!(out, "\ncamera     {index} {name:?}")?;
            if !node.is_empty() && node != name {
                write!(out, ", on node {node:?}")?;
            }
        }
        for (index, Light { name, kind }) in self.lights.iter().enumerate() {
            write!(out, "\nlight      {index} {name:?}, {kind}")?;
        }
        for (index, Clip { name, seconds }) in self.clips.iter().enumerate() {
            write!(out, "\nclip       {index} {name:?}, {seconds:.2} s")?;
        }
        self.nodes
            .iter()
            .flatten()
            .try_for_each(|Node { index, name }| write!(out, "\nnode       {index} {name:?}"))
    }
}
