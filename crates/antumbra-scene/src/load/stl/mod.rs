//! STL, text and binary: bare triangles, shaded flat. The file's own normals are often zero or wrong, and are unread.

mod color;

use std::ops::Range;
use std::sync::Arc;

use color::Convention;
use glam::{DVec3, Mat4, Vec3};

use super::budget::{Budget, check_range};
use super::error::{Result, Warnings, bail, quoted};
use super::losses::Losses;
use super::statement::{self, Numbers};
use crate::{FileSpace, Instance, Material, Mesh, Scene, Up, normals};

/// Eighty bytes of anything, and a count of facets.
const HEADER: usize = 84;
/// A normal, three corners and two spare bytes.
const FACET: usize = 50;
/// A triangle in a mesh: its indices, and a position and a normal for each corner.
const TRIANGLE_BYTES: usize = size_of::<[[f32; 3]; 7]>();

/// Whether `bytes` are binary STL. It has no signature, and its header often starts with `solid`, as text does.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let Some((declared, body)) = split(bytes) else { return false };
    // With a wrong count, the first facets must vouch for the file. No text has a normal of length 0 or 1.
    let is_likely = |facet: &[u8; FACET]| {
        let [normal, a, b, c] = [0, 1, 2, 3].map(|slot| vector(facet, slot));
        (normal == Vec3::ZERO || (normal.length() - 1.0).abs() < 0.01) && (a + b + c).is_finite()
    };
    let first = &body.as_chunks().0[..(body.len() / FACET).min(8)];
    declared.checked_mul(FACET) == Some(body.len())
        || first.iter().all(is_likely) && first.iter().any(|facet| vector(facet, 1) != vector(facet, 2))
}

/// The count that the header declares, and what follows it.
fn split(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (header, body) = bytes.split_at_checked(HEADER)?;
    Some((u32::from_le_bytes(*header.last_chunk()?) as usize, body))
}

fn vector(facet: &[u8; FACET], slot: usize) -> Vec3 {
    [0, 1, 2].map(|axis| f32::from_le_bytes(facet.as_chunks().0[3 * slot + axis])).into()
}

pub(super) fn read_binary(bytes: &[u8], up: Up, budget: &Budget, warnings: &mut Warnings) -> Result<Scene> {
    let (declared, body) = split(bytes).unwrap_or_default();
    let facets: &[[u8; FACET]] = body.as_chunks().0;
    // A tool that writes to a stream cannot go back to fill in the count.
    let count = if declared == 0 { facets.len() } else { declared };
    if count > facets.len() && !body.len().is_multiple_of(FACET) {
        bail!(
            "the STL is cut short: it has {} of its {count} triangles; copy or export it again",
            facets.len()
        );
    } else if count > facets.len() {
        warnings.add(format!(
            "its count of {count} triangles is skipped: the file holds {}, and may be cut short",
            facets.len()
        ));
    } else if count < facets.len() {
        warnings.add(format!("{} bytes after the last triangle are skipped", body.len() - count * FACET));
    }
    let facets = &facets[..count.min(facets.len())];
    budget.stored_triangles.spend(facets.len(), 1)?;
    budget.bytes.spend(facets.len(), TRIANGLE_BYTES + size_of::<[[f32; 4]; 3]>() + size_of::<usize>())?;

    let (mut sound, mut losses) = (Vec::with_capacity(facets.len()), Losses::default());
    for (index, facet) in facets.iter().enumerate() {
        let corners = [1, 2, 3].map(|slot| vector(facet, slot).to_array());
        let read = check_range(corners.as_flattened(), "a coordinate").map(|()| facet);
        sound.extend(losses.forgive(read, || format!("triangle {index}"))?);
    }
    losses.count = facets.len() - sound.len();
    losses.report("", "triangle", warnings);

    let corner = |index: usize| vector(sound[index / 3], 1 + index % 3).as_dvec3();
    let mut scene = scene(&[(Arc::default(), 0..3 * sound.len())], corner, up);
    if let Some(mesh) = scene.meshes.first_mut() {
        let spare = sound.iter().map(|facet| u16::from_le_bytes([facet[FACET - 2], facet[FACET - 1]]));
        let colors = Convention::of(&bytes[..HEADER - 4]).colors(spare);
        mesh.colors = colors.flat_map(|color| [color; 3]).collect();
    }
    Ok(scene)
}

