//! One primitive as a mesh, with the joints and morph targets that may deform it.

use std::sync::Arc;

use glam::{Affine2, Vec3};

use super::accessor::Accessor;
use super::document::Document;
use super::draco::Draco;
use super::json;
use super::material::Surface;
use super::topology::{self, Topology};
use crate::animation::{Influences, MorphTarget, Shape};
use crate::load::budget::check_range;
use crate::load::error::{Result, Within, bail};
use crate::{Mesh, normals};

pub(super) struct Primitive {
    pub mesh: Mesh,
    /// Present if the primitive has joints or morph targets.
    pub shape: Option<Arc<Shape>>,
}

/// Reads a primitive, unless it has no triangles.
pub(super) fn read(
    document: &Document,
    declared: &json::Primitive,
    topology: Topology,
    surface: Surface,
) -> Result<Option<Primitive>> {
    let draco =
        declared.extensions.draco.as_ref().map(|packed| Draco::decode(document, packed)).transpose()?;
    let mut vertices = Vertices { document, declared, draco, count: 0, kept: Vec::new() };
    let Some(positions) = vertices.open("POSITION")? else { return Ok(None) };
    vertices.count = positions.count;

    let mut triangles = match &vertices.draco {
        Some(draco) => draco.triangles(),
        None => {
            let indices = declared.indices.map(|index| Accessor::open(document, index)).transpose()?;
            topology.triangles(indices.as_ref(), positions.count, document.budget)?
        }
    };
    if triangles.is_empty() {
        return Ok(None);
    }
    vertices.kept = topology::compact(&mut triangles, positions.count)?;
    let mut positions = vertices.gather(positions, &[3]).within("POSITION")?;
    check_range(positions.as_flattened(), "a position")?;

    // glTF shades a primitive with no normals flat. One that deforms may crease along any edge.
    let deformable = !declared.targets.is_empty() || declared.attributes.contains_key("JOINTS_0");
    let flat = !declared.attributes.contains_key("NORMAL");
    if flat {
        let originals = match deformable {
            true => topology::unweld(&mut triangles),
            false => normals::split_creases(&positions, &mut triangles),
        };
        document.budget.bytes.spend(originals.len(), size_of::<[Vec3; 2]>())?;
        positions = originals.iter().map(|&vertex| positions[vertex as usize]).collect();
        vertices.kept = originals.iter().map(|&vertex| vertices.kept[vertex as usize]).collect();
    }

    let mesh = Mesh {
        normals: match vertices.read("NORMAL", &[3])? {
            Some(given) => repaired(given, &positions, &triangles),
            None => normals::of_vertices(&positions, &triangles),
        },
        uvs: surface.mapping.map_or(Ok(Vec::new()), |(set, transform)| vertices.uvs(set, transform))?,
        colors: vertices.fractions("COLOR_0", &[4, 3])?.unwrap_or_default(),
        positions,
        triangles,
        material: surface.material,
        deforms: false,
    };
    let shape = deformable.then(|| vertices.shape(&mesh, flat)).transpose()?.map(Arc::new);
    Ok(Some(Primitive { mesh, shape }))
}

/// The file's normals at unit length, with those that have no direction taken from the triangles.
fn repaired(mut given: Vec<[f32; 3]>, positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let mut computed = None;
    for (vertex, normal) in given.iter_mut().enumerate() {
        *normal = match Vec3::from(*normal).try_normalize() {
            Some(unit) => unit.into(),
            None => computed.get_or_insert_with(|| normals::of_vertices(positions, triangles))[vertex],
        };
    }
    given
}

/// A primitive's attributes, read for the vertices that its mesh keeps.
struct Vertices<'a> {
    document: &'a Document<'a>,
    declared: &'a json::Primitive,
    draco: Option<Draco<'a>>,
    /// The number of vertices in the file.
    count: usize,
    /// For each of the mesh's vertices, its index in the file.
    kept: Vec<u32>,
}

impl<'a> Vertices<'a> {
    fn open(&self, name: &str) -> Result<Option<Accessor<'a>>> {
        let Some(&index) = self.declared.attributes.get(name) else { return Ok(None) };
        if let Some(draco) = &self.draco
            && let Some(attribute) = draco.attribute(self.document, name, index)?
        {
            return Ok(Some(attribute));
        }
        Accessor::open(self.document, index).map(Some)
    }

    fn gather<const N: usize>(&self, accessor: Accessor, widths: &[usize]) -> Result<Vec<[f32; N]>> {
        let accessor = accessor.of_width(widths)?;
        if accessor.count < self.count {
            bail!("it has {} elements for {} vertices", accessor.count, self.count);
        }
        self.document.budget.bytes.spend(self.kept.len(), size_of::<[f32; N]>())?;
        Ok(self.kept.iter().map(|&vertex| accessor.get(vertex as usize)).collect())
    }

    fn read<const N: usize>(&self, name: &str, widths: &[usize]) -> Result<Option<Vec<[f32; N]>>> {
        self.open(name)?.map(|accessor| self.gather(accessor, widths).within(name)).transpose()
    }

    /// An attribute whose values lie between 0 and 1.
    fn fractions(&self, name: &str, widths: &[usize]) -> Result<Option<Vec<[f32; 4]>>> {
        let Some(accessor) = self.open(name)? else { return Ok(None) };
        let mut values = self.gather(accessor.normalized(), widths).within(name)?;
        for value in values.as_flattened_mut() {
            *value = if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) };
        }
        Ok(Some(values))
    }

    fn uvs(&self, set: u32, transform: Affine2) -> Result<Vec<[f32; 2]>> {
        let mut uvs = self.read(&format!("TEXCOORD_{set}"), &[2])?.unwrap_or_default();
        for uv in &mut uvs {
            // Exporters leave NaN on faces that were never unwrapped.
            let moved = transform.transform_point2((*uv).into());
            *uv = if moved.is_finite() { moved.into() } else { [0.0; 2] };
        }
        Ok(uvs)
    }

    fn shape(&self, mesh: &Mesh, flat: bool) -> Result<Shape> {
        let mut influences = Vec::new();
        while let Some(joints) = self.read::<4>(&format!("JOINTS_{}", influences.len()), &[4])?
            && let Some(weights) = self.fractions(&format!("WEIGHTS_{}", influences.len()), &[4])?
        {
            let joints = joints.iter().map(|joints| joints.map(|joint| joint as u16)).collect();
            influences.push(Influences { joints, weights });
        }
        let target = |(index, target)| {
            let offsets = |name| self.offsets(target, name).within(format_args!("morph target {index}"));
            Ok(MorphTarget { positions: offsets("POSITION")?, normals: offsets("NORMAL")? })
        };
        Ok(Shape {
            positions: mesh.positions.clone(),
            normals: (!flat).then(|| mesh.normals.clone()),
            targets: self.declared.targets.iter().enumerate().map(target).collect::<Result<_>>()?,
            influences,
        })
    }

    fn offsets(&self, target: &json::Attributes, name: &str) -> Result<Vec<[f32; 3]>> {
        let Some(&index) = target.get(name) else { return Ok(Vec::new()) };
        let offsets = self.gather(Accessor::open(self.document, index)?, &[3])?;
        check_range(offsets.as_flattened(), "an offset")?;
        Ok(offsets)
    }
}
