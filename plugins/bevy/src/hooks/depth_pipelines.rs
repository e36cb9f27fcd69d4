//! Which pipelines are in the depth that the plug-in draws, and their twins that draw only that depth.
//!
//! A twin has the main pass's own shaders. So whatever those move or discard, the depth is the one that the main pass
//! will draw, and the main pass can keep it. Bevy's prepass has other shaders, and promises no such thing.
//!
//! It relies on Bevy calling a material's `user_specialize` last, with the type of the material in the key.

use std::{
    any::{Any, TypeId},
    collections::BTreeMap,
    sync::{Arc, PoisonError, RwLock},
};

use bevy::{
    material::{key::ErasedMaterialPipelineKey, specialize::UserSpecializeFn},
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MeshPipelineKey, PreparedMaterial},
    platform::collections::HashMap,
    prelude::*,
    render::{
        Render, RenderApp, RenderStartup, RenderSystems,
        erased_render_asset::ErasedRenderAssets,
        render_resource::{
            BlendState, CachedRenderPipelineId, ColorWrites, CompareFunction, FragmentState, PipelineCache,
            PipelineDescriptor, RenderPipelineDescriptor, SpecializedMeshPipelineError,
        },
    },
};

use super::{is_bevys, materials::is_in_depth};

/// Each type of material's own `user_specialize`. A function pointer can carry nothing, and these never change.
static SPECIALIZERS: RwLock<BTreeMap<TypeId, Option<UserSpecializeFn>>> = RwLock::new(BTreeMap::new());

/// By a pipeline of the main pass, and whether it is drawn as a material is.
#[derive(Resource, Default)]
pub(super) struct Twins(HashMap<(CachedRenderPipelineId, bool), Option<Twin>>);

#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub pipeline: CachedRenderPipelineId,
    /// Whether it needs the colour target, to which it writes nothing. Coverage comes from that target's alpha, and an
    /// app's own draw might set a pipeline that has one.
    pub has_color: bool,
}

pub(super) fn install(app: &mut App) {
    // Always, since a switch does not have Bevy specialise its pipelines again.
    let before_pipelines = mark_materials
        .run_if(resource_changed::<ErasedRenderAssets<PreparedMaterial>>)
        .after(RenderSystems::PrepareAssets)
        .before(RenderSystems::Specialize);
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, |mut commands: Commands| commands.insert_resource(Twins::default()))
        .add_systems(Render, before_pipelines);
}

/// Has the pipelines that will be in the depth say so, for `lookup/conditions.wgsl`.
fn mark_materials(mut materials: ResMut<ErasedRenderAssets<PreparedMaterial>>) {
    let mut specializers = SPECIALIZERS.write().unwrap_or_else(PoisonError::into_inner);
    for (id, material) in materials.bypass_change_detection().iter_mut() {
        if is_in_depth(&material.properties)
            && let Some(properties) = Arc::get_mut(&mut material.properties)
        {
            // The first of a type is new, so it still has its own.
            specializers.entry(id.type_id()).or_insert(properties.user_specialize);
            properties.user_specialize = Some(specialize);
        }
    }
}

fn specialize(
    pipeline: &dyn Any,
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    key: ErasedMaterialPipelineKey,
) -> Result<(), SpecializedMeshPipelineError> {
    let has_prepass = key.mesh_key.downcast::<MeshPipelineKey>().contains(MeshPipelineKey::DEPTH_PREPASS);
    let own =
        SPECIALIZERS.read().unwrap_or_else(PoisonError::into_inner).get(&key.type_id).copied().flatten();
    own.map_or(Ok(()), |own| own(pipeline, descriptor, layout, key))?;
    if is_plain(descriptor)
        && let Some(fragment) = &mut descriptor.fragment
    {
        fragment.shader_defs.push("ANTUMBRA_IN_DEPTH".into());
        fragment.shader_defs.extend(has_prepass.then(|| "ANTUMBRA_IN_PREPASS".into()));
    }
    Ok(())
}

/// Whether the nearest surface wins, whatever was drawn before. Only then can its depth be drawn ahead, unseen.
fn is_plain(pipeline: &RenderPipelineDescriptor) -> bool {
    let mut targets = pipeline.fragment.iter().flat_map(|fragment| fragment.targets.iter().flatten());
    targets.all(|target| target.blend.is_none_or(|blend| blend == BlendState::REPLACE))
        && pipeline.depth_stencil.as_ref().is_some_and(|depth| {
            depth.depth_write_enabled == Some(true)
                && depth.depth_compare == Some(CompareFunction::GreaterEqual)
        })
}

impl Twins {
    pub fn get(&self, main: CachedRenderPipelineId, is_material: bool) -> Option<Twin> {
        *self.0.get(&(main, is_material))?
    }

    /// `None` for a pipeline that is left out of the depth.
    pub fn get_or_queue(
        &mut self,
        cache: &mut PipelineCache,
        main: CachedRenderPipelineId,
        is_material: bool,
    ) -> Option<Twin> {
        *self.0.entry((main, is_material)).or_insert_with(|| {
            // The cache shows a pipeline only once it has begun to compile it.
            cache.process_queue();
            let PipelineDescriptor::RenderPipelineDescriptor(main) =
                &cache.pipelines().nth(main.id())?.descriptor
            else {
                return None;
            };
            let has_color = !is_material || main.multisample.alpha_to_coverage_enabled;
            is_plain(main)
                .then(|| Twin { pipeline: cache.queue_render_pipeline(twin(main, has_color)), has_color })
        })
    }
}

fn twin(main: &RenderPipelineDescriptor, has_color: bool) -> RenderPipelineDescriptor {
    let mut twin = RenderPipelineDescriptor { label: Some("antumbra depth".into()), ..main.clone() };
    twin.fragment = twin.fragment.filter(|fragment| has_color || may_discard(fragment));
    if let Some(fragment) = &mut twin.fragment {
        // AMD's compiler drops what leads only to colour, but not every driver does.
        fragment.shader_defs.push("ANTUMBRA_DEPTH_ONLY".into());
        fragment.targets.retain(|_| has_color);
        fragment.targets.iter_mut().flatten().for_each(|target| target.write_mask = ColorWrites::empty());
    }
    twin
}

fn may_discard(fragment: &FragmentState) -> bool {
    let conditions = ["MAY_DISCARD", "VISIBILITY_RANGE_DITHER"];
    !is_bevys(&fragment.shader)
        || conditions.into_iter().any(|name| fragment.shader_defs.contains(&name.into()))
}
