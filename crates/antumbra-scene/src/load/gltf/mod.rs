//! glTF 2.0. Bytes become [`document`] views, then [`accessor`]s, then [`primitive`]s, which [`assembly`] places.

mod accessor;
mod assembly;
mod clips;
mod document;
mod draco;
mod fixtures;
mod glb;
mod hierarchy;
mod json;
mod material;
mod meshopt;
mod primitive;
mod topology;

use std::path::Path;

use assembly::Assembly;
use document::Document;
pub(super) use glb::split_glb;
use serde_json::error::Category;

use super::budget::{Budget, check_range};
use super::error::{Result, Warnings, Within, bail, quoted};
use crate::animation::{Attachment, Rig};
use crate::{Animation, Scene};

/// The extensions that a file may require: those that are read, then those that change only how surfaces look.
const EXTENSIONS: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_transform",
    "EXT_texture_avif",
    "KHR_materials_anisotropy",
    "KHR_materials_clearcoat",
    "KHR_materials_diffuse_transmission",
    "KHR_materials_dispersion",
    "KHR_materials_ior",
    "KHR_materials_iridescence",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_texture_basisu",
];

/// Reads the default scene from `text`, with a GLB's `binary` chunk and the files in `folder`.
pub(super) fn read(
    text: &str,
    binary: Option<&[u8]>,
    folder: &Path,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let root = parse(text)?;
    let document = Document::new(&root, binary, folder, budget);
    let skeleton = hierarchy::skeleton(&root)?;
    let shown = hierarchy::shown(&root, &skeleton)?;
    let world = skeleton.world_from_nodes(&skeleton.nodes);
    for &node in &shown {
        check_range(world[node].as_ref(), "its transform").within(format_args!("node {node}"))?;
    }

    let clips = clips::clips(&document, &skeleton, warnings)?;
    let mut rig = Rig { skeleton, clips, ..Rig::default() };
    let moves = rig.moving_nodes();
    let mut assembly = Assembly::new(&document, &mut rig, warnings);
    for &node in &shown {
        assembly.add_node(node, world[node], moves[node])?;
    }
    let mut scene = assembly.finish();

    (scene.lights, rig.lights) = attach(fixtures::lights(&root, &shown, &world)?, &moves);
    (scene.cameras, rig.cameras) = attach(fixtures::cameras(&root, &shown, &world, warnings)?, &moves);
    rig.apply(&rig.skeleton.nodes, &mut scene);
    scene.animation = Animation::new(rig);
    Ok(scene)
}

/// Parts things from their nodes, and attaches those whose nodes move.
fn attach<T>(carried: Vec<(T, usize)>, moves: &[bool]) -> (Vec<T>, Vec<Attachment>) {
    let (things, nodes): (Vec<T>, Vec<usize>) = carried.into_iter().unzip();
    let attachments = nodes.into_iter().enumerate().map(|(index, node)| Attachment { index, node });
    (things, attachments.filter(|attachment| moves[attachment.node]).collect())
}

fn parse(text: &str) -> Result<json::Root> {
    match serde_json::from_str::<json::Root>(text) {
        Ok(root) => check_support(&root.asset, &root.extensions_required).map(|()| root),
        Err(error) => {
            if let Ok(header) = serde_json::from_str::<json::Header>(text) {
                check_support(&header.asset, &header.extensions_required)?;
            }
            match error.classify() {
                Category::Eof => {
                    bail!("its JSON is cut short at line {}; copy or export it again", error.line())
                }
                Category::Data => bail!("it is not valid glTF: {error}"),
                Category::Syntax | Category::Io => bail!("it is not valid JSON: {error}"),
            }
        }
    }
}

fn check_support(asset: &json::Asset, required: &[String]) -> Result<()> {
    if asset.version.is_empty() {
        bail!("it is JSON but not glTF: it has no asset.version");
    } else if asset.version.split('.').next() != Some("2") {
        bail!("it is glTF version {}; convert it to 2.0", quoted(&asset.version));
    } else if let Some(least) = asset.min_version.as_deref().filter(|least| !matches!(*least, "2" | "2.0")) {
        bail!("its minVersion is {}, and only glTF 2.0 is supported; export it as 2.0", quoted(least));
    }
    let unknown = required.iter().filter(|name| !EXTENSIONS.contains(&name.as_str()));
    let unknown: Vec<String> = unknown.map(|name| quoted(name)).collect();
    if !unknown.is_empty() {
        bail!("it requires the unsupported extension {}; export it without", unknown.join(" and "));
    }
    Ok(())
}
