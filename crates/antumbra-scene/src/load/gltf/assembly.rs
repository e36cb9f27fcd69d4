//! Puts the meshes of nodes into the scene, and records in the rig what moves them.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Mat4;

use super::document::{Document, item, part};
use super::hierarchy::Places;
use super::material::Palette;
use super::primitive::Primitive;
use super::topology::Topology;
use super::{clips, instancing, json, primitive};
use crate::animation::{Attachment, Deformer, Rig, Shape};
use crate::load::budget::check_range;
use crate::load::error::{Cause, Result, Warnings, Within, bail};
use crate::load::losses::Losses;
use crate::{Bounds, Instance, Mesh, Scene};

/// A primitive that has been read.
#[derive(Clone)]
struct Part {
    /// Index into the scene's meshes.
    mesh: usize,
    /// Before it deforms.
    bounds: Bounds,
    shape: Option<Arc<Shape>>,
}

pub(super) struct Assembly<'a> {
    document: &'a Document<'a>,
    places: &'a Places<'a>,
    warnings: &'a mut Warnings,
    rig: &'a mut Rig,
    scene: Scene,
    palette: Palette,
    /// The parts of the file's meshes that no node deforms, which nodes can therefore share.
    rigid: HashMap<usize, Vec<Part>>,
    /// The parts of the file's meshes as some node deforms them, for other such nodes to copy.
    deformed: HashMap<usize, Vec<Part>>,
    /// For each of the file's skins in use, its index in the rig.
    skins: HashMap<usize, usize>,
}

impl<'a> Assembly<'a> {
    pub fn new(
        document: &'a Document,
        places: &'a Places,
        rig: &'a mut Rig,
        warnings: &'a mut Warnings,
    ) -> Self {
        let (scene, palette, rigid, deformed, skins) = Default::default();
        Self { document, places, warnings, rig, scene, palette, rigid, deformed, skins }
    }

    pub fn finish(self) -> Scene {
        Scene { materials: self.palette.materials, textures: self.palette.textures, ..self.scene }
    }

    /// Adds the instances of a node's mesh, attached to it, but for those that are flawed.
    pub fn add_node(&mut self, node: usize) -> Result<()> {
        let (root, budget) = (self.document.root, self.document.budget);
        let declared = &root.nodes[node];
        let Some(mesh) = &declared.mesh else { return Ok(()) };
        let Some(world_from_node) = self.places.salvaged(node, self.warnings)? else { return Ok(()) };
        let mesh = mesh.whole().and_then(|&index| item(&root.meshes, index, "mesh").map(|_| index));
        let read = mesh.and_then(|mesh| match &declared.extensions.instancing {
            Some(copies) => Ok((mesh, instancing::copies(self.document, copies.whole()?)?)),
            None => Ok((mesh, vec![Mat4::IDENTITY])),
        });
        let Some((mesh, copies)) = self.warnings.salvage(format_args!("node {node}: its mesh"), read)? else {
            return Ok(());
        };
        let deforms = declared.skin.is_some() || !self.rig.skeleton.nodes[node].weights.is_empty();
        let parts = self.parts(mesh, deforms)?;
        budget.instances.spend(copies.len(), parts.len())?;

        let (name, mut losses) = (Arc::<str>::from(declared.name.as_str()), Losses::default());
        for part in parts {
            budget.drawn_triangles.spend(copies.len(), self.scene.meshes[part.mesh].triangles.len())?;
            // Joints carry skinned vertices into world space, whatever the node's own transform is.
            let skinned = deforms && self.add_deformer(node, &part);
            for &node_from_object in &copies {
                let world_from_object =
                    if skinned { node_from_object } else { world_from_node * node_from_object };
                if let Err(cause) = check_place(part.bounds, world_from_object) {
                    losses.note(cause);
                    losses.count += 1;
                    continue;
                }
                if !skinned {
                    let attachment = Attachment { index: self.scene.instances.len(), node };
                    self.rig.instances.push((attachment, node_from_object));
                }
                self.scene.instances.push(Instance {
                    mesh: part.mesh,
                    world_from_object,
                    node,
                    name: name.clone(),
                });
            }
        }
        if losses.has_flaw() {
            losses.report(&format!("node {node}: "), "instance", self.warnings);
        }
        Ok(())
    }

