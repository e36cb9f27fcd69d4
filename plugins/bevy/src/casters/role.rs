//! The part that an entity plays in the shadows, given its mesh and its material.

use bevy::{asset::UntypedAssetId, prelude::*};

use super::{
    geometry::{Geometry, Unread},
    placement::Placement,
    pose::Motion,
    shapes::{ShapeKey, Sides, Sources},
    surface::{Surface, Surfaces},
};
use crate::{
    cover,
    hooks::{ShadowPass, Traits},
    version::{Aabb3d, BoundingVolume},
};

/// A vertex shader seldom keeps to its mesh's box: a terrain's is flat. The box grows by this share of its longest side.
const ROOM_TO_MOVE: f32 = 0.125;

#[derive(Clone, Copy)]
pub(super) struct Role {
    pub drawn: Drawn,
    pub material: Option<UntypedAssetId>,
    /// One that only receives is still a caster, with no layers: the library looks for receivers among its casters.
    pub casts: bool,
    pub receives: bool,
    pub is_in_depth: bool,
    /// Around the mesh in its pose, before the caster's transform.
    pub posed: Aabb3d,
    /// In world space.
    pub bounds: Aabb3d,
}

/// Who draws an entity into the maps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Drawn {
    ByLibrary(ShapeKey),
    ByBevy { is_bounded: bool },
}

impl Role {
    /// `None` if it neither casts nor receives. Without a `material`, the app may have a draw of its own for it.
    pub fn new(
        placement: &Placement,
        geometry: Result<&Geometry, Unread>,
        material: Option<&Traits>,
        (sources, surfaces): (&Sources, &Surfaces),
    ) -> Option<Self> {
        let known =
            material.and_then(|it| surfaces.get(it.id).filter(|surface| surface.alpha_mode == it.alpha_mode));
        let casts = placement.casts && material.is_none_or(|material| material.shadow_pass.is_some());
        let receives = placement.receives && known.is_none_or(|surface| surface.is_lit);
        if !(casts || receives) || matches!(geometry, Err(Unread::Empty)) {
            return None;
        }
        let shape = material.zip(geometry.ok()).and_then(|(material, geometry)| {
            Some((shape(placement, geometry, material.shadow_pass, known)?, geometry))
        });
        let (drawn, posed) = match shape.filter(|(key, _)| !sources.may_be_rewritten(key)) {
            Some((key, geometry)) => (Drawn::ByLibrary(key), placement.pose.bounds(geometry)),
            None => {
                let is_told = material.is_some() && !matches!(geometry, Err(Unread::Placeholder));
                (
                    Drawn::ByBevy { is_bounded: is_told && placement.aabb.is_some() },
                    likely_bounds(placement, geometry),
                )
            }
        };
        Some(Self {
            drawn,
            material: material.map(|material| material.id),
            casts,
            receives,
            is_in_depth: material.is_some_and(|material| material.is_in_depth),
            posed,
            bounds: if drawn.motion() == Motion::Skinned {
                posed
            } else {
                cover::placed(posed, placement.world_from_object)
            },
        })
    }
}

impl Drawn {
    pub fn shape(self) -> Option<ShapeKey> {
        match self {
            Self::ByLibrary(key) => Some(key),
            Self::ByBevy { .. } => None,
        }
    }

    /// That the library must follow.
    pub fn motion(self) -> Motion {
        self.shape().map_or(Motion::Rigid, |key| key.motion)
    }
}

/// `None` if the library cannot draw it as Bevy would. `pass` is `None` for what only receives.
fn shape(
    placement: &Placement,
    geometry: &Geometry,
    pass: Option<ShadowPass>,
    known: Option<Surface>,
) -> Option<ShapeKey> {
    let motion = placement.pose.motion(geometry);
    let Some(pass) = pass else {
        return Some(ShapeKey { mesh: placement.mesh, alpha: None, motion, sides: Sides::CounterClockwise });
    };
    let ShadowPass::Standard { sides, discards } = pass else { return None };
    let alpha = match known {
        Some(surface) => surface.alpha.and_then(|alpha| alpha.on_mesh(geometry.has_opacities)),
        None if discards => return None,
        None => None,
    };
    if alpha.is_some() && !geometry.can_be_cut_out {
        return None;
    }
    // Bevy culls by how the corners run in the world, and the library by how they run on the mesh.
    let is_mirrored = motion != Motion::Skinned && placement.world_from_object.matrix3.determinant() < 0.0;
    Some(ShapeKey {
        mesh: placement.mesh,
        alpha,
        motion,
        sides: if is_mirrored { sides.mirrored() } else { sides },
    })
}

fn likely_bounds(placement: &Placement, geometry: Result<&Geometry, Unread>) -> Aabb3d {
    let bounds = match (placement.aabb, geometry) {
        (Some(aabb), _) => Aabb3d::new(aabb.center, aabb.half_extents),
        (None, Ok(geometry)) => geometry.bounds,
        (None, Err(_)) => Aabb3d::new(Vec3A::ZERO, Vec3A::ZERO),
    };
    bounds.grow(Vec3A::splat(2.0 * ROOM_TO_MOVE * bounds.half_size().max_element()))
}
