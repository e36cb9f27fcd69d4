//! Wavefront OBJ and MTL. Statements become [`geometry`], whose parts become meshes.

mod census;
mod geometry;
mod material;
mod mtl;
mod names;

use std::path::Path;

use geometry::Contents;
use glam::Mat4;
use material::Palette;
use mtl::Library;

use super::budget::Budget;
use super::error::{Result, Warnings};
use super::polygons::Welder;
use crate::{Instance, Mesh, Scene, Up};

/// Reads `text`, with the libraries and textures in `folder`.
pub(super) fn read(
    text: &str,
    folder: &Path,
    up: Up,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Scene> {
    census::check(text)?;
    let Contents { geometry, labels, libraries } = geometry::parse(text, budget, warnings)?;
    let library = Library::read(&libraries, folder, budget, warnings);
    let mut palette = Palette::new(&library, folder, budget);
    palette.check(labels.iter().filter_map(|label| label.material.as_ref()))?;

    let mut scene = Scene::default();
    scene.source.space = geometry.space(up);
    let mut welder = Welder::new(&geometry, scene.source.space);
    for ((part, label), (node, name)) in geometry.parts.iter().zip(&labels).zip(names::nodes(&labels)) {
        let surface = palette.surface(label.material.as_ref(), warnings)?;
        let world_from_object = Mat4::IDENTITY;
        scene.instances.push(Instance { mesh: scene.meshes.len(), world_from_object, node, name });
        scene.meshes.push(Mesh { material: surface.material, ..welder.mesh(part, surface.mapping, budget)? });
    }
    Ok(Scene { materials: palette.materials, textures: palette.textures, ..scene })
}
