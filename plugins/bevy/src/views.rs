//! Each 3D camera's maps.

use antumbra::{Error, ViewId};
use bevy::{
    camera::{
        MainPassResolutionOverride,
        primitives::{Aabb, Frustum},
        visibility::RenderLayers,
    },
    core_pipeline::{Core3d, Core3dSystems, prepass::ViewPrepassTextures},
    ecs::{entity::EntityHashMap, query::QueryData, schedule::ScheduleLabel},
    light::{FogVolume, VolumetricFog},
    math::bounding::Aabb3d,
    pbr::{ViewClusterBindings, ViewShadowBindings},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        camera::{ExtractedCamera, TemporalJitter},
        renderer::{CurrentView, RenderContext, RenderDevice, RenderQueue},
        sync_world::MainEntity,
        view::ExtractedView,
    },
};

use crate::{
    Step, cover,
    hooks::{self, Lent, Room},
    status::Warnings,
    switch::Active,
};

/// By entity in the render world.
#[derive(Default)]
pub(crate) struct Views(EntityHashMap<View>);

struct View {
    id: ViewId,
    room: Room,
    /// `None` between frames, and if the view was refused in this one.
    lent: Option<Lent>,
}

#[derive(QueryData)]
struct Eye {
    main: &'static MainEntity,
    camera: &'static ExtractedCamera,
    view: &'static ExtractedView,
    frustum: Option<&'static Frustum>,
    layers: Option<&'static RenderLayers>,
    prepass: Option<&'static ViewPrepassTextures>,
    jitter: Option<&'static TemporalJitter>,
    resolution: Option<&'static MainPassResolutionOverride>,
    has_fog: Has<VolumetricFog>,
}

pub(crate) fn install(app: &mut App) {
    let between = encode.after(Core3dSystems::Prepass).before(Core3dSystems::MainPass);
    app.sub_app_mut(RenderApp)
        .add_systems(Render, (prepare.in_set(Step::Views), take_back.in_set(RenderSystems::Cleanup)))
        .add_systems(Core3d, (fill_clusters.before(Core3dSystems::Prepass), between));
}

fn prepare(
    mut active: ResMut<Active>,
    mut cameras: Query<(Entity, Eye, &mut ViewShadowBindings, &mut ViewClusterBindings)>,
    fogs: Query<&GlobalTransform, With<FogVolume>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights, views, caching, .. } = &mut *active;
    for (_, view) in views.0.extract_if(|&entity, _| !cameras.contains(entity)) {
        warnings.check(shadows.remove_view(view.id), "a camera", "kept its maps");
    }
    if !*caching {
        shadows.invalidate();
    }
    for (entity, eye, mut maps, mut clusters) in &mut cameras {
        let view = views.0.entry(entity).or_insert_with(|| View {
            id: shadows.add_view(),
            room: Room::new(device.wgpu_device()),
            lent: None,
        });
        let unit_cube = Aabb3d::new(Vec3::ZERO, Vec3::splat(0.5));
        let fogs = fogs.iter().filter(|_| eye.has_fog).map(|fog| cover::placed(unit_cube, fog.affine()));
        let mut boxes: Vec<_> =
            casters.outside_depth().chain(fogs).filter(|&bounds| eye.may_see(bounds)).collect();
        let volumes = cover::merged(&mut boxes);
        let lights = lights.seen_by(eye.layers.unwrap_or_default());

        let lent = eye.describe().and_then(|camera| {
            shadows.prepare(view.id, &camera.cover(&volumes).lights(&lights))?;
            hooks::bind_atlas(&mut maps, shadows.atlas(view.id)?);
            view.room.lend((&device, &queue), &mut clusters, shadows.record_bytes(view.id)?)
        });
        view.lent = warnings.check(lent, format_args!("the camera {}", eye.main.id()), "shows no shadows");
    }
}

fn fill_clusters(active: Option<Res<Active>>, current: Res<CurrentView>, mut context: RenderContext) {
    if let Some((_, lent)) = active.as_ref().and_then(|active| active.views.prepared(current.0)) {
        lent.fill(context.command_encoder());
    }
}

fn encode(
    active: Option<Res<Active>>,
    current: Res<CurrentView>,
    warnings: Res<Warnings>,
    mut context: RenderContext,
) {
    let Some(active) = active else { return };
    let Some((id, Lent { buffer, offset, .. })) = active.views.prepared(current.0) else { return };
    let (shadows, encoder) = (&active.shadows, context.command_encoder());
    let encoded =
        shadows.encode(id, encoder).and_then(|()| shadows.copy_records(id, encoder, buffer, *offset));
    warnings.check(encoded, "a camera", "shows no shadows");
}

fn take_back(active: Option<ResMut<Active>>, mut cameras: Query<&mut ViewClusterBindings>) {
    let Some(mut active) = active else { return };
    for (&entity, view) in active.views.0.iter_mut() {
        if view.lent.take().is_some()
            && let Ok(mut clusters) = cameras.get_mut(entity)
        {
            view.room.take_back(&mut clusters);
        }
    }
}

impl Views {
    fn prepared(&self, camera: Entity) -> Option<(ViewId, &Lent)> {
        let view = self.0.get(&camera)?;
        Some((view.id, view.lent.as_ref()?))
    }
}

impl<'w> EyeItem<'w, '_> {
    fn may_see(&self, bounds: Aabb3d) -> bool {
        let aabb = Aabb::from_min_max(bounds.min.into(), bounds.max.into());
        let is_seen =
            self.frustum.is_none_or(|frustum| frustum.intersects_obb(&aabb, &default(), true, false));
        is_seen && aabb.half_extents.is_finite()
    }

    fn describe(&self) -> Result<antumbra::Camera<'w>, Error> {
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
        .viewport_origin(self.view.viewport.xy().into());
        Ok(match self.prepass.and_then(|prepass| prepass.depth.as_ref()) {
            Some(depth) => camera.depth(&depth.texture.texture),
            None => camera,
        })
    }
}