/// Each `solid` is a node.
pub(super) fn read_text(text: &str, up: Up, budget: &Budget, warnings: &mut Warnings) -> Result<Scene> {
    let (mut corners, mut solids) = (Vec::<DVec3>::new(), Vec::<(Arc<str>, Range<usize>)>::new());
    let (mut numbers, mut name, mut is_new_solid) = (Numbers::default(), Arc::<str>::default(), true);
    let (mut in_facet, mut is_closed, mut losses) = (0, false, Losses::default());
    statement::for_each(text, |statement| {
        match statement.keyword {
            "vertex" => {
                let read = numbers.position(statement, &mut statement.words());
                corners.push(losses.forgive(read, || statement.place())?.unwrap_or(DVec3::NAN));
                in_facet += 1;
            }
            _ if !matches!(in_facet, 0 | 3) => {
                bail!("a facet needs 3 vertices and this has {in_facet}{}", statement.cut_short())
            }
            "solid" => (name, is_new_solid, in_facet) = (statement.name().into(), true, 0),
            "facet" | "outer" | "endloop" | "endfacet" | "endsolid" | "end" | "color" => in_facet = 0,
            other => bail!("{} is not a statement of STL{}", quoted(other), statement.cut_short()),
        }
        is_closed = matches!(
            (statement.keyword, statement.words().next()),
            ("endsolid", _) | ("end", Some("solid" | "SOLID"))
        );
        if in_facet == 3 && corners.iter().rev().take(3).any(|corner| corner.is_nan()) {
            corners.truncate(corners.len() - 3);
            losses.count += 1;
        } else if in_facet == 3 {
            budget.stored_triangles.spend(1, 1)?;
            budget.bytes.spend(1, TRIANGLE_BYTES + size_of::<[DVec3; 3]>())?;
            if std::mem::take(&mut is_new_solid) {
                budget.instances.spend(1, 1)?;
                solids.push((name.clone(), corners.len() - 3..0));
            }
            solids.last_mut().into_iter().for_each(|(_, range)| range.end = corners.len());
        }
        Ok(())
    })?;
    if !is_closed {
        bail!("the STL is cut short: it does not end with `endsolid`; copy or export it again");
    }
    losses.report("", "triangle", warnings);
    Ok(scene(&solids, |index| corners[index], up))
}

/// A scene of named `solids`. Each is a run of corners, three to a triangle.
fn scene(solids: &[(Arc<str>, Range<usize>)], corner: impl Fn(usize) -> DVec3, up: Up) -> Scene {
    let count = solids.last().map_or(0, |(_, corners)| corners.end);
    let space = FileSpace::around(count, (0..count).map(&corner), up);
    let mut scene = Scene { materials: vec![Material::default()], ..Scene::default() };
    scene.source.space = space;
    for (node, (name, corners)) in solids.iter().filter(|(_, corners)| !corners.is_empty()).enumerate() {
        let positions: Vec<[f32; 3]> =
            corners.clone().map(|index| space.to_scene(corner(index)).into()).collect();
        let triangles: Vec<[u32; 3]> =
            (0..positions.len() as u32).step_by(3).map(|a| [a, a + 1, a + 2]).collect();
        let flat = |&triangle: &[u32; 3]| [normals::unit(normals::area_normal(&positions, triangle)); 3];
        let normals = triangles.iter().flat_map(flat).collect();
        scene.meshes.push(Mesh { positions, normals, triangles, ..Mesh::default() });
        scene.instances.push(Instance {
            mesh: node,
            world_from_object: Mat4::IDENTITY,
            node,
            name: name.clone(),
        });
    }
    scene
}
