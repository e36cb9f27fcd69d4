//! The `face` and `tristrips` elements.

use std::num::NonZeroU32;

use super::columns::Color;
use super::header::Element;
use super::rows::Rows;
use crate::limits;
use crate::load::budget::{Budget, check_corners};
use crate::load::error::{Result, Warnings, bail};
use crate::load::losses::Losses;
use crate::load::polygons::{Corner, Geometry, Style};

/// An element that holds polygons or strips of triangles.
pub(super) struct Faces<'a> {
    element: &'a Element,
    /// The property that lists the vertices.
    indices: usize,
    are_strips: bool,
    /// MeshLab gives each face its own coordinates and texture number.
    texcoord: Option<usize>,
    texnumber: Option<usize>,
    color: Option<Color>,
}

/// One row, in buffers that are kept for the next.
#[derive(Default)]
struct Face {
    /// None ends a strip.
    corners: Vec<Option<Corner>>,
    uvs: Vec<f32>,
    /// The texture number and the colour, each in its property's column.
    values: Vec<f64>,
}

impl<'a> Faces<'a> {
    /// None if the element holds something else, or nothing.
    pub fn of(element: &'a Element) -> Result<Option<Self>> {
        let are_strips = element.name == "tristrips";
        if element.count == 0 || !are_strips && element.name != "face" {
            return Ok(None);
        }
        let Some(indices) = element.list(&["vertex_indices", "vertex_index"]) else {
            bail!("its faces have no list called vertex_indices");
        };
        let (texcoord, texnumber) = (element.list(&["texcoord"]), element.number(&["texnumber"]));
        Ok(Some(Self { element, indices, are_strips, texcoord, texnumber, color: Color::of(element) }))
    }

    /// Passes over the rows, and takes from the `budget` what reading them would.
    pub fn count(&self, rows: &mut Rows, budget: &Budget) -> Result<()> {
        rows.survey(self.element, |row| {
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

    /// Adds each face to the part of its texture.
    pub fn read(
        &self,
        rows: &mut Rows,
        geometry: &mut Geometry,
        losses: &mut Losses,
        warnings: &mut Warnings,
    ) -> Result<()> {
        // Some tools fill in both kinds of colour. The one that was not painted is the same throughout.
        let mut of_vertices = geometry.colors.iter().flatten();
        let vertices_are_plain = of_vertices.next().is_none_or(|first| of_vertices.all(|it| it == first));
        let color = self.color.filter(|_| vertices_are_plain);
        let mut face = Face { values: vec![0.0; self.element.properties.len()], ..Face::default() };
        let (mut has_flawed_uv, mut has_flawed_color) = (false, false);
        rows.each(self.element, |row| {
            let read = self.read_row(row, geometry.positions.len(), &mut face, losses);
            if losses.forgive(read, || row.place(self.element))?.is_none() {
                losses.count += 1;
                return Ok(());
            }
            for (corner, &uv) in face.corners.iter_mut().flatten().zip(face.uvs.as_chunks::<2>().0) {
                has_flawed_uv |= !limits::in_range(&uv);
                geometry.uvs.push(uv);
                corner.uv = NonZeroU32::new(geometry.uvs.len() as u32);
            }
            let mut style = Style::default();
            if let Some(rgb) = color.and_then(|it| it.read(&face.values, &mut has_flawed_color)) {
                if geometry.face_colors.last() != Some(&rgb) {
                    geometry.face_colors.push(rgb);
                }
                style.color = NonZeroU32::new(geometry.face_colors.len() as u32);
            }
            let part = self.texnumber.map_or(0, |it| face.values[it] as usize).min(geometry.parts.len() - 1);
            for run in face.corners.split(Option::is_none).filter(|run| !run.is_empty()) {
                let run = run.iter().flatten().copied();
                match run.clone().count() {
                    ..3 => warnings.points_and_lines(),
                    _ if self.are_strips => geometry.parts[part].add_strip(run, style),
                    _ => geometry.parts[part].add(run, style),
                }
            }
            Ok(())
        })?;
        if geometry.face_colors.len() == 1 && !geometry.colors.is_empty() {
            geometry.face_colors.clear();
        }
        for (what, is_flawed) in [("texture coordinates", has_flawed_uv), ("face colours", has_flawed_color)]
        {
            if is_flawed {
                warnings.add(format!("{what} are skipped where they are not numbers"));
            }
        }
        Ok(())
    }

    /// Reads a `face` over that many `vertices`. A flawed index becomes one that is past their end.
    fn read_row(&self, row: &mut Rows, vertices: usize, face: &mut Face, losses: &mut Losses) -> Result<()> {
        const NOWHERE: Corner = Corner { position: NonZeroU32::MAX, uv: None, normal: None };
        face.corners.clear();
        face.uvs.clear();
        for (column, property) in self.element.properties.iter().enumerate() {
            let length = row.length(property.length)?;
            if column == self.indices {
                if length > limits::POLYGON_CORNERS {
                    // Only a list that is all there has been held against the limits.
                    row.clone().skip(property.scalar, length)?;
                }
                for _ in 0..length {
                    let corner = self.corner(row.attribute(property.scalar)?, vertices);
                    face.corners
                        .push(losses.forgive(corner, || row.place(self.element))?.unwrap_or(Some(NOWHERE)));
                }
            } else if Some(column) == self.texcoord && check_corners(length / 2).is_ok() {
                for _ in 0..length {
                    face.uvs.push(row.attribute(property.scalar)? as f32);
                }
            } else if Some(column) == self.texnumber
                || self.color.is_some_and(|it| it.columns.contains(&column))
            {
                face.values[column] = row.attribute(property.scalar)?;
            } else {
                row.skip(property.scalar, length)?;
            }
        }
        Ok(())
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
