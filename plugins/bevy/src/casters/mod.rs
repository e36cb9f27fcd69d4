//! Bevy's mesh entities, as the library's casters. A frame's work follows what changed in it.

mod geometry;
mod placement;
mod pose;
mod role;
mod shapes;
mod surface;

use antumbra::{Caster, CasterId, Shadows, wgpu};
use bevy::{
    ecs::entity::{EntityHashMap, EntityHashSet},
    math::{Affine3A, bounding::Aabb3d},
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, mesh::RenderMesh, render_asset::prepare_assets,
        renderer::RenderQueue, texture::GpuImage,
    },
};
pub(crate) use geometry::Geometries;
use placement::Placement;
use pose::Motion;
use role::Role;
use shapes::{NewImages, Shapes, Sources};
pub use surface::ExtendedMaterialPlugin;
pub(crate) use surface::Surfaces;

use crate::{
    Step,
    bulbs::{Bulbs, Lamp, Shell, Shells},
    cover,
    hooks::Materials,
    layers::Layers,
    status::Warnings,
    switch::{Active, Switch},
};

/// By entity in the main world.
pub(crate) struct Casters {
    placements: EntityHashMap<Placement>,
    cast: EntityHashMap<Cast>,
    /// To be looked at: they changed, are posed, or wait for an asset.
    due: EntityHashSet,
    /// Looked at in this frame.
    changed: EntityHashSet,
    /// Receivers that no depth prepass shows, and their boxes.
    outside_depth: EntityHashMap<Aabb3d>,
    /// Those whose own shaders decide their depth, which may change at any time.
    self_drawn: EntityHashSet,
    /// Whether a mesh or an image was replaced in this frame.
    has_new_assets: bool,
    shapes: Shapes,
    pub bulbs: Bulbs,
}

struct Cast {
    role: Role,
    /// `None` if the library refused it.
    caster: Option<(CasterId, Caster)>,
}

pub(crate) fn install(app: &mut App) {
    surface::watch(app, |material: &StandardMaterial| material);
    // Bevy takes what it extracted as it prepares it.
    let copies = (
        geometry::copy.before(prepare_assets::<RenderMesh>),
        shapes::note_images.before(prepare_assets::<GpuImage>),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<Geometries>()
        .init_resource::<NewImages>()
        .add_systems(ExtractSchedule, placement::extract.after(Switch))
        .add_systems(Render, (copies.in_set(RenderSystems::PrepareAssets), update.in_set(Step::Scene)));
}

pub(crate) fn update(
    mut active: ResMut<Active>,
    mut surfaces: ResMut<Surfaces>,
    sources: Sources,
    materials: Materials,
    queue: Res<RenderQueue>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, layers, .. } = &mut *active;
    casters.has_new_assets = sources.have_changed();
    let evicted = casters.shapes.evict((shadows, &warnings), &sources);
    if !evicted.is_empty() {
        let orphans = casters.cast.extract_if(|_, cast| evicted.contains(&cast.role.shape));
        casters.due.extend(orphans.map(|(entity, _)| entity));
    }
    let renewed = casters.placements.iter().filter(|(_, it)| sources.geometries.changed.contains(&it.mesh));
    if !sources.geometries.changed.is_empty() {
        casters.due.extend(renewed.map(|(&entity, _)| entity));
    }
    let restyled = std::mem::take(&mut surfaces.changed);
    if !restyled.is_empty() {
        let users = casters.cast.iter().filter(|(_, cast)| restyled.contains(&cast.role.material));
        casters.due.extend(users.map(|(&entity, _)| entity));
    }
    casters.due.extend(materials.changed());

    let mut changed = std::mem::take(&mut casters.due);
    for &entity in &changed {
        let role = casters.role(entity, (&sources, &materials, &surfaces), &warnings);
        casters.recast((shadows, &warnings), entity, role, &sources, layers);
    }
    std::mem::swap(&mut changed, &mut casters.changed);
    casters.shapes.finish((shadows, &warnings), &queue);
}

impl Casters {
    pub fn new(device: &wgpu::Device) -> Self {
        let (placements, cast, due, changed, outside_depth, self_drawn, bulbs) = default();
        let shapes = Shapes::new(device);
        Self {
            placements,
            cast,
            due,
            changed,
            outside_depth,
            self_drawn,
            has_new_assets: false,
            shapes,
            bulbs,
        }
    }

    /// Whether the depth of any mesh may differ from the last frame's.
    pub fn may_have_moved(&self) -> bool {
        self.has_new_assets || !self.changed.is_empty() || !self.self_drawn.is_empty()
    }

    pub fn outside_depth(&self) -> impl Iterator<Item = Aabb3d> {
        self.outside_depth.values().copied()
    }

    /// Finds the lamps' bulbs, and gives each caster the bits of the lights that it blocks.
    pub fn meet_lights(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        layers: &Layers,
        classes_changed: bool,
        lamps: EntityHashMap<Lamp>,
        geometries: &Geometries,
    ) {
        let rigid = Rigid { placements: &self.placements, cast: &self.cast, geometries };
        let flipped = self.bulbs.update(lamps, &self.changed, &rigid);
        for entity in if classes_changed { self.cast.keys().copied().collect() } else { flipped } {
            if let Some(&Cast { role, caster: Some((id, caster)) }) = self.cast.get(&entity) {
                let set = shadows.set_caster(id, caster.layers(self.bits(entity, &role, layers)));
                warnings.check(set, entity, "kept its old layers");
            }
        }
    }

