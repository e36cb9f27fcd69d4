//! The `vertex` element: positions, and any normals, colours and texture coordinates.

use glam::DVec3;

use super::header::{Element, Scalar};
use super::rows::Rows;
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, bail};
use crate::load::polygons::Geometry;

/// The properties with these names, if the element has them all.
fn columns<const N: usize>(element: &Element, names: [&[&str]; N]) -> Option<[usize; N]> {
    let found = names.map(|names| element.number(names));
    found.iter().all(Option::is_some).then(|| found.map(Option::unwrap_or_default))
}

pub(super) fn read(
    element: &Element,
    rows: &mut Rows,
    geometry: &mut Geometry,
    warnings: &mut Warnings,
) -> Result<()> {
    let Some(position) = columns(element, [&["x"], &["y"], &["z"]]) else {
        bail!("its vertices lack one of the properties x, y and z");
    };
    let normal = columns(element, [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]]);
    let uv = columns(element, [&["s", "u", "texture_u", "texture_s"], &["t", "v", "texture_v", "texture_t"]]);
    let color = columns(
        element,
        [&["red", "diffuse_red", "r"], &["green", "diffuse_green", "g"], &["blue", "diffuse_blue", "b"]],
    );
    let white = match color.map(|[red, ..]| element.properties[red].scalar) {
        Some(Scalar::Unsigned(2)) => u16::MAX.into(),
        Some(Scalar::Signed(_) | Scalar::Unsigned(_)) => u8::MAX.into(),
        _ => 1.0,
    };

    let (mut values, mut flawed) = (vec![0.0; element.properties.len()], [false; 3]);
    geometry.positions.reserve_exact(element.count);
    rows.each(element, |row| {
        for (column, (property, value)) in element.properties.iter().zip(&mut values).enumerate() {
            match property.length {
                Some(_) => {
                    row.length(property.length).and_then(|length| row.skip(property.scalar, length))?
                }
                None if position.contains(&column) => *value = row.number(property.scalar)?,
                None => *value = row.attribute(property.scalar)?,
            }
        }
        let position = DVec3::from(position.map(|column| values[column]));
        check_range(position.as_vec3().as_ref(), "a coordinate")?;
        geometry.positions.push(position);
        geometry.normals.extend(normal.map(|it| finite(it, &values, &mut flawed[0]).unwrap_or_default()));
        geometry.uvs.extend(uv.map(|it| finite(it, &values, &mut flawed[1]).unwrap_or_default()));
        let fractions = |rgb: [f32; 3]| (rgb.map(|channel| channel / white), None);
        geometry.colors.extend(color.map(|it| finite(it, &values, &mut flawed[2]).map(fractions)));
        Ok(())
    })?;
    let attributes = ["normals", "texture coordinates", "vertex colours"].into_iter().zip(flawed);
    for (what, _) in attributes.filter(|&(_, flawed)| flawed) {
        warnings.add(format!("{what} are skipped where they are not numbers"));
    }
    Ok(())
}

/// The values in these columns, unless one is not finite, which is noted in `flawed`.
fn finite<const N: usize>(columns: [usize; N], values: &[f64], flawed: &mut bool) -> Option<[f32; N]> {
    let found =
        Some(columns.map(|column| values[column] as f32)).filter(|all| all.iter().all(|it| it.is_finite()));
    *flawed |= found.is_none();
    found
}
