//! What Bevy knows of an entity's material, whatever its type.
//!
//! It relies on `RenderMaterialInstances` holding every entity whose `ViewVisibility` is set, on `DirtySpecializations`
//! naming each entity whose material changed or went in this frame, and on Bevy's shadow pipelines being those that
//! `PrepassPipelineSpecializer` describes.

use bevy::{
    asset::UntypedAssetId,
    camera::visibility::{NoCpuCulling, SetViewVisibility, VisibilitySystems},
    ecs::system::SystemParam,
    light::{NotShadowCaster, NotShadowReceiver},
    material::{
        MaterialProperties, RenderPhaseType,
        key::{ErasedMaterialPipelineKey, ErasedMeshPipelineKey},
    },
    mesh::MeshVertexBufferLayoutRef,
    pbr::{
        MeshPipelineKey, PreparedMaterial, PrepassPipeline, PrepassPipelineSpecializer,
        RenderMaterialInstances,
    },
    platform::collections::HashMap,
    prelude::*,
    render::{
        camera::DirtySpecializations,
        erased_render_asset::ErasedRenderAssets,
        mesh::RenderMesh,
        render_asset::RenderAssets,
        render_resource::{Face, FrontFace, RenderPipelineDescriptor, SpecializedMeshPipeline},
        sync_world::MainEntity,
    },
};

use super::is_bevys;
use crate::{casters::Sides, status::is_active, switch::Switch};

pub(super) fn install(app: &mut App) {
    let after_cameras = keep_visible
        .after(Switch)
        .after(VisibilitySystems::CheckVisibility)
        .before(VisibilitySystems::MarkNewlyHiddenEntitiesInvisible);
    app.add_systems(PostUpdate, after_cameras.run_if(is_active));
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

/// Whether Bevy draws it with the opaque meshes.
pub(super) fn is_in_depth(material: &MaterialProperties) -> bool {
    matches!(material.render_phase_type, RenderPhaseType::Opaque | RenderPhaseType::AlphaMask)
}

pub(crate) struct Traits {
    pub id: UntypedAssetId,
    pub alpha_mode: AlphaMode,
    /// `None` if it casts no shadow.
    pub shadow_pass: Option<ShadowPass>,
    pub is_in_depth: bool,
    pub is_in_prepass: bool,
    pub has_own_shaders: bool,
}

/// How Bevy would draw a mesh into its own maps.
#[derive(Clone, Copy)]
pub(crate) enum ShadowPass {
    /// With Bevy's shaders, which may discard by a `StandardMaterial`'s alpha.
    Standard { sides: Sides, discards: bool },
    /// With a shader of the material's.
    Custom,
}

/// A mesh or a material is not on the GPU yet, so Bevy cannot draw the entity either.
pub(crate) struct NotReady;

#[derive(SystemParam)]
pub(crate) struct Materials<'w, 's> {
    instances: Res<'w, RenderMaterialInstances>,
    prepared: Res<'w, ErasedRenderAssets<PreparedMaterial>>,
    meshes: Res<'w, RenderAssets<RenderMesh>>,
    prepass: Res<'w, PrepassPipeline>,
    dirty: Res<'w, DirtySpecializations>,
    passes: Local<'s, HashMap<(ErasedMaterialPipelineKey, MeshVertexBufferLayoutRef), ShadowPass>>,
}

impl Materials<'_, '_> {
    /// `None` if the entity has no material.
    pub fn of(
        &mut self,
        entity: Entity,
        mesh: AssetId<Mesh>,
        casts: bool,
    ) -> Result<Option<Traits>, NotReady> {
        let Some(instance) = self.instances.instances.get(&MainEntity::from(entity)) else { return Ok(None) };
        let id = instance.asset_id;
        let (material, mesh) =
            self.prepared.get(id).map(|it| &it.properties).zip(self.meshes.get(mesh)).ok_or(NotReady)?;
        let shadow_pass =
            (casts && material.shadows_enabled && material.prepass_specialize.is_some()).then(|| {
                let key = ErasedMaterialPipelineKey {
                    type_id: id.type_id(),
                    mesh_key: ErasedMeshPipelineKey::new(shadow_key(material, mesh)),
                    material_key: material.material_key.clone(),
                };
                *self.passes.entry((key.clone(), mesh.layout.clone())).or_insert_with(|| {
                    let specializer = PrepassPipelineSpecializer {
                        pipeline: self.prepass.clone(),
                        properties: material.clone(),
                    };
                    specializer
                        .specialize(key, &mesh.layout)
                        .map_or(ShadowPass::Custom, |pipeline| ShadowPass::of(&pipeline))
                })
            });
        Ok(Some(Traits {
            id,
            alpha_mode: material.alpha_mode,
            shadow_pass,
            is_in_depth: is_in_depth(material),
            is_in_prepass: material.prepass_enabled,
            has_own_shaders: material.shaders.iter().any(|(_, shader)| !is_bevys(shader)),
        }))
    }

    pub fn changed(&self) -> impl Iterator<Item = Entity> {
        self.dirty.changed_renderables.iter().chain(&self.dirty.removed_renderables).map(|entity| entity.id())
    }
}

/// As Bevy makes it for a lamp.
fn shadow_key(material: &MaterialProperties, mesh: &RenderMesh) -> MeshPipelineKey {
    let mut key = MeshPipelineKey::DEPTH_PREPASS
        | MeshPipelineKey::VIEW_PROJECTION_PERSPECTIVE
        | MeshPipelineKey::from_bits_retain(mesh.key_bits.bits());
    key.set(
        MeshPipelineKey::MAY_DISCARD,
        !matches!(material.alpha_mode, AlphaMode::Opaque | AlphaMode::Multiply),
    );
    key
}

impl ShadowPass {
    fn of(pipeline: &RenderPipelineDescriptor) -> Self {
        let fragment = pipeline.fragment.as_ref().map(|fragment| &fragment.shader);
        if !is_bevys(&pipeline.vertex.shader) || !fragment.is_none_or(is_bevys) {
            return Self::Custom;
        }
        let front = if pipeline.primitive.front_face == FrontFace::Ccw {
            Sides::CounterClockwise
        } else {
            Sides::Clockwise
        };
        let sides = match pipeline.primitive.cull_mode {
            None => Sides::Both,
            Some(Face::Back) => front,
            Some(Face::Front) => front.mirrored(),
        };
        Self::Standard { sides, discards: fragment.is_some() }
    }
}
