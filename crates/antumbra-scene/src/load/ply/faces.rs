//! The `face` and `tristrips` elements.

use std::num::NonZeroU32;

use super::header::Element;
use super::rows::Rows;
use crate::load::budget::{Budget, check_corners};
use crate::load::error::{Result, Warnings, bail};
use crate::load::polygons::{Corner, Geometry};

/// An element that holds polygons or strips of triangles.
pub(super) struct Faces<'a> {
    element: &'a Element,
    /// The property that lists the vertices.
    indices: usize,
    are_strips: bool,
}

impl<'a> Faces<'a> {
    /// None if the element holds something else, or nothing.
    pub fn of(element: &'a Element) -> Result<Option<Self>> {
        let are_strips = element.name == "tristrips";
        if element.count == 0 || !are_strips && element.name != "face" {
            return Ok(None);
        }
        match element.list(&["vertex_indices", "vertex_index"]) {
            Some(indices) => Ok(Some(Self { element, indices, are_strips })),
            None => bail!("its faces have no list called vertex_indices"),
        }
    }

    /// Passes over the rows, and takes from the `budget` what reading them would.
    pub fn count(&self, rows: &mut Rows, budget: &Budget) -> Result<()> {
        rows.each(self.element, |row| {
            for (column, property) in self.element.properties.iter().enumerate() {
                let length = row.length(property.length)?;
                row.skip(property.scalar, length)?;
                if column == self.indices {
                    if !self.are_strips {
                        check_corners(length)?;
                    }
                    budget.stored_triangles.spend(length.saturating_sub(2), 1)?;
                    budget.bytes.spend(length, size_of::<Corner>() * if self.are_strips { 3 } else { 1 })?;
                }
            }
            Ok(())
        })
    }

    /// Adds each face to the part of its texture. MeshLab gives each face its own coordinates and texture number.
    pub fn read(&self, rows: &mut Rows, geometry: &mut Geometry, warnings: &mut Warnings) -> Result<()> {
        let (texcoord, texnumber) = (self.element.list(&["texcoord"]), self.element.number(&["texnumber"]));
        let (mut corners, mut uvs) = (Vec::new(), Vec::new());
        let vertices = geometry.positions.len();
        rows.each(self.element, |row| {
            let mut part = 0;
            corners.clear();
            uvs.clear();
            for (column, property) in self.element.properties.iter().enumerate() {
                let length = row.length(property.length)?;
                if column == self.indices {
                    for _ in 0..length {
                        corners.push(self.corner(row.number(property.scalar)?, vertices)?);
                    }
                } else if Some(column) == texcoord && check_corners(length / 2).is_ok() {
                    for _ in 0..length {
                        uvs.push(row.attribute(property.scalar)? as f32);
                    }
                } else if Some(column) == texnumber {
                    part = (row.attribute(property.scalar)? as usize).min(geometry.parts.len() - 1);
                } else {
                    row.skip(property.scalar, length)?;
                }
            }
            for (corner, &uv) in corners.iter_mut().flatten().zip(uvs.as_chunks().0) {
                geometry.uvs.push(uv);
                corner.uv = NonZeroU32::new(geometry.uvs.len() as u32);
            }
            for run in corners.split(Option::is_none).filter(|run| !run.is_empty()) {
                let run = run.iter().flatten().copied();
                match run.clone().count() {
                    ..3 => warnings.points_and_lines(),
                    _ if self.are_strips => geometry.parts[part].add_strip(run),
                    _ => geometry.parts[part].add(run, None),
                }
            }
            Ok(())
        })
    }

    /// The corner at one of that many `vertices`, or none for the −1 that ends a strip.
    fn corner(&self, index: f64, vertices: usize) -> Result<Option<Corner>> {
        if self.are_strips && index == -1.0 {
            return Ok(None);
        } else if !(0.0..vertices as f64).contains(&index) || index.fract() != 0.0 {
            bail!("vertex {index} is not among the file's {vertices}, counted from 0");
        }
        let position = NonZeroU32::MIN.saturating_add(index as u32);
        Ok(Some(Corner { position, uv: Some(position), normal: Some(position) }))
    }
}
