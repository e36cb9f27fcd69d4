//! Copies each mesh entity from the main world, when it changes.

use bevy::{
    camera::{
        RenderTarget, ShadowLodOrigin,
        primitives::Aabb,
        visibility::{NoFrustumCulling, RenderLayers, VisibilityRange, VisibleEntityRanges},
    },
    ecs::{query::QueryData, system::SystemParam},
    light::{NotShadowCaster, NotShadowReceiver},
    math::Affine3A,
    mesh::{
        morph::{MeshMorphWeights, MorphWeights},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    prelude::*,
    render::Extract,
};

use super::pose::Pose;
use crate::switch::Active;

#[derive(PartialEq)]
pub(super) struct Placement {
    pub mesh: AssetId<Mesh>,
    pub world_from_object: Affine3A,
    /// The box by which Bevy culls it, if it does.
    pub aabb: Option<Aabb>,
    pub layers: RenderLayers,
    pub casts: bool,
    pub receives: bool,
    pub pose: Pose,
}

#[derive(QueryData)]
pub(super) struct Model {
    entity: Entity,
    mesh: &'static Mesh3d,
    transform: &'static GlobalTransform,
    visibility: &'static InheritedVisibility,
    aabb: Option<&'static Aabb>,
    layers: Option<&'static RenderLayers>,
    skin: Option<&'static SkinnedMesh>,
    morph: Option<&'static MeshMorphWeights>,
    is_not_caster: Has<NotShadowCaster>,
    is_not_receiver: Has<NotShadowReceiver>,
    is_never_culled: Has<NoFrustumCulling>,
    has_range: Has<VisibilityRange>,
}

/// Poses and ranges depend on other entities, so they are looked at in every frame.
type MayHaveChanged = Or<(
    Changed<Mesh3d>,
    Changed<GlobalTransform>,
    Changed<InheritedVisibility>,
    Changed<RenderLayers>,
    Changed<Aabb>,
    Added<NoFrustumCulling>,
    Added<NotShadowCaster>,
    Added<NotShadowReceiver>,
    With<SkinnedMesh>,
    With<MeshMorphWeights>,
    With<VisibilityRange>,
)>;

#[derive(SystemParam)]
pub(super) struct Removals<'w, 's> {
    meshes: RemovedComponents<'w, 's, Mesh3d>,
    transforms: RemovedComponents<'w, 's, GlobalTransform>,
    layers: RemovedComponents<'w, 's, RenderLayers>,
    not_casters: RemovedComponents<'w, 's, NotShadowCaster>,
    not_receivers: RemovedComponents<'w, 's, NotShadowReceiver>,
    skins: RemovedComponents<'w, 's, SkinnedMesh>,
    morphs: RemovedComponents<'w, 's, MeshMorphWeights>,
    ranges: RemovedComponents<'w, 's, VisibilityRange>,
}

impl Removals<'_, '_> {
    fn read(&mut self) -> impl Iterator<Item = Entity> {
        let places = self.meshes.read().chain(self.transforms.read()).chain(self.ranges.read());
        let roles = self.layers.read().chain(self.not_casters.read()).chain(self.not_receivers.read());
        places.chain(roles).chain(self.skins.read()).chain(self.morphs.read())
    }
}

/// What a placement takes from entities and assets other than its own.
#[derive(SystemParam)]
pub(super) struct Surroundings<'w, 's> {
    joints: Query<'w, 's, &'static GlobalTransform>,
    bind_poses: Res<'w, Assets<SkinnedMeshInverseBindposes>>,
    weights: Query<'w, 's, &'static MorphWeights>,
    ranges: Option<Res<'w, VisibleEntityRanges>>,
    origins: Query<'w, 's, Entity, With<ShadowLodOrigin>>,
    cameras: Query<'w, 's, (Entity, &'static Camera, &'static RenderTarget), With<Camera3d>>,
}

impl Surroundings<'_, '_> {
    /// All views share the casters, so one place chooses their levels of detail, as it does for Bevy's lamps.
    fn detail_origin(&self) -> Option<Entity> {
        let cameras = self.cameras.iter().filter(|(_, camera, _)| camera.is_active);
        let first =
            cameras.min_by_key(|&(entity, _, target)| (!matches!(target, RenderTarget::Window(_)), entity));
        self.origins.iter().min().or(first.map(|(entity, ..)| entity))
    }

    fn placement(&self, model: &ModelItem, origin: Option<Entity>) -> Option<Placement> {
        let is_in_range = match (model.has_range, &self.ranges, origin) {
            (true, Some(ranges), Some(origin)) => ranges.entity_is_in_range_of_view(model.entity, origin),
            _ => true,
        };
        (model.visibility.get() && is_in_range).then(|| Placement {
            mesh: model.mesh.id(),
            world_from_object: model.transform.affine(),
            aabb: model.aabb.copied().filter(|_| !model.is_never_culled),
            layers: model.layers.cloned().unwrap_or_default(),
            casts: !model.is_not_caster,
            receives: !model.is_not_receiver,
            pose: Pose {
                joints: model.skin.map(|skin| self.joints(skin)).unwrap_or_default(),
                weights: model.morph.map(|morph| self.weights(morph).to_vec()).unwrap_or_default(),
            },
        })
    }

    fn joints(&self, skin: &SkinnedMesh) -> Vec<Affine3A> {
        let bind_poses = self.bind_poses.get(&skin.inverse_bindposes).map_or(&[][..], |poses| poses);
        let world_from_bound = |(&joint, &joint_from_bound): (&Entity, &Mat4)| {
            let world_from_joint = self.joints.get(joint);
            world_from_joint
                .map_or(Affine3A::IDENTITY, |joint| joint.affine() * Affine3A::from_mat4(joint_from_bound))
        };
        skin.joints.iter().zip(bind_poses).map(world_from_bound).collect()
    }

    fn weights<'a>(&'a self, morph: &'a MeshMorphWeights) -> &'a [f32] {
        match morph {
            MeshMorphWeights::Value { weights } => weights,
            MeshMorphWeights::Reference(holder) => {
                self.weights.get(*holder).map_or(&[], MorphWeights::weights)
            }
        }
    }
}

pub(super) fn extract(
    active: Option<ResMut<Active>>,
    models: Extract<Query<Model>>,
    changed: Extract<Query<Model, MayHaveChanged>>,
    mut removals: Extract<Removals>,
    surroundings: Extract<Surroundings>,
) {
    let Some(mut active) = active else { return };
    let Active { casters, is_new, .. } = &mut *active;
    let origin = surroundings.detail_origin();
    for entity in removals.read() {
        casters
            .note(entity, models.get(entity).ok().and_then(|model| surroundings.placement(&model, origin)));
    }
    let note = |model: ModelItem| casters.note(model.entity, surroundings.placement(&model, origin));
    if std::mem::take(is_new) { models.iter().for_each(note) } else { changed.iter().for_each(note) }
}
