//! `EXT_mesh_gpu_instancing`: the places of the copies of a node's mesh.

use glam::{Mat4, Vec3};

use super::document::{Document, part};
use super::{clips, hierarchy, json};
use crate::limits;
use crate::load::error::{Result, bail};

/// Each copy's transform from the object's space to the node's. A flawed one is out of range.
pub(super) fn copies(document: &Document, instancing: &json::Instancing) -> Result<Vec<Mat4>> {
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
        Some(&index) => clips::components(document, index, width),
        None => Ok(Vec::new()),
    };
    let (translations, rotations, scales) =
        (read("TRANSLATION", 3)?, read("ROTATION", 4)?, read("SCALE", 3)?);
    let copy = |index: usize| {
        let rotation = rotations.as_chunks().0.get(index).copied();
        if rotation.is_some_and(|xyzw| !limits::in_range(&xyzw)) {
            return Mat4::NAN;
        }
        Mat4::from_scale_rotation_translation(
            scales.as_chunks().0.get(index).copied().map_or(Vec3::ONE, Vec3::from),
            rotation.map(hierarchy::rotation).unwrap_or_default(),
            translations.as_chunks().0.get(index).copied().map_or(Vec3::ZERO, Vec3::from),
        )
    };
    Ok((0..count).map(copy).collect())
}
