//! glTF 2.0. Bytes become [`document`] views, then [`accessor`]s, then [`primitive`]s, which [`assembly`] places.

mod accessor;
mod assembly;
mod census;
mod clips;
mod document;
mod draco;
mod fixtures;
mod glb;
mod hierarchy;
mod instancing;
mod json;
mod material;
mod meshopt;
mod non_finite;
mod parse;
mod placing;
mod primitive;
mod topology;

use std::path::Path;

use assembly::Assembly;
use document::Document;
pub(super) use glb::split_glb;

use super::budget::Budget;
use super::error::{Failure, Warnings};
use super::{Options, choice};
use crate::animation::{Attachment, Rig};
use crate::{Animation, Scene, Source};

/// Reads one scene from `text`, with a GLB's `binary` chunk and the files in `folder`.
pub(super) fn read(
    text: &str,
    binary: Option<&[u8]>,
    folder: &Path,
    options: &Options,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Scene, Failure> {
    let root = parse::root(text, budget, warnings)?;
    let scenes: Vec<String> = root.scenes.iter().map(|scene| scene.name.clone()).collect();
    let chosen = match &options.scene {
        Some(wanted) => choice::find(wanted, &scenes)?,
        None => hierarchy::default_scene(&root, warnings),
    };
    let document = Document::new(&root, binary, folder, budget);
    let skeleton = hierarchy::skeleton(&root, budget, warnings)?;
    let shown = hierarchy::shown(&root, chosen, &skeleton, warnings)?;
    let visible = hierarchy::visible(&root, &skeleton, &shown, warnings);
    let places = hierarchy::Places::new(&root, &skeleton);
    census::check(&document, &skeleton, &visible)?;

    let clips = clips::clips(&document, &skeleton, warnings);
    let mut rig = Rig { skeleton, clips, ..Rig::default() };
    let mut assembly = Assembly::new(&document, &places, &mut rig, warnings);
    for &node in &visible {
        assembly.add_node(node)?;
    }
    let mut scene = assembly.finish();
    rig.keep_fronts(&mut scene);

    let placed = |node| places.checked(node);
    (scene.lights, rig.lights) = attach(fixtures::lights(&root, &visible, placed, warnings));
    (scene.cameras, rig.cameras) = attach(fixtures::cameras(&root, &shown, placed, warnings));
    let mut space = placing::place(&mut scene, &mut rig, options.up);
    space.origin += placing::declared_origin(&root, warnings);
    rig.release_what_stands_still();
    Ok(Scene { animation: Animation::new(rig), source: Source { space, scenes, scene: chosen }, ..scene })
}

/// Parts things from the nodes that carry them.
fn attach<T>(carried: Vec<(T, usize)>) -> (Vec<T>, Vec<Attachment>) {
    carried.into_iter().enumerate().map(|(index, (thing, node))| (thing, Attachment { index, node })).unzip()
}
