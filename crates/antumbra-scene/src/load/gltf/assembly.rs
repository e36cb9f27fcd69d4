//! Puts the meshes of nodes into the scene, and records in the rig what moves them.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DMat4, Mat4, Vec3};

use super::document::{Document, item, part};
use super::material::Palette;
use super::topology::Topology;
use super::{clips, hierarchy, json, primitive};
use crate::animation::{Attachment, Deformer, Rig, Shape};
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, Within, bail};
use crate::{Instance, Mesh, Scene};

/// A primitive that has been read.
#[derive(Clone)]
struct Part {
    /// Index into the scene's meshes.
    mesh: usize,
    shape: Option<Arc<Shape>>,
}

pub(super) struct Assembly<'a> {
    document: &'a Document<'a>,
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
    pub fn new(document: &'a Document, rig: &'a mut Rig, warnings: &'a mut Warnings) -> Self {
        let (scene, palette, rigid, deformed, skins) = Default::default();
        Self { document, warnings, rig, scene, palette, rigid, deformed, skins }
    }

    pub fn finish(self) -> Scene {
        Scene { materials: self.palette.materials, textures: self.palette.textures, ..self.scene }
    }

    /// Adds the instances of a node's mesh, attached to it. `world` has every node's transform.
    pub fn add_node(&mut self, node: usize, world: &[DMat4]) -> Result<()> {
        let (declared, budget) = (&self.document.root.nodes[node], self.document.budget);
        let Some(mesh) = declared.mesh else { return Ok(()) };
        let world_from_node = hierarchy::checked(self.document.root, &self.rig.skeleton, world, node)?;
        let deforms = declared.skin.is_some() || !self.rig.skeleton.nodes[node].weights.is_empty();
        let parts = self.parts(mesh, deforms)?;
        let place = || format!("node {node}");
        let copies = match &declared.extensions.instancing {
            Some(instancing) => copies(self.document, instancing).within(place())?,
            None => vec![Mat4::IDENTITY],
        };
        budget.instances.spend(copies.len(), parts.len())?;

        let name: Arc<str> = declared.name.as_str().into();
        for part in parts {
            budget.drawn_triangles.spend(copies.len(), self.scene.meshes[part.mesh].triangles.len())?;
            // Joints carry skinned vertices into world space, whatever the node's own transform is.
            let skinned = deforms && self.add_deformer(node, &part);
            for &node_from_object in &copies {
                let world_from_object =
                    if skinned { node_from_object } else { world_from_node * node_from_object };
                check_range(world_from_object.as_ref(), "an instance's transform").within(place())?;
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
        Ok(())
    }

    /// The parts of one of the file's meshes. A node that `deforms` it gets its own of those that can deform.
    fn parts(&mut self, mesh: usize, deforms: bool) -> Result<Vec<Part>> {
        let known = if deforms { &self.deformed } else { &self.rigid };
        let Some(mut parts) = known.get(&mesh).cloned() else {
            let declared = item(&self.document.root.meshes, mesh, "mesh")?;
            let parts = self.read(mesh, declared).within(format_args!("mesh {mesh}"))?;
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

    fn read(&mut self, index: usize, mesh: &json::Mesh) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        for declared in &mesh.primitives {
            let Some(topology) = Topology::from_mode(declared.mode)? else {
                self.warnings.points_and_lines();
                continue;
            };
            let material = declared.material.as_ref().and_then(|material| {
                self.warnings.forgive(format_args!("mesh {index}: its material"), material.whole().copied())
            });
            let surface = self.palette.surface(self.document, material, self.warnings)?;
            let flaws = primitive::Flaws { mesh: index, warnings: self.warnings };
            if let Some(primitive) = primitive::read(self.document, declared, topology, surface, flaws)? {
                parts.push(Part { mesh: self.add_mesh(primitive.mesh), shape: primitive.shape });
            }
        }
        Ok(parts)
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
            self.skins.insert(index, self.rig.skins.len() - 1);
        }
        let joints = self.rig.skins[self.skins[&index]].len();
        match shape.last_joint() {
            Some(joint) if joint >= joints => bail!("joint {joint} is past the end of its {joints} joints"),
            _ => Ok(self.skins[&index]),
        }
    }
}

/// The transforms of `EXT_mesh_gpu_instancing`, each from the object's space to the node's.
fn copies(document: &Document, instancing: &json::Instancing) -> Result<Vec<Mat4>> {
    let mut count = None;
    for &index in instancing.attributes.values() {
        let own = part(&document.root.accessors, index, "accessor")?.count;
        if count.replace(own).is_some_and(|other| other != own) {
            bail!("its instances' attributes differ in count");
        }
    }
    let count = count.unwrap_or(1);
    document.budget.instances.check(count, 1)?;
    let read = |name, width| match instancing.attributes.get(name) {
        Some(&index) => clips::numbers(document, index, width),
        None => Ok(Vec::new()),
    };
    let (translations, rotations, scales) =
        (read("TRANSLATION", 3)?, read("ROTATION", 4)?, read("SCALE", 3)?);
    let copy = |index: usize| {
        Mat4::from_scale_rotation_translation(
            scales.as_chunks().0.get(index).copied().map_or(Vec3::ONE, Vec3::from),
            rotations.as_chunks().0.get(index).copied().map(hierarchy::rotation).unwrap_or_default(),
            translations.as_chunks().0.get(index).copied().map_or(Vec3::ZERO, Vec3::from),
        )
    };
    Ok((0..count).map(copy).collect())
}
