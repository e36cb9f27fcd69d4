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
mod parse;
mod primitive;
mod topology;

use std::path::Path;

use assembly::Assembly;
use document::Document;
pub(super) use glb::split_glb;

use super::budget::{Budget, check_range};
use super::error::{Result, Warnings, Within};
use crate::animation::{Attachment, Rig};
use crate::{Animation, Scene};

/// Reads the default scene from `text`, with a GLB's `binary` chunk and the files in `folder`.
pub(super) fn read(
    text: &str,
    binary: Option<&[u8]>,
    folder: &Path,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let root = parse::root(text, budget, warnings)?;
    let document = Document::new(&root, binary, folder, budget);
    let skeleton = hierarchy::skeleton(&root, budget)?;
    let shown = hierarchy::shown(&root, &skeleton)?;
    let visible = hierarchy::visible(&root, &skeleton, &shown, warnings);
    let world = skeleton.world_from_nodes(&skeleton.nodes);
    for &node in &shown {
        check_range(world[node].as_ref(), "its transform").within(format_args!("node {node}"))?;
    }

    let clips = clips::clips(&document, &skeleton, warnings);
    let mut rig = Rig { skeleton, clips, ..Rig::default() };
    let moves = rig.moving_nodes();
    let mut assembly = Assembly::new(&document, &mut rig, warnings);
    for &node in &visible {
        assembly.add_node(node, world[node], moves[node])?;
    }
    let mut scene = assembly.finish();

    (scene.lights, rig.lights) = attach(fixtures::lights(&root, &visible, &world, warnings), &moves);
    (scene.cameras, rig.cameras) = attach(fixtures::cameras(&root, &shown, &world, warnings), &moves);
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