    /// The parts of one of the file's meshes. A node that `deforms` it gets its own of those that can deform.
    fn parts(&mut self, mesh: usize, deforms: bool) -> Result<Vec<Part>> {
        let known = if deforms { &self.deformed } else { &self.rigid };
        let Some(mut parts) = known.get(&mesh).cloned() else {
            let parts = self.read(mesh)?;
            if deforms { &mut self.deformed } else { &mut self.rigid }.insert(mesh, parts.clone());
            return Ok(parts);
        };
        for part in parts.iter_mut().filter(|part| deforms && part.shape.is_some()) {
            let original = &self.scene.meshes[part.mesh];
            self.document.budget.stored_triangles.spend(original.triangles.len(), 1)?;
            self.document.budget.bytes.spend(original.positions.len(), size_of::<[f32; 12]>())?;
            part.mesh = self.add_mesh(Mesh { deforms: false, ..original.clone() });
        }
        Ok(parts)
    }

    fn read(&mut self, index: usize) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        for (number, declared) in self.document.root.meshes[index].primitives.iter().enumerate() {
            let read = declared.whole().and_then(|declared| self.primitive(index, declared));
            parts.extend(
                self.warnings.salvage(format_args!("mesh {index}: primitive {number}"), read)?.flatten(),
            );
        }
        Ok(parts)
    }

    /// A primitive of the file's `mesh`, unless it has no triangles.
    fn primitive(&mut self, mesh: usize, declared: &json::Primitive) -> Result<Option<Part>> {
        let Some(topology) = Topology::from_mode(declared.mode)? else {
            self.warnings.points_and_lines();
            return Ok(None);
        };
        let material = declared.material.as_ref().and_then(|material| {
            self.warnings.forgive(format_args!("mesh {mesh}: its material"), material.whole().copied())
        });
        let surface = self.palette.surface(self.document, material, self.warnings).map_err(Cause::fatal)?;
        let flaws = primitive::Flaws { mesh, warnings: self.warnings };
        let read = primitive::read(self.document, declared, topology, surface, flaws)?;
        Ok(read.map(|Primitive { mesh, shape }| Part {
            bounds: mesh.bounds(),
            mesh: self.add_mesh(mesh),
            shape,
        }))
    }

    fn add_mesh(&mut self, mesh: Mesh) -> usize {
        self.scene.meshes.push(mesh);
        self.scene.meshes.len() - 1
    }

    /// Has the node's skin and morph weights deform the part, and returns whether the skin does.
    fn add_deformer(&mut self, node: usize, part: &Part) -> bool {
        let Some(shape) = &part.shape else { return false };
        let skin = self.document.root.nodes[node].skin.as_ref().filter(|_| !shape.influences.is_empty());
        let skin = skin.and_then(|skin| {
            let read = skin.whole().and_then(|&index| self.skin(index, shape));
            self.warnings.forgive(format_args!("node {node}: its skin"), read)
        });
        if skin.is_some() || !shape.targets.is_empty() {
            self.scene.meshes[part.mesh].deforms = true;
            self.rig.deformers.push(Deformer { mesh: part.mesh, node, skin, shape: shape.clone() });
        }
        skin.is_some()
    }

    /// The index in the rig of the file's skin at `index`, which must have every joint of `shape`.
    fn skin(&mut self, index: usize, shape: &Shape) -> Result<usize> {
        if !self.skins.contains_key(&index) {
            let skin = part(&self.document.root.skins, index, "skin")?;
            self.rig.skins.push(clips::joints(self.document, skin).within(format_args!("skin {index}"))?);
            for &joint in &skin.joints {
                // The vertices that such a joint moves stay at rest.
                self.places.salvaged(joint, self.warnings)?;
            }
            self.skins.insert(index, self.rig.skins.len() - 1);
        }
        let joints = self.rig.skins[self.skins[&index]].len();
        match shape.last_joint() {
            Some(joint) if joint >= joints => bail!("joint {joint} is past the end of its {joints} joints"),
            _ => Ok(self.skins[&index]),
        }
    }
}

/// Refuses a transform that is out of range, or that would carry a mesh's `bounds` out of range.
fn check_place(bounds: Bounds, world_from_object: Mat4) -> Result<()> {
    check_range(world_from_object.as_ref(), "its transform")?;
    let Bounds { min, max } = bounds.transformed(world_from_object);
    check_range([min.to_array(), max.to_array()].as_flattened(), "a world position")
}
