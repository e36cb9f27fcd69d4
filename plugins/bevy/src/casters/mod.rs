//! Bevy's mesh entities, as the library's casters. A frame's work follows what changed in it.

mod geometry;
mod placement;
mod pose;
mod role;
mod shapes;
mod surface;
mod unseen;

use antumbra::{Caster, CasterId, Error, MeshId, Shadows, wgpu};
use bevy::{
    ecs::entity::{EntityHashMap, EntityHashSet},
    math::Affine3A,
    platform::time::Instant,
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems, mesh::RenderMesh, render_asset::prepare_assets,
        renderer::RenderQueue, texture::GpuImage,
    },
};
use geometry::Geometries;
use placement::Placement;
use pose::Motion;
use role::{Drawn, Role};
pub(crate) use shapes::Sides;
use shapes::{NewImages, Shapes, Sources};
pub use surface::ExtendedMaterialPlugin;
pub(crate) use surface::Surfaces;

use crate::{
    Step, cover,
    hooks::Materials,
    layers::Layers,
    status::Warnings,
    switch::{Active, Switch},
    version::Aabb3d,
};

/// By entity in the main world.
pub(crate) struct Casters {
    placements: EntityHashMap<Placement>,
    cast: EntityHashMap<Cast>,
    /// To be looked at: they changed, are posed, or wait for an asset.
    due: EntityHashSet,
    /// Whether any was looked at in this frame, or a mesh or an image was replaced.
    has_changed: bool,
    notes: Notes,
    shapes: Shapes,
    /// The one mesh of all that Bevy draws.
    host_mesh: Option<MeshId>,
    /// Boxes that stand for [what cannot be seen into](unseen).
    stand_ins: Vec<CasterId>,
}

struct Cast {
    role: Role,
    /// `None` if the library refused it.
    caster: Option<CasterId>,
}

/// The entities that others ask about.
#[derive(Default)]
struct Notes {
    /// Receivers that the camera's depth does not show, and their boxes.
    outside_depth: EntityHashMap<Aabb3d>,
    /// Opaque, and left out of Bevy's prepass.
    outside_prepass: EntityHashSet,
    /// Their depth may change at any time: they have shaders of their own, or the GPU writes to them.
    restless: EntityHashSet,
    /// The casters that Bevy draws, and whether each keeps near its box.
    drawn_by_bevy: EntityHashMap<bool>,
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
    unseen::install(app);
}

pub(crate) fn update(
    mut active: ResMut<Active>,
    mut surfaces: ResMut<Surfaces>,
    sources: Sources,
    mut materials: Materials,
    queue: Res<RenderQueue>,
    warnings: Res<Warnings>,
) {
    let started = Instant::now();
    let Active { shadows, casters, lights, layers, requests, figures, .. } = &mut *active;
    let evicted = casters.shapes.evict((shadows, &warnings), &sources);
    if !evicted.is_empty() {
        let is_orphan = |cast: &Cast| cast.role.drawn.shape().is_some_and(|key| evicted.contains(&key));
        casters.due.extend(casters.cast.extract_if(|_, cast| is_orphan(cast)).map(|(entity, _)| entity));
    }
    let renewed = casters.placements.iter().filter(|(_, it)| sources.geometries.changed.contains(&it.mesh));
    if !sources.geometries.changed.is_empty() {
        casters.due.extend(renewed.map(|(&entity, _)| entity));
    }
    let restyled = std::mem::take(&mut surfaces.changed);
    if !restyled.is_empty() {
        let users = casters
            .cast
            .iter()
            .filter(|(_, cast)| cast.role.material.is_some_and(|id| restyled.contains(&id)));
        casters.due.extend(users.map(|(&entity, _)| entity));
    }
    casters.due.extend(materials.changed());
    casters.has_changed = sources.have_changed() || !casters.due.is_empty();

    // Until some light has shadows, Bevy would not ask a material for its shadow pass either.
    if lights.is_empty() {
        casters
            .due
            .retain(|entity| casters.placements.contains_key(entity) || casters.cast.contains_key(entity));
    } else {
        for entity in std::mem::take(&mut casters.due) {
            let role = casters.role(entity, &sources, &mut materials, &surfaces);
            casters.recast((shadows, &warnings), entity, role, &sources, layers);
        }
        casters.shapes.finish((shadows, &warnings), &queue);
    }
    if !casters.notes.drawn_by_bevy.is_empty() {
        requests.ask_for_views();
        if !lights.all_cast_in_bevy() {
            warnings.give("meshes that Bevy draws, such as those with their own shaders, cast no shadow from a rectangle or the sky");
        }
    }
    figures.prepare_time += started.elapsed();
}

impl Casters {
    pub fn new(device: &wgpu::Device) -> Self {
        let (placements, cast, due, notes, stand_ins) = default();
        let shapes = Shapes::new(device);
        Self { placements, cast, due, has_changed: false, notes, shapes, host_mesh: None, stand_ins }
    }

