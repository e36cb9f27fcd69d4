//! The part that an entity plays in the shadows, given its mesh and its material.

use bevy::{asset::UntypedAssetId, math::bounding::Aabb3d, prelude::*};

use super::{
    geometry::Geometry,
    placement::Placement,
    pose::Motion,
    shapes::ShapeKey,
    surface::{Surface, Surfaces},
};
use crate::{cover, hooks::Traits, status::Warnings};

#[derive(Clone, Copy)]
pub(super) struct Role {
    pub shape: ShapeKey,
    pub material: UntypedAssetId,
    /// One that only receives is still a caster, with no layers: the library looks for receivers among its casters.
    pub casts: bool,
    pub receives: bool,
    pub is_in_prepass: bool,
    pub culls_back_faces: bool,
    /// Around the mesh in its pose, before the caster's transform.
    pub posed: Aabb3d,
    /// In world space.
    pub bounds: Aabb3d,
}

impl Role {
    /// `None` if it neither casts nor receives.
    pub fn new(
        placement: &Placement,
        geometry: &Geometry,
        material: &Traits,
        surfaces: &Surfaces,
        warnings: &Warnings,
    ) -> Option<Self> {
        let known = surfaces.get(material.id);
        let Surface { alpha, culls_back_faces, is_lit } = known.unwrap_or(Surfaces::UNKNOWN);
        let (casts, receives) = (placement.casts && material.casts, placement.receives && is_lit);
        warn_of_limits(material, casts, known.is_some(), warnings);

        let motion = placement.pose.motion(geometry);
        let alpha = alpha.filter(|_| casts).and_then(|alpha| alpha.on_mesh(geometry.has_opacities));
        let posed = placement.pose.bounds(geometry);
        (casts || receives).then(|| Self {
            shape: ShapeKey { mesh: placement.mesh, alpha, motion },
            material: material.id,
            casts,
            receives,
            is_in_prepass: material.is_in_prepass,
            culls_back_faces,
            posed,
            bounds: if motion == Motion::Skinned {
                posed
            } else {
                cover::placed(posed, placement.world_from_object)
            },
        })
    }
}

fn warn_of_limits(material: &Traits, casts: bool, is_known: bool, warnings: &Warnings) {
    let name = material.name;
    if material.moves_vertices && (casts || material.is_in_prepass) {
        warnings.give(&format!(
            "the material `{name}` has its own vertex shader, and casts the shadow of its mesh as if it had none. \
             If it has no `prepass_vertex_shader` to match, also turn off `AntumbraSettings::depth_prepass`"
        ));
    }
    if casts && material.cuts_itself {
        warnings.give(&format!(
            "the material `{name}` has its own `prepass_fragment_shader`, and what that discards still casts a shadow"
        ));
    } else if casts && !material.is_opaque && !is_known {
        warnings.give(&format!(
            "the material `{name}` is not opaque, but casts a solid shadow. \
             If it extends `StandardMaterial`, add `bevy_antumbra::ExtendedMaterialPlugin::<{name}>`"
        ));
    }
}
