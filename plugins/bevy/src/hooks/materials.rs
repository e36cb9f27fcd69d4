//! What Bevy knows of an entity's material, whatever its type.
//!
//! It relies on `RenderMaterialInstances` holding every entity whose `ViewVisibility` is set, and on
//! `DirtySpecializations` naming each entity whose material changed or went in this frame. It also relies on a material's
//! `mesh_pipeline_key_bits` going into the key of its main pass alone, where nothing reads `HAS_PREVIOUS_MORPH`.

use std::sync::Arc;

use bevy::{
    asset::UntypedAssetId,
    camera::visibility::{NoCpuCulling, SetViewVisibility, VisibilitySystems},
    ecs::system::SystemParam,
    light::{NotShadowCaster, NotShadowReceiver},
    material::{MaterialProperties, RenderPhaseType, key::ErasedMeshPipelineKey},
    pbr::{
        MaterialVertexShader, MeshPipelineKey, PreparedMaterial, PrepassFragmentShader, PrepassVertexShader,
        RenderMaterialInstances,
    },
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, camera::DirtySpecializations,
        erased_render_asset::ErasedRenderAssets, sync_world::MainEntity,
    },
};

use crate::{status::is_active, switch::Switch};

pub(super) fn install(app: &mut App) {
    let after_cameras = keep_visible
        .after(Switch)
        .after(VisibilitySystems::CheckVisibility)
        .before(VisibilitySystems::MarkNewlyHiddenEntitiesInvisible);
    app.add_systems(PostUpdate, after_cameras.run_if(is_active));
    // Always, since a switch does not have Bevy choose its pipelines' keys again.
    let before_keys =
        mark_outside_prepass.after(RenderSystems::PrepareAssets).before(RenderSystems::Specialize);
    app.sub_app_mut(RenderApp).add_systems(Render, before_keys);
}

/// Bevy has no shader condition for a material that the prepass leaves out. `receiver.wgsl` borrows an idle one.
fn mark_outside_prepass(mut materials: ResMut<ErasedRenderAssets<PreparedMaterial>>) {
    for (_, material) in materials.bypass_change_detection().iter_mut() {
        if !is_in_prepass(&material.properties)
            && let Some(properties) = Arc::get_mut(&mut material.properties)
        {
            let key: MeshPipelineKey = properties.mesh_pipeline_key_bits.downcast();
            properties.mesh_pipeline_key_bits =
                ErasedMeshPipelineKey::new(key | MeshPipelineKey::HAS_PREVIOUS_MORPH);
        }
    }
}

fn is_in_prepass(material: &MaterialProperties) -> bool {
    material.prepass_enabled
        && matches!(material.render_phase_type, RenderPhaseType::Opaque | RenderPhaseType::AlphaMask)
}

/// A caster that no camera sees must still be extracted. Bevy's culling for lights would have seen to that.
fn keep_visible(
    mut meshes: Query<
        (&InheritedVisibility, &mut ViewVisibility),
        (With<Mesh3d>, Without<NoCpuCulling>, Or<(Without<NotShadowCaster>, Without<NotShadowReceiver>)>),
    >,
) {
    for (_, mut visibility) in meshes.iter_mut().filter(|(inherited, _)| inherited.get()) {
        visibility.set_visible();
    }
}

pub(crate) struct Traits<'a> {
    pub id: UntypedAssetId,
    /// Of its type, or its extension's.
    pub name: &'a str,
    pub casts: bool,
    pub is_opaque: bool,
    pub is_in_prepass: bool,
    pub moves_vertices: bool,
    /// Its own shader decides which texels of a map it covers.
    pub cuts_itself: bool,
}

#[derive(SystemParam)]
pub(crate) struct Materials<'w> {
    instances: Res<'w, RenderMaterialInstances>,
    prepared: Res<'w, ErasedRenderAssets<PreparedMaterial>>,
    dirty: Res<'w, DirtySpecializations>,
}

impl Materials<'_> {
    /// `None` while Bevy cannot draw the entity either.
    pub fn of(&self, entity: Entity) -> Option<Traits<'_>> {
        let id = self.instances.instances.get(&MainEntity::from(entity))?.asset_id;
        let material = &self.prepared.get(id)?.properties;
        let is_opaque = material.alpha_mode == AlphaMode::Opaque;
        let cutter = material.get_shader(PrepassFragmentShader);
        let is_bevys =
            |shader: &Handle<Shader>| shader.path().is_some_and(|path| path.path().starts_with("bevy_pbr"));
        Some(Traits {
            id,
            name: material.material_layout.as_ref().map_or("", |layout| &layout.label),
            casts: material.shadows_enabled,
            is_opaque,
            is_in_prepass: is_in_prepass(material),
            moves_vertices: material.get_shader(MaterialVertexShader).is_some()
                || material.get_shader(PrepassVertexShader).is_some(),
            cuts_itself: !is_opaque && cutter.is_some_and(|shader| !is_bevys(&shader)),
        })
    }

    pub fn changed(&self) -> impl Iterator<Item = Entity> {
        self.dirty.changed_renderables.iter().chain(&self.dirty.removed_renderables).map(|entity| entity.id())
    }
}