    fn note(&mut self, entity: Entity, placement: Option<Placement>) {
        if self.placements.get(&entity) != placement.as_ref() {
            self.due.insert(entity);
            match placement {
                Some(placement) => self.placements.insert(entity, placement),
                None => self.placements.remove(&entity),
            };
        }
    }

    /// An entity whose assets are not all there stays due.
    fn role(
        &mut self,
        entity: Entity,
        (sources, materials, surfaces): (&Sources, &Materials, &Surfaces),
        warnings: &Warnings,
    ) -> Option<Role> {
        self.self_drawn.remove(&entity);
        let placement = self.placements.get(&entity)?;
        if materials.of(entity).is_some_and(|it| it.is_in_prepass && (it.moves_vertices || it.cuts_itself)) {
            self.self_drawn.insert(entity);
        }
        let role = match sources.geometries.get(placement.mesh).zip(materials.of(entity)) {
            Some((Ok(geometry), material)) => {
                Some(Role::new(placement, geometry, &material, surfaces, warnings)?)
            }
            Some((Err(reason), material)) => {
                if placement.casts && material.casts {
                    warnings.give_about(reason, || format!("{entity} casts no shadow: {reason}"));
                }
                return None;
            }
            _ => None,
        };
        let role = role.filter(|role| sources.are_ready_for(&role.shape));
        if role.is_none_or(|role| role.shape.motion != Motion::Rigid) {
            self.due.insert(entity);
        }
        role
    }

    fn recast(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        entity: Entity,
        role: Option<Role>,
        sources: &Sources,
        layers: &Layers,
    ) {
        let before = self.cast.remove(&entity);
        before.iter().for_each(|before| self.shapes.release(before.role.shape));
        self.outside_depth.remove(&entity);
        let mut old_id = before.and_then(|before| Some(before.caster?.0));
        if let Some(role) = role
            && let Some(Ok(geometry)) = sources.geometries.get(role.shape.mesh)
        {
            self.shapes.acquire((shadows, warnings), role.shape, (geometry, sources), entity);
            let caster = self.caster(entity, &role, geometry, layers).and_then(|caster| {
                let id = match old_id {
                    Some(id) => shadows.set_caster(id, caster).map(|()| id),
                    None => shadows.add_caster(caster),
                };
                Some((warnings.check(id, entity, "cannot be placed, and casts no shadow")?, caster))
            });
            old_id = old_id.filter(|_| caster.is_none());
            self.outside_depth
                .extend((role.receives && !role.is_in_prepass).then_some((entity, role.bounds)));
            self.cast.insert(entity, Cast { role, caster });
        }
        if let Some(id) = old_id {
            warnings.check(shadows.remove_caster(id), entity, "kept its shadow");
        }
    }

    fn caster(
        &mut self,
        entity: Entity,
        role: &Role,
        geometry: &geometry::Geometry,
        layers: &Layers,
    ) -> Option<Caster> {
        let (mesh, placement, motion) =
            (self.shapes.id(&role.shape)?, self.placements.get(&entity)?, role.shape.motion);
        let transform =
            if motion == Motion::Skinned { Affine3A::IDENTITY } else { placement.world_from_object };
        let caster = Caster::new(mesh, Mat4::from(transform).to_cols_array())
            .layers(self.bits(entity, role, layers))
            .shadow_only(!role.receives);
        if motion == Motion::Rigid {
            return Some(caster);
        }
        Some(
            caster.bounds(cover::corners(role.posed)).data(self.shapes.poses.push(&placement.pose, geometry)),
        )
    }

    fn bits(&self, entity: Entity, role: &Role, layers: &Layers) -> u32 {
        let placement = self.placements.get(&entity).filter(|_| role.casts);
        placement.map_or(0, |placement| {
            layers.of_caster(&placement.layers, self.bulbs.lit_from_within.contains(&entity))
        })
    }
}

/// The casters that keep their shape.
struct Rigid<'a> {
    placements: &'a EntityHashMap<Placement>,
    cast: &'a EntityHashMap<Cast>,
    geometries: &'a Geometries,
}

impl Shells for Rigid<'_> {
    fn all(&self) -> impl Iterator<Item = (Entity, Aabb3d)> {
        self.cast.iter().map(|(&entity, cast)| (entity, cast.role.bounds))
    }

    fn bounds(&self, caster: Entity) -> Option<Aabb3d> {
        Some(self.cast.get(&caster)?.role.bounds)
    }

    fn shell(&self, caster: Entity) -> Option<Shell<'_>> {
        let role = Some(self.cast.get(&caster)?.role)
            .filter(|role| role.casts && role.shape.motion == Motion::Rigid)?;
        let geometry = self.geometries.get(role.shape.mesh)?.ok()?;
        Some(Shell {
            positions: &geometry.positions,
            indices: &geometry.indices,
            world_from_object: self.placements.get(&caster)?.world_from_object,
            culls_back_faces: role.culls_back_faces,
        })
    }
}