    /// Whether the depth of any mesh may differ from the last frame's.
    pub fn may_have_moved(&self) -> bool {
        self.has_changed || !self.notes.restless.is_empty()
    }

    pub fn outside_depth(&self) -> impl Iterator<Item = Aabb3d> {
        self.notes.outside_depth.values().copied()
    }

    /// Whether Bevy's prepass has the depth of every opaque mesh.
    pub fn are_all_in_prepass(&self) -> bool {
        self.notes.outside_prepass.is_empty()
    }

    /// Each with whether it keeps near its box.
    pub fn drawn_by_bevy(&self) -> &EntityHashMap<bool> {
        &self.notes.drawn_by_bevy
    }

    pub fn look_at_all(&mut self) {
        self.due.extend(self.cast.keys());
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
        sources: &Sources,
        materials: &mut Materials,
        surfaces: &Surfaces,
    ) -> Option<Role> {
        self.notes.forget(entity);
        let placement = self.placements.get(&entity)?;
        let material = materials.of(entity, placement.mesh, placement.casts);
        let (Some(geometry), Ok(material)) = (sources.geometries.get(placement.mesh), material) else {
            self.due.insert(entity);
            return None;
        };
        if let Some(material) = &material {
            self.notes.restless.extend((material.is_in_depth && material.has_own_shaders).then_some(entity));
            self.notes
                .outside_prepass
                .extend((material.is_in_depth && !material.is_in_prepass).then_some(entity));
        }
        let role = Role::new(placement, geometry, material.as_ref(), (sources, surfaces))?;
        let is_ready = role.drawn.shape().is_none_or(|key| sources.are_ready_for(&key));
        if !is_ready || role.drawn.motion() != Motion::Rigid {
            self.due.insert(entity);
        }
        if let Drawn::ByBevy { is_bounded } = role.drawn {
            self.notes.restless.insert(entity);
            self.notes.drawn_by_bevy.extend(role.casts.then_some((entity, is_bounded)));
        }
        self.notes
            .outside_depth
            .extend((role.receives && !role.is_in_depth).then_some((entity, role.bounds)));
        is_ready.then_some(role)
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
        before.iter().filter_map(|before| before.role.drawn.shape()).for_each(|key| self.shapes.release(key));
        let mut old_id = before.and_then(|before| before.caster);
        if let Some(role) = role {
            let caster =
                self.caster((shadows, warnings), entity, &role, sources, layers).and_then(|caster| {
                    let id = match old_id {
                        Some(id) => shadows.set_caster(id, caster).map(|()| id),
                        None => shadows.add_caster(caster),
                    };
                    warnings.check(id, entity, "cannot be placed, and casts no shadow")
                });
            old_id = old_id.filter(|_| caster.is_none());
            self.cast.insert(entity, Cast { role, caster });
        }
        if let Some(id) = old_id {
            warnings.check(shadows.remove_caster(id), entity, "kept its shadow");
        }
    }

    /// It counts as one more user of its shape.
    fn caster(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        entity: Entity,
        role: &Role,
        sources: &Sources,
        layers: &Layers,
    ) -> Option<Caster> {
        let placement = self.placements.get(&entity)?;
        let transform = if role.drawn.motion() == Motion::Skinned {
            Affine3A::IDENTITY
        } else {
            placement.world_from_object
        };
        // With no material, it blocks a light only once the app has queued a draw for it.
        let is_drawn_by_bevy = role.drawn.shape().is_none();
        let bits = if role.casts && role.material.is_some() {
            layers.of_caster(&placement.layers, is_drawn_by_bevy)
        } else {
            0
        };
        let placed = |mesh| {
            Caster::new(mesh, Mat4::from(transform).to_cols_array()).layers(bits).shadow_only(!role.receives)
        };
        let Drawn::ByLibrary(key) = role.drawn else {
            let mesh = warnings.check(self.host_mesh(shadows), entity, "casts no shadow")?;
            return Some(placed(mesh).bounds(cover::corners(role.posed)));
        };
        let geometry = sources.geometries.get(key.mesh)?.ok()?;
        self.shapes.acquire((shadows, warnings), key, (geometry, sources), entity);
        let caster = placed(self.shapes.id(&key)?);
        if key.motion == Motion::Rigid {
            return Some(caster);
        }
        Some(
            caster.bounds(cover::corners(role.posed)).data(self.shapes.poses.push(&placement.pose, geometry)),
        )
    }

    fn host_mesh(&mut self, shadows: &mut Shadows) -> Result<MeshId, Error> {
        let mesh = self.host_mesh.map_or_else(|| shadows.add_host_mesh([[0.0; 3]; 2]), Ok)?;
        Ok(*self.host_mesh.insert(mesh))
    }
}

impl Notes {
    fn forget(&mut self, entity: Entity) {
        self.outside_depth.remove(&entity);
        self.outside_prepass.remove(&entity);
        self.restless.remove(&entity);
        self.drawn_by_bevy.remove(&entity);
    }
}
