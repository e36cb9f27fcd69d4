//! Bevy's lights, as the library's.

use antumbra::{Light, LightId, Shadows};
use bevy::{
    camera::visibility::RenderLayers,
    ecs::entity::EntityHashMap,
    pbr::{ExtractedDirectionalLight, ExtractedPointLight, ExtractedRectLight},
    prelude::*,
    render::{Render, RenderApp, camera::ExtractedCamera, renderer::RenderDevice, sync_world::MainEntity},
};

use crate::{
    ShadowMode, Step, casters,
    controls::Controls,
    hooks::{self, Name},
    layers::{Class, MAX_CLASSES},
    status::Warnings,
    switch::Active,
};

/// A sun's diameter in radians, for each unit of Bevy's `soft_shadow_size`. Bevy's penumbra depends on the cascade: with
/// the default ones this is between the nearest's and the farthest's.
const RADIANS_PER_SOFT_SHADOW_SIZE: f32 = 0.004;

/// What the sky is held under. All cameras share it.
const SKY: Entity = Entity::PLACEHOLDER;

/// By entity in the main world.
#[derive(Default)]
pub(crate) struct Lights(EntityHashMap<Held>);

pub(crate) struct Held {
    id: LightId,
    pub layers: u32,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    /// It shines for the cameras on these layers. Bevy's other lights shine for all.
    Sun(RenderLayers),
    Lamp,
    Rect,
    Sky,
}

impl Kind {
    fn casts_in_bevy(&self) -> bool {
        matches!(self, Self::Sun(_) | Self::Lamp)
    }
}

pub(crate) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(Render, update.in_set(Step::Scene).before(casters::update));
}

impl Lights {
    pub fn get(&self, light: Entity) -> Option<&Held> {
        self.0.get(&light)
    }

    pub fn entity_of(&self, id: LightId) -> Option<Entity> {
        self.0.iter().find(|(_, held)| held.id == id).map(|(&entity, _)| entity)
    }

    pub fn all_cast_in_bevy(&self) -> bool {
        self.0.values().all(|held| held.kind.casts_in_bevy())
    }

