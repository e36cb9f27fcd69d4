//! Gives cameras the depth prepass, and takes back those that it gave.
//!
//! A prepass can crash an app that ran without one, in two ways, and both are guarded against here:
//! - Cameras that share a target share one prepass texture, whatever their multisampling.
//! - `queue_prepass_material_meshes` panics on a deferred material in a view that is not deferred, unless the entity
//!   is missing from the `SpecializedPrepassMaterialPipelineCache`.

use bevy::{
    camera::RenderTarget,
    core_pipeline::prepass::{DeferredPrepass, DepthPrepass},
    material::OpaqueRendererMethod,
    pbr::{PreparedMaterial, RenderMaterialInstances, SpecializedPrepassMaterialPipelineCache},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, erased_render_asset::ErasedRenderAssets, view::ExtractedView,
    },
    window::PrimaryWindow,
};

use crate::{AntumbraSettings, AntumbraStatus, ShadowSource, switch::Switch};

/// The camera's `DepthPrepass` is the plug-in's.
#[derive(Component)]
struct Given;

pub(super) fn install(app: &mut App) {
    // Bevy chooses each view's pipelines after `PostUpdate`.
    app.add_systems(PostUpdate, give_and_take.after(Switch));
    // Always, since cameras have their prepass while the plug-in is still starting.
    let before_queueing = skip_deferred.after(RenderSystems::Specialize).before(RenderSystems::Queue);
    app.sub_app_mut(RenderApp).add_systems(Render, before_queueing);
}

fn give_and_take(
    mut commands: Commands,
    status: Res<AntumbraStatus>,
    settings: Option<Res<AntumbraSettings>>,
    cameras: Query<(Entity, &Camera, &RenderTarget, &Msaa), With<Camera3d>>,
    prepasses: Query<(Ref<DepthPrepass>, Option<Ref<Given>>)>,
    window: Query<Entity, With<PrimaryWindow>>,
) {
    // Also while starting, or each material would get a pipeline that is compiled and never used.
    let is_wanted = status.source != ShadowSource::Bevy
        && settings.is_some_and(|settings| settings.enabled && settings.depth_prepass);
    let window = window.iter().next();
    for (entity, _, target, msaa) in &cameras {
        let target = target.normalize(window);
        let clashes = cameras.iter().any(|(_, other, other_target, other_msaa)| {
            other.is_active && other_msaa != msaa && other_target.normalize(window) == target
        });
        if is_wanted && clashes {
            status.warnings.give(
                "cameras that share a target differ in `Msaa`, so they get no depth prepass and coarser shadows",
            );
        }
        match prepasses.get(entity) {
            Err(_) if is_wanted && !clashes => _ = commands.entity(entity).insert((DepthPrepass, Given)),
            // The app has since inserted its own.
            Ok((prepass, Some(given))) if prepass.last_changed() != given.last_changed() => {
                commands.entity(entity).remove::<Given>();
            }
            Ok((_, Some(_))) if !is_wanted || clashes => {
                _ = commands.entity(entity).queue_silenced(take_back)
            }
            _ => {}
        }
    }
}

/// It stays if something added since, such as temporal antialiasing, requires it.
fn take_back(mut camera: EntityWorldMut) {
    let components = camera.world().components();
    let prepass = components.component_id::<DepthPrepass>();
    let mut held = camera.archetype().iter_components().filter_map(|id| components.get_info(id));
    let is_required = held.any(|info| info.required_components().iter_ids().any(|id| Some(id) == prepass));
    drop(held);
    if !is_required && !camera.contains::<DeferredPrepass>() {
        camera.remove::<DepthPrepass>();
    }
    camera.remove::<Given>();
}

/// Such a view does not draw deferred materials with or without a prepass.
fn skip_deferred(
    mut pipelines: ResMut<SpecializedPrepassMaterialPipelineCache>,
    views: Query<&ExtractedView, (With<DepthPrepass>, Without<DeferredPrepass>)>,
    instances: Res<RenderMaterialInstances>,
    materials: Res<ErasedRenderAssets<PreparedMaterial>>,
) {
    let is_deferred =
        |material: &PreparedMaterial| material.properties.render_method == OpaqueRendererMethod::Deferred;
    if views.is_empty() || !materials.iter().any(|(_, material)| is_deferred(material)) {
        return;
    }
    for view in &views {
        if let Some(pipelines) = pipelines.get_mut(&view.retained_view_entity) {
            pipelines.retain(|entity, _| {
                let material =
                    instances.instances.get(entity).and_then(|instance| materials.get(instance.asset_id));
                !material.is_some_and(is_deferred)
            });
        }
    }
}
