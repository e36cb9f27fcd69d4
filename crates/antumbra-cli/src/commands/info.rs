//! `antumbra info`: what was loaded, before anything is added to it.

use std::{fmt, path::PathBuf};

use antumbra_scene::Scene;
use anyhow::Result;
use serde::Serialize;

use crate::{args, output};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A .gltf, .glb or .obj file, or the name of a built-in scene.
    scene: PathBuf,
    /// Print one JSON object.
    #[arg(long)]
    json: bool,
    /// Also list the nodes that hold meshes.
    #[arg(long)]
    nodes: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    triangles: u64,
    instances: usize,
    meshes: usize,
    materials: usize,
    textures: usize,
    /// The least and the greatest corner, unless the scene is empty.
    bounds: Option<[[f32; 3]; 2]>,
    cameras: Vec<&'a str>,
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
    let scene = args::open(&args.scene)?;
    let report = Report::new(&scene, args.nodes);
    if args.json { output::print(serde_json::to_string(&report)?) } else { output::print(report) }
}

impl<'a> Report<'a> {
    fn new(scene: &'a Scene, with_nodes: bool) -> Self {
        let bounds = scene.bounds();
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
            bounds: (!bounds.is_empty()).then(|| [bounds.min.into(), bounds.max.into()]),
            cameras: scene.cameras.iter().map(|camera| camera.name.as_str()).collect(),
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
            nodes: with_nodes.then(nodes),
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
        for (index, name) in self.cameras.iter().enumerate() {
            write!(out, "\ncamera     {index} {name:?}")?;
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
