//! One primitive as a mesh, with the joints and morph targets that may deform it.

use std::fmt::Display;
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
use crate::load::error::{Cause, Result, Warnings, Within, bail};
use crate::load::losses::Losses;
use crate::{Mesh, limits, normals};

pub(super) struct Primitive {
    pub mesh: Mesh,
    /// Present if the primitive has joints or morph targets.
    pub shape: Option<Arc<Shape>>,
}

/// Where the flaws of one mesh's attributes go.
pub(super) struct Flaws<'a> {
    pub mesh: usize,
    pub warnings: &'a mut Warnings,
}

impl Flaws<'_> {
    fn forgive<T>(&mut self, attribute: impl Display, read: Result<Option<T>>) -> Option<T> {
        self.warnings.forgive(format_args!("mesh {}: {attribute}", self.mesh), read).flatten()
    }

    /// Puts `stand_in` in the place of each value that is not finite. Exporters leave NaN where they had no value.
    fn replace_non_finite<const N: usize>(
        &mut self,
        attribute: &str,
        values: &mut [[f32; N]],
        stand_in: f32,
    ) {
        let mut flawed = values.iter_mut().filter(|value| !value.iter().all(|it| it.is_finite())).peekable();
        if flawed.peek().is_some() {
            self.warnings.add(format!("mesh {}: {attribute} is skipped where it is not a number", self.mesh));
        }
        flawed.for_each(|value| *value = [stand_in; N]);
    }
}

