//! Stops Bevy from culling for, allocating and drawing its own maps, unless some are [shared](crate::sharing).
//!
//! Lights keep `shadow_maps_enabled`, since Bevy's shaders ask for a shadow only then. It relies on these:
//! - `CheckLightVisibility` only lists each light's casters and marks them visible.
//! - `prepare_lights` sizes its textures by the render world's two resources, and makes each map's view and phase.
//!   Nothing is specialised, queued or drawn for a view that has no phase.
//! - It makes a lamp's views again when the lamp has changed, and queues every caster again for a view that is not
//!   in the `LightKeyCache`.

use bevy::{
    camera::visibility::{CascadesVisibleEntities, CubemapVisibleEntities, VisibleMeshEntities},
    core_pipeline::schedule::RootNonCameraView,
    light::{DirectionalLightShadowMap, PointLightShadowMap, SimulationLightSystems},
    pbr::{LightKeyCache, Shadow, ShadowView, ViewLightEntities, prepare_lights},
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        occlusion_culling::{OcclusionCulling, OcclusionCullingSubview, OcclusionCullingSubviewEntities},
        render_phase::ViewBinnedRenderPhases,
        view::ExtractedView,
    },
};

use super::ShadowViews;
use crate::{
    AntumbraStatus, Step,
    sharing::Sharing,
    status::is_active,
    switch::{Active, Switch},
};

/// The sides that the app has asked for: of a sun's or a spot's map, and of a point light's.
#[derive(Resource)]
struct Sides(usize, usize);

pub(super) fn install(app: &mut App) {
    let culling = SimulationLightSystems::CheckLightVisibility;
    let is_needed = |status: Res<AntumbraStatus>, sharing: Res<Sharing>| sharing.views || !is_active(status);
    app.configure_sets(PostUpdate, culling.clone().run_if(is_needed)).add_systems(
        PostUpdate,
        reset_lights.after(Switch).before(culling).run_if(resource_changed::<AntumbraStatus>),
    );
    let has_no_views = |active: Option<Res<Active>>| active.is_some_and(|active| !active.sharing.views);
    let after_bevy = drop_views.in_set(RenderSystems::CreateViews).after(prepare_lights).run_if(has_no_views);
    app.sub_app_mut(RenderApp)
        .insert_resource(Sides(1, 1))
        .add_systems(ExtractSchedule, extract_sides)
        .add_systems(
            Render,
            (shrink_maps.in_set(Step::Scene).after(super::shadow_views::assign), after_bevy),
        );
}

/// At a switch, empties the lights' lists. That also has Bevy extract the lights, and its maps' sizes, again.
fn reset_lights(
    mut suns: Query<&mut CascadesVisibleEntities>,
    mut points: Query<&mut CubemapVisibleEntities>,
    mut spots: Query<&mut VisibleMeshEntities, With<SpotLight>>,
    mut sizes: (ResMut<DirectionalLightShadowMap>, ResMut<PointLightShadowMap>),
) {
    suns.iter_mut().for_each(|mut casters| casters.entities.clear());
    points.iter_mut().for_each(|mut casters| *casters = default());
    spots.iter_mut().for_each(|mut casters| casters.entities.clear());
    sizes.0.set_changed();
    sizes.1.set_changed();
}

fn extract_sides(
    mut sides: ResMut<Sides>,
    asked: Extract<(Res<DirectionalLightShadowMap>, Res<PointLightShadowMap>)>,
) {
    *sides = Sides(asked.0.size, asked.1.size);
}

fn shrink_maps(
    mut flat: ResMut<DirectionalLightShadowMap>,
    mut cubes: ResMut<PointLightShadowMap>,
    sides: Res<Sides>,
    views: Res<ShadowViews>,
) {
    let [has_flat_maps, has_cubes] = views.maps_of_bevys();
    flat.size = if has_flat_maps { sides.0 } else { 1 };
    cubes.size = if has_cubes { sides.1 } else { 1 };
}

fn drop_views(
    mut commands: Commands,
    mut phases: ResMut<ViewBinnedRenderPhases<Shadow>>,
    mut keys: ResMut<LightKeyCache>,
    maps: Query<Entity, (With<ShadowView>, With<ExtractedView>)>,
    mut cameras: Query<(Entity, &mut ViewLightEntities, Has<OcclusionCullingSubviewEntities>)>,
) {
    phases.clear();
    keys.clear();
    for map in &maps {
        commands
            .entity(map)
            .remove::<(ExtractedView, RootNonCameraView, OcclusionCulling, OcclusionCullingSubview)>();
    }
    for (camera, mut cascades, culls_cascades) in &mut cameras {
        cascades.lights.clear();
        if culls_cascades {
            commands.entity(camera).remove::<OcclusionCullingSubviewEntities>();
        }
    }
}
