//! Wavefront OBJ and MTL. [`statement`]s become [`geometry`], which [`weld`] makes into meshes.

mod geometry;
mod material;
mod mtl;
mod polygon;
mod statement;
mod weld;

use std::collections::HashMap;
use std::path::Path;

use glam::Mat4;
use material::Palette;
use mtl::Library;
use weld::Welder;

use super::budget::Budget;
use super::error::{Result, Warnings};
use crate::{Instance, Mesh, Scene};

/// Reads `text`, with the libraries and textures in `folder`. Each object or group stands for one node.
pub(super) fn read(text: &str, folder: &Path, budget: &Budget, warnings: &mut Warnings) -> Result<Scene> {
    let geometry = geometry::parse(text, budget, warnings)?;
    let library = Library::read(&geometry.libraries, folder, budget, warnings);
    let mut palette = Palette::new(&library, folder, budget);
    let mut welder = Welder::new(&geometry);

    let (mut scene, mut nodes) = (Scene::default(), HashMap::new());
    for part in &geometry.parts {
        let surface = palette.surface(part.material.as_ref(), warnings)?;
        let unseen = nodes.len();
        scene.instances.push(Instance {
            mesh: scene.meshes.len(),
            world_from_object: Mat4::IDENTITY,
            node: *nodes.entry(&part.group).or_insert(unseen),
            name: part.group.clone(),
        });
        scene.meshes.push(Mesh { material: surface.material, ..welder.mesh(part, surface.mapping, budget)? });
    }
    Ok(Scene { materials: palette.materials, textures: palette.textures, ..scene })
}
