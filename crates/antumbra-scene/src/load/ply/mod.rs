//! PLY, text and binary. The [`header`] lays out the [`rows`], which hold [`vertices`] and [`faces`].

mod columns;
mod faces;
mod header;
mod rows;
mod vertices;

use std::path::Path;

use faces::Faces;
use glam::Vec4;
use header::Header;
use rows::Rows;

use super::budget::Budget;
use super::error::{Result, Warnings, bail, quoted};
use super::losses::Losses;
use super::polygons::{FLIP_V, Geometry, Welder};
use super::{files, picture};
use crate::{Instance, Material, Mesh, Scene, Up, Wrap};

/// Reads a `file` whose text, if it is text, is ASCII or UTF-8, with the textures in `folder`.
pub(super) fn read(
    file: &[u8],
    folder: &Path,
    up: Up,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let (header, data) = Header::parse(file)?;
    let geometry = geometry(&header, data, budget, warnings)?;
    let mut scene = Scene::default();
    scene.source.space = geometry.space(up);
    let mut welder = Welder::new(&geometry, scene.source.space);

    let parts = || geometry.parts.iter().enumerate().filter(|(_, part)| !part.is_empty());
    let texture_of = |index: usize| header.textures.get(index).filter(|_| !geometry.uvs.is_empty());
    let foreseen = Budget::default();
    for name in parts().filter_map(|(index, _)| texture_of(index)) {
        picture::count_file(&quoted(name), files::find(folder, name), &foreseen)?;
    }
    for (index, part) in parts() {
        let mut material = Material::default();
        if let Some(name) = texture_of(index) {
            let bytes = files::find(folder, name).and_then(|path| files::read(&path, budget));
            if let Some(image) = picture::decode(&quoted(name), bytes, budget, warnings)? {
                material =
                    Material { base_color: Vec4::ONE, texture: Some(scene.textures.len()), ..material };
                scene.textures.push(picture::texture(image, [Wrap::Repeat; 2]));
            }
        }
        let mesh = welder.mesh(part, material.texture.map(|_| FLIP_V), budget)?;
        scene.instances.push(Instance { mesh: scene.meshes.len(), ..Instance::default() });
        scene.meshes.push(Mesh { material: scene.materials.len(), ..mesh });
        scene.materials.push(material);
    }
    Ok(scene)
}

/// The vertices, and a part for each texture.
fn geometry(header: &Header, data: &[u8], budget: &Budget, warnings: &mut Warnings) -> Result<Geometry> {
    let Some(encoding) = header.encoding else { bail!("its header has no `format` line") };
    let Some(vertex) = header.elements.iter().position(|element| element.name == "vertex") else {
        bail!("its header has no `element vertex`");
    };
    let points = &header.elements[vertex];
    let faces: Vec<Option<Faces>> = header.elements.iter().map(Faces::of).collect::<Result<_>>()?;
    if faces.iter().all(Option::is_none) {
        bail!(
            "it is a point cloud: {} points and no faces, so nothing casts a shadow; reconstruct a mesh from it first",
            points.count
        );
    }
    budget.stored_triangles.check(header.element("face").map_or(0, |faces| faces.count), 1)?;
    budget.bytes.spend(points.count, size_of::<[f32; 17]>())?;
    budget.instances.spend(header.textures.len(), 1)?;

    // A first pass counts the triangles before any is kept, and finds where each element starts.
    let (mut rows, mut starts) = (Rows::new(encoding, data, header.lines), Vec::new());
    let last = faces.iter().rposition(Option::is_some).unwrap_or(0).max(vertex);
    for (element, faces) in header.elements[..=last].iter().zip(&faces) {
        starts.push(rows.clone());
        match faces {
            Some(faces) => faces.count(&mut rows, budget)?,
            None => rows.survey(element, |row| {
                let mut properties = element.properties.iter();
                properties
                    .try_for_each(|it| row.length(it.length).and_then(|length| row.skip(it.scalar, length)))
            })?,
        }
    }

    let mut geometry = Geometry::default();
    geometry.parts.resize_with(header.textures.len().max(1), Default::default);
    let mut losses = Losses::default();
    vertices::read(points, &mut starts[vertex], &mut geometry, &mut losses, warnings)?;
    for (faces, rows) in faces.iter().zip(&mut starts) {
        faces.iter().try_for_each(|faces| faces.read(rows, &mut geometry, &mut losses, warnings))?;
    }
    if losses.has_flaw() {
        losses.count += geometry.remove_flawed();
    }
    losses.report("", "face", warnings);
    Ok(geometry)
}
