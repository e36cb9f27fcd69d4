//! One of Bevy's cameras, as the library's.

use antumbra::Error;
use bevy::{
    camera::{
        Camera3dDepthLoadOp, MainPassResolutionOverride,
        primitives::{Aabb, Frustum},
        visibility::RenderLayers,
    },
    core_pipeline::{
        Core3d,
        prepass::{DeferredPrepass, DepthPrepass},
    },
    ecs::{query::QueryData, schedule::ScheduleLabel},
    light::VolumetricFog,
    prelude::*,
    render::{
        camera::{ExtractedCamera, TemporalJitter},
        sync_world::MainEntity,
        view::ExtractedView,
    },
};

use crate::version::{self, Aabb3d, ViewDepth};

#[derive(QueryData)]
pub(crate) struct Eye {
    pub main: &'static MainEntity,
    pub view: &'static ExtractedView,
    pub layers: Option<&'static RenderLayers>,
    pub has_fog: Has<VolumetricFog>,
    camera: &'static ExtractedCamera,
    camera_3d: &'static Camera3d,
    depth: &'static ViewDepth,
    frustum: Option<&'static Frustum>,
    jitter: Option<&'static TemporalJitter>,
    resolution: Option<&'static MainPassResolutionOverride>,
    has_depth_prepass: Has<DepthPrepass>,
    is_deferred: Has<DeferredPrepass>,
}

impl<'w> EyeItem<'w, '_> {
    pub fn has_prepass(&self) -> bool {
        self.has_depth_prepass || self.is_deferred
    }

    /// Whether its depth holds only what it draws itself.
    pub fn clears_depth(&self) -> bool {
        matches!(self.camera_3d.depth_load_op, Camera3dDepthLoadOp::Clear(_))
    }

    pub fn may_see(&self, bounds: Aabb3d) -> bool {
        let aabb = Aabb::from_min_max(bounds.min.into(), bounds.max.into());
        let is_seen =
            self.frustum.is_none_or(|frustum| frustum.intersects_obb(&aabb, &default(), true, false));
        is_seen && aabb.half_extents.is_finite()
    }

    pub fn describe(&self, frame: u32, has_depth: bool) -> Result<antumbra::Camera<'w>, Error> {
        if self.camera.schedule != Core3d.intern() {
            return Err(Error::Invalid("it renders with a schedule other than `Core3d`".into()));
        }
        let size = self.resolution.map_or(self.view.viewport.zw(), |resolution| resolution.0);
        let (plain, mut jittered) = (self.view.clip_from_view, self.view.clip_from_view);
        if let Some(jitter) = self.jitter {
            jitter.jitter_projection(&mut jittered, size.as_vec2());
        }
        // Bevy's jitter adds a multiple of view-space z. That is a shift only in perspective, where w is −z.
        let is_perspective = plain.w_axis.w == 0.0;
        let (clip_from_view, shift) = if is_perspective {
            (plain, (plain.z_axis - jittered.z_axis).xy())
        } else {
            (jittered, Vec2::ZERO)
        };
        let view_from_world = self.view.world_from_view.to_matrix().inverse();
        let camera = antumbra::Camera::new(
            view_from_world.to_cols_array(),
            clip_from_view.to_cols_array(),
            size.into(),
        )
        .reversed_depth(true)
        .jitter(shift.into())
        // Only temporal antialiasing averages frames, so that other rays in each would be no flicker.
        .frame(if self.jitter.is_some() { frame } else { 0 })
        .viewport_origin(self.view.viewport.xy().into());
        Ok(if has_depth { camera.depth(version::depth_texture(self.depth)).resolve(true) } else { camera })
    }
}
