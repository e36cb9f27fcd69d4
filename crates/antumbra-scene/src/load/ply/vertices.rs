//! The `vertex` element: positions, and any normals, colours and texture coordinates.

use glam::DVec3;

use super::columns::{self, Color, finite};
use super::header::Element;
use super::rows::Rows;
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, bail};
use crate::load::losses::Losses;
use crate::load::polygons::Geometry;

pub(super) fn read(
    element: &Element,
    rows: &mut Rows,
    geometry: &mut Geometry,
    losses: &mut Losses,
    warnings: &mut Warnings,
) -> Result<()> {
    let Some(position) = columns::find(element, [&["x"], &["y"], &["z"]]) else {
        bail!("its vertices lack one of the properties x, y and z");
    };
    let normal = columns::find(element, [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]]);
    let uv = columns::find(
        element,
        [&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]],
    );
    let color = Color::of(element);

    let (mut values, mut flawed) = (vec![0.0; element.properties.len()], [false; 3]);
    geometry.positions.reserve_exact(element.count);
    rows.each(element, |row| {
        let read = read_row(element, position, row, &mut values);
        let position = losses.forgive(read, || row.place(element))?;
        if position.is_none() {
            values.fill(0.0);
        }
        geometry.positions.push(position.unwrap_or(DVec3::NAN));
        geometry.normals.extend(normal.map(|it| finite(it, &values, &mut flawed[0]).unwrap_or_default()));
        geometry.uvs.extend(uv.map(|it| finite(it, &values, &mut flawed[1]).unwrap_or_default()));
        geometry
            .colors
            .extend(color.map(|it| position.and(it.read(&values, &mut flawed[2])).map(|rgb| (rgb, None))));
        Ok(())
    })?;
    let attributes = ["normals", "texture coordinates", "vertex colours"].into_iter().zip(flawed);
    for (what, _) in attributes.filter(|&(_, flawed)| flawed) {
        warnings.add(format!("{what} are skipped where they are not numbers"));
    }
    Ok(())
}

/// Fills `values` with a number for each property, and returns those in the columns of the `position`.
fn read_row(element: &Element, position: [usize; 3], row: &mut Rows, values: &mut [f64]) -> Result<DVec3> {
    for (column, (property, value)) in element.properties.iter().zip(&mut *values).enumerate() {
        match property.length {
            Some(_) => row.length(property.length).and_then(|length| row.skip(property.scalar, length))?,
            None if position.contains(&column) => *value = row.number(property.scalar)?,
            None => *value = row.attribute(property.scalar)?,
        }
    }
    let position = DVec3::from(position.map(|column| values[column]));
    check_range(position.as_vec3().as_ref(), "a coordinate").map(|()| position)
}