/// Reads a primitive, unless it has no triangles. It fails only if its positions or indices cannot be read.
pub(super) fn read(
    document: &Document,
    declared: &json::Primitive,
    topology: Topology,
    surface: Surface,
    mut flaws: Flaws,
) -> Result<Option<Primitive>> {
    let draco =
        declared.extensions.draco.as_ref().map(|packed| Draco::decode(document, packed)).transpose()?;
    let mut vertices = Vertices { document, declared, draco, count: 0, kept: Vec::new() };
    let Some(positions) = vertices.open("POSITION").within("POSITION")? else { return Ok(None) };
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
    let mut positions = vertices.keep_sound(positions, &mut triangles, &mut flaws)?;
    if triangles.is_empty() {
        return Ok(None);
    }

    // glTF shades a primitive with no normals flat. One that deforms may crease along any edge.
    let deformable = !declared.targets.is_empty() || declared.attributes.contains_key("JOINTS_0");
    let given = flaws.forgive("NORMAL", vertices.read("NORMAL", &[3]));
    let flat = given.is_none();
    if flat {
        let originals = match deformable {
            true => topology::unweld(&mut triangles),
            false => normals::split_creases(&positions, &mut triangles),
        };
        document.budget.bytes.spend(originals.len(), size_of::<[Vec3; 2]>())?;
        positions = originals.iter().map(|&vertex| positions[vertex as usize]).collect();
        vertices.kept = originals.iter().map(|&vertex| vertices.kept[vertex as usize]).collect();
    }

    let mut colors = flaws.forgive("COLOR_0", vertices.fractions("COLOR_0", &[4, 3])).unwrap_or_default();
    flaws.replace_non_finite("COLOR_0", &mut colors, 1.0);
    let mesh = Mesh {
        normals: match given {
            Some(mut given) => {
                flaws.replace_non_finite("NORMAL", &mut given, 0.0);
                repaired(given, &positions, &triangles)
            }
            None => normals::of_vertices(&positions, &triangles),
        },
        uvs: surface
            .mapping
            .map(|(set, transform)| vertices.uvs(set, transform, &mut flaws))
            .unwrap_or_default(),
        colors,
        positions,
        triangles,
        material: surface.material,
        deforms: false,
    };
    let shape = deformable.then(|| Arc::new(vertices.shape(&mesh, flat, &mut flaws)));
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
        let Some(index) = self.declared.attributes.get(name) else { return Ok(None) };
        let index = *index.whole()?;
        if let Some(draco) = &self.draco
            && let Some(attribute) = draco.attribute(self.document, name, index)?
        {
            return Ok(Some(attribute));
        }
        Accessor::open(self.document, index).map(Some)
    }

    /// Removes the `triangles` with a flawed index or position, keeps the others' vertices, and returns those.
    fn keep_sound(
        &mut self,
        accessor: Accessor,
        triangles: &mut Vec<[u32; 3]>,
        flaws: &mut Flaws,
    ) -> Result<Vec<[f32; 3]>> {
        let (before, count, mut losses) = (triangles.len(), self.count, Losses::default());
        if let Some(index) = triangles.as_flattened().iter().find(|&&index| index as usize >= count) {
            losses.note(Cause::new(format_args!("index {index} is past the end of its {count} vertices")));
            triangles.retain(|triangle| triangle.iter().all(|&index| (index as usize) < count));
        }
        self.kept = topology::compact(triangles);
        let mut positions = self.gather(accessor, &[3]).within("POSITION")?;
        if let Err(cause) = check_range(positions.as_flattened(), "a position") {
            losses.note(cause);
            triangles.retain(|triangle| {
                triangle.iter().all(|&index| limits::in_range(&positions[index as usize]))
            });
            let used = topology::compact(triangles);
            (positions, self.kept) =
                used.iter().map(|&it| (positions[it as usize], self.kept[it as usize])).unzip();
        }
        losses.count = before - triangles.len();
        losses.report(&format!("mesh {}: ", flaws.mesh), "triangle", flaws.warnings);
        Ok(positions)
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
        self.open(name)?.map(|accessor| self.gather(accessor, widths)).transpose()
    }

    /// An attribute whose values lie between 0 and 1, or are NaN.
    fn fractions(&self, name: &str, widths: &[usize]) -> Result<Option<Vec<[f32; 4]>>> {
        let Some(accessor) = self.open(name)? else { return Ok(None) };
        let mut values = self.gather(accessor.normalized(), widths)?;
        values.as_flattened_mut().iter_mut().for_each(|value| *value = value.clamp(0.0, 1.0));
        Ok(Some(values))
    }

    fn uvs(&self, set: u32, transform: Affine2, flaws: &mut Flaws) -> Vec<[f32; 2]> {
        let name = format!("TEXCOORD_{set}");
        let mut uvs = flaws.forgive(&name, self.read(&name, &[2])).unwrap_or_default();
        uvs.iter_mut().for_each(|uv| *uv = transform.transform_point2((*uv).into()).into());
        flaws.replace_non_finite(&name, &mut uvs, 0.0);
        uvs
    }

    fn shape(&self, mesh: &Mesh, flat: bool, flaws: &mut Flaws) -> Shape {
        let influences = (0..).map_while(|set| {
            let names = [format!("JOINTS_{set}"), format!("WEIGHTS_{set}")];
            let joints = flaws.forgive(&names[0], self.read::<4>(&names[0], &[4]))?;
            let mut weights = flaws.forgive(&names[1], self.fractions(&names[1], &[4]))?;
            flaws.replace_non_finite(&names[1], &mut weights, 0.0);
            let joints = joints.iter().map(|joints| joints.map(|joint| joint as u16)).collect();
            Some(Influences { joints, weights })
        });
        let influences = influences.collect();
        let target = |(index, target)| {
            let [positions, normals] = ["POSITION", "NORMAL"].map(|name| {
                let read = self.offsets(target, name);
                flaws.forgive(format_args!("morph target {index}: {name}"), read).unwrap_or_default()
            });
            MorphTarget { positions, normals }
        };
        Shape {
            positions: mesh.positions.clone(),
            normals: (!flat).then(|| mesh.normals.clone()),
            targets: self.declared.targets.iter().enumerate().map(target).collect(),
            influences,
        }
    }

    fn offsets(&self, target: &json::Attributes, name: &str) -> Result<Option<Vec<[f32; 3]>>> {
        let Some(index) = target.get(name) else { return Ok(None) };
        let offsets = self.gather(Accessor::open(self.document, *index.whole()?)?, &[3])?;
        check_range(offsets.as_flattened(), "an offset")?;
        Ok(Some(offsets))
    }
}