    pub fn sky(&self) -> Option<LightId> {
        self.get(SKY).map(|held| held.id)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Without the sky.
    pub fn seen_by(&self, camera: &RenderLayers) -> impl Iterator<Item = LightId> {
        let is_seen = move |held: &&Held| match &held.kind {
            Kind::Sun(layers) => layers.intersects(camera),
            kind => *kind != Kind::Sky,
        };
        self.0.values().filter(is_seen).map(|held| held.id)
    }

    /// Tells the library of a light that it is to serve. Returns what the shaders know the light by.
    fn set(
        &mut self,
        (shadows, warnings, controls): (&mut Shadows, &Warnings, &mut Controls),
        entity: Entity,
        light: Light,
        (layers, kind): (u32, Kind),
    ) -> Name {
        let control = controls.of(entity);
        match control.mode {
            ShadowMode::Antumbra => {}
            ShadowMode::Bevy => return Name::Bevy,
            ShadowMode::Off => return Name::Off,
        }
        let light = light.layers(layers).shadow_distance(control.distance.unwrap_or(f32::INFINITY));
        let id = match self.0.remove(&entity) {
            Some(Held { id, .. }) if shadows.set_light(id, light).is_ok() => Ok(id),
            Some(Held { id, .. }) => shadows.remove_light(id).and_then(|()| shadows.add_light(light)),
            None => shadows.add_light(light),
        };
        // A light that makes no sense may do so again in the next frame, and Bevy could not serve it either.
        let is_too_many = kind.casts_in_bevy() && matches!(id, Err(antumbra::Error::Limit { .. }));
        if is_too_many {
            controls.give_to_bevy(entity);
        }
        let outcome = if is_too_many { "takes its shadows from Bevy" } else { "gives no shadows" };
        let what = std::fmt::from_fn(|text| match kind {
            Kind::Sky => write!(text, "the sky"),
            _ => write!(text, "the light {entity}"),
        });
        let Some(id) = warnings.check(id, format_args!("{what}"), outcome) else {
            return Name::Off;
        };
        self.0.insert(entity, Held { id, layers, kind });
        Name::Antumbra(id)
    }
}

fn update(
    mut active: ResMut<Active>,
    mut lamps: Query<(&MainEntity, &mut ExtractedPointLight, &RenderLayers)>,
    mut suns: Query<(&MainEntity, &mut ExtractedDirectionalLight, &RenderLayers)>,
    mut rects: Query<(&MainEntity, &mut ExtractedRectLight, &RenderLayers)>,
    cameras: Query<(&MainEntity, Option<&RenderLayers>), With<ExtractedCamera>>,
    device: Res<RenderDevice>,
    warnings: Res<Warnings>,
) {
    let Active { shadows, casters, lights, layers, controls, area_lights, .. } = &mut *active;
    let mut lamps: Vec<_> =
        lamps.iter_mut().filter(|(_, lamp, _)| lamp.shadow_maps_enabled && lamp.range != 0.0).collect();
    let mut suns: Vec<_> = suns.iter_mut().filter(|(_, sun, _)| sun.shadow_maps_enabled).collect();
    let most = hooks::most_point_lights(&device.limits());
    if lamps.iter().filter(|(_, lamp, _)| lamp.spot_light_angles.is_none()).count() > most {
        warnings.give(&format!(
            "some point lights give no shadows: on this GPU, Bevy asks for those of only {most}"
        ));
    }

    let mut rects: Vec<_> = rects.iter_mut().filter(|_| area_lights.has_rect).collect();
    let casts = |entity: &MainEntity, rect: &ExtractedRectLight, controls: &Controls| {
        controls.of(entity.id()).has_rect_shadows && rect.range > f32::EPSILON
    };
    // What any of its cameras sees casts from the sky.
    let sky_layers = cameras
        .iter()
        .filter(|(entity, _)| controls.of(entity.id()).shows_sky())
        .map(|(_, layers)| layers.unwrap_or_default().clone())
        .reduce(|all, one| all.union(&one));

    let class = |layers: &RenderLayers, casts_in_bevy| Class { layers: layers.clone(), casts_in_bevy };
    let all = lamps.iter().map(|&(entity, _, layers)| (entity.id(), class(layers, true)));
    let all = all.chain(suns.iter().map(|&(entity, _, layers)| (entity.id(), class(layers, true))));
    let casting = rects.iter().filter(|(entity, rect, _)| casts(entity, rect, controls));
    let all = all.chain(casting.map(|&(entity, _, layers)| (entity.id(), class(layers, false))));
    let all = all.chain(sky_layers.iter().map(|layers| (SKY, class(layers, false))));
    let served: EntityHashMap<_> =
        all.filter(|&(entity, _)| controls.of(entity).mode == ShadowMode::Antumbra).collect();
    for (entity, held) in lights.0.extract_if(|entity, _| !served.contains_key(entity)) {
        warnings.check(shadows.remove_light(held.id), format_args!("the light {entity}"), "was not removed");
    }
    if layers.admit(served.values().collect::<Vec<_>>().into_iter()) {
        casters.look_at_all();
    }
    if layers.is_crowded {
        warnings.give(&format!(
            "lights have over {MAX_CLASSES} different sets of `RenderLayers`, so some take each other's casters"
        ));
    }

    // Suns first, in case there are more lights than the library holds.
    for (entity, sun, own_layers) in &mut suns {
        let by_bevy = sun.soft_shadow_size.map(|size| (size * RADIANS_PER_SOFT_SHADOW_SIZE).clamp(0.0, 1.0));
        let size = controls.of(entity.id()).sun_size.or(by_bevy).unwrap_or(0.0);
        let light = Light::sun(forward(&sun.transform)).size(size);
        let reach = (layers.of_light(&class(own_layers, true)), Kind::Sun(own_layers.clone()));
        let name = lights.set((shadows, &warnings, controls), entity.id(), light, reach);
        name.hide_in(&mut sun.bypass_change_detection().shadow_normal_bias);
    }
    if let Some(own_layers) = &sky_layers {
        let reach = (layers.of_light(&class(own_layers, false)), Kind::Sky);
        lights.set((shadows, &warnings, controls), SKY, Light::sky(Vec3::Y), reach);
    }
    for (entity, rect, own_layers) in &mut rects {
        let name = if casts(entity, rect, controls) {
            let reach = (layers.of_light(&class(own_layers, false)), Kind::Rect);
            lights.set((shadows, &warnings, controls), entity.id(), describe_rect(rect), reach)
        } else {
            Name::Off
        };
        name.hide_in(&mut rect.bypass_change_detection().range);
    }
    for (entity, lamp, own_layers) in &mut lamps {
        let reach = (layers.of_light(&class(own_layers, true)), Kind::Lamp);
        let name = lights.set((shadows, &warnings, controls), entity.id(), describe(lamp), reach);
        name.hide_in(&mut lamp.bypass_change_detection().shadow_normal_bias);
    }
}

fn describe(lamp: &ExtractedPointLight) -> Light {
    let position = lamp.transform.translation();
    let light = match lamp.spot_light_angles {
        Some((_, outer_angle)) => Light::spot(position, forward(&lamp.transform), outer_angle),
        None => Light::point(position),
    };
    // Bevy's glTF loader gives a spot its range for a radius, which is no size.
    let radius = if lamp.radius < lamp.range { lamp.radius } else { 0.0 };
    light.range(lamp.range).size(radius).near(lamp.shadow_map_near_z)
}

fn describe_rect(rect: &ExtractedRectLight) -> Light {
    let (place, right) = (&rect.transform, rect.transform.affine().matrix3.x_axis);
    Light::rect(place.translation(), forward(place), right, [rect.width, rect.height])
        .range(Name::cleared_from(rect.range))
}

/// Not made a unit vector, which a scale of zero would turn into a panic.
fn forward(transform: &GlobalTransform) -> Vec3A {
    -transform.affine().matrix3.z_axis
}
