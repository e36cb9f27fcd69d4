//! How a lit picture looks: the formulas that the GPU renderer and the ray tracer share.
//!
//! A pixel's linear colour is
//!
//! ```text
//! emissive + albedo * ambient(normal) + Σ arrival(..).irradiance * reflectance(..) * visibility
//! ```
//!
//! or `sky(direction)` where it shows no surface. Glass shows a share of that colour, and what lies behind it
//! through the rest: see `clearness`. The sum goes through `tone_map` and is encoded as sRGB.

use std::collections::HashMap;

use glam::Vec3;

use crate::{Bounds, Camera, Instance, Lens, Light, LightKind, Scene, sides};

/// What white shows when it squarely faces the metered light.
const METERED_WHITE: f32 = 1.25;
/// Lamps strike most of what they light at a slant, which the meter cannot see.
const MEAN_COSINE: f32 = 0.5;
/// The `ambient_share` under a sky that casts.
const BOUNCED_SHARE: f32 = 0.3;
/// Zenith, horizon and ground under a sun.
const DAY: [Vec3; 3] =
    [Vec3::new(0.13, 0.30, 0.72), Vec3::new(0.68, 0.78, 0.90), Vec3::new(0.27, 0.23, 0.18)];
/// Zenith, horizon and ground with no sun.
const NIGHT: [Vec3; 3] =
    [Vec3::new(0.012, 0.02, 0.05), Vec3::new(0.07, 0.085, 0.14), Vec3::new(0.045, 0.036, 0.03)];

/// The exposure and the sky of one view. Its colours are linear, and already exposed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// A white Lambert surface shows `exposure * intensity * color * cos * falloff * visibility`.
    pub exposure: f32,
    /// The sky straight up.
    pub zenith: Vec3,
    /// The sky at the horizon.
    pub horizon: Vec3,
    /// The light that comes from below.
    pub ground: Vec3,
    /// The share of the ambient light that is left. Under a sky that casts, it stands only for bounced light.
    pub ambient_share: f32,
}

/// One light's share in a surface's colour, with no shadow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrival {
    /// Exposed, and with the surface's cosine.
    pub irradiance: Vec3,
    /// The unit direction from which it makes a highlight. A sky makes none.
    pub to_light: Option<Vec3>,
}

impl Look {
    /// A shading normal is turned to the side that is seen, unless its cosine with the triangle's is within this of 0.
    /// Rounding would otherwise decide the side of a blade of grass whose normals point up.
    pub const EDGE_ON: f32 = 0.05;

    /// Meters the light in view, so that lights of any intensity give a well-exposed picture.
    ///
    /// The sky goes from day to night as the suns' share of that light falls. This visits every vertex
    /// when the scene has lamps: call it once for a view, not once a frame.
    pub fn of(scene: &Scene, camera: &Camera) -> Self {
        let (suns, lamps): (Vec<_>, Vec<_>) = scene.lights.iter().partition(|light| !light.kind.is_lamp());
        let sunlight = illuminance(&suns, Vec3::ZERO);
        let has_sky = suns.iter().any(|light| light.kind == LightKind::Sky);
        let metered =
            sunlight + if lamps.is_empty() { 0.0 } else { MEAN_COSINE * meter(&lamps, scene, camera) };
        let metered = if metered.is_normal() { metered } else { METERED_WHITE };
        let [zenith, horizon, ground] = [0, 1, 2].map(|part| NIGHT[part].lerp(DAY[part], sunlight / metered));
        let exposure = scene.exposure_stops.exp2() * METERED_WHITE / metered;
        Self { exposure, zenith, horizon, ground, ambient_share: if has_sky { BOUNCED_SHARE } else { 1.0 } }
    }

    /// The background along a unit `direction`.
    pub fn sky(&self, direction: Vec3) -> Vec3 {
        let pole = if direction.y > 0.0 { self.zenith } else { self.ground };
        self.horizon.lerp(pole, 1.0 - (1.0 - direction.y.abs()).powi(4))
    }

    /// What a white surface with this unit `normal` shows with no direct light.
    pub fn ambient(&self, normal: Vec3) -> Vec3 {
        let above = 0.15 * self.zenith + 0.3 * self.horizon;
        self.ambient_share * self.ground.lerp(above, normal.y * 0.5 + 0.5)
    }

    /// What `light` gives a surface with this unit `normal`, with glTF's falloff, range window and cone.
    pub fn arrival(&self, light: &Light, position: Vec3, normal: Vec3) -> Arrival {
        let from =
            |to_light: Vec3| (falloff(light, position) * normal.dot(to_light).max(0.0), Some(to_light));
        let (share, to_light) = match light.kind {
            LightKind::Sun => from(-light.direction),
            LightKind::Point | LightKind::Spot { .. } => {
                from((light.position - position).normalize_or_zero())
            }
            LightKind::Sky => ((1.0 - normal.dot(light.direction)) / 2.0, None),
            LightKind::Rect { sides, .. } => {
                let flux = flux_of_rect(light, position);
                // The horizon clips it as it would a ball that gave the same (Hill and Heitz, "Real-Time Area Lighting", 2016).
                let clipped = ((flux.length_squared() + flux.dot(normal)) / (flux.length() + 1.0))
                    .max(flux.dot(normal));
                let per_area = std::f32::consts::PI / sides.element_product();
                (clipped.max(0.0) * per_area * window(light, position), flux.try_normalize())
            }
        };
        Arrival { irradiance: self.exposure * light.intensity * share * light.color, to_light }
    }

    /// The share of an irradiance that a surface sends to the eye: Lambert, and a normalised Blinn-Phong highlight.
    /// Metals keep half of their diffuse colour, having no surroundings to mirror.
    pub fn reflectance(
        albedo: Vec3,
        metallic: f32,
        roughness: f32,
        normal: Vec3,
        to_light: Option<Vec3>,
        to_eye: Vec3,
    ) -> Vec3 {
        let exponent = 2.0 / roughness.clamp(0.2, 0.99).powi(4) - 2.0;
        let alignment = to_light.map_or(0.0, |to_light| normal.dot((to_light + to_eye).normalize_or_zero()));
        let highlight = (exponent + 2.0) / 8.0 * alignment.max(0.0).powf(exponent);
        let specular = Vec3::splat(0.04).lerp(albedo, metallic);
        albedo * (1.0 - 0.5 * metallic) + specular * highlight
    }

    /// The share of a pane that the eye sees through, where `cosine` is between its normal and the eye. It is
    /// the transmission, less Schlick's reflectance, which keeps even clear glass faintly visible.
    pub fn clearness(transmission: f32, cosine: f32) -> f32 {
        transmission * 0.96 * (1.0 - (1.0 - cosine.abs().min(1.0)).powi(5))
    }

    /// The tone curve: each channel is unchanged up to 0.6, then bends smoothly toward 1.
    pub fn tone_map(color: Vec3) -> Vec3 {
        const KNEE: f32 = 0.6;
        let excess = (color - KNEE).max(Vec3::ZERO);
        color.min(Vec3::splat(KNEE)) + (1.0 - KNEE) * (1.0 - (-excess / (1.0 - KNEE)).exp())
    }
}

/// The attenuation that `KHR_lights_punctual` recommends.
fn falloff(light: &Light, position: Vec3) -> f32 {
    let from_lamp = position - light.position;
    let cone = match light.kind {
        LightKind::Sun => return 1.0,
        // Some of it is hidden from most of what is seen.
        LightKind::Sky => return 0.8,
        LightKind::Rect { .. } => from_lamp.normalize_or_zero().dot(light.direction).max(0.0),
        LightKind::Point => 1.0,
        LightKind::Spot { inner_angle, outer_angle } => {
            let inside = from_lamp.normalize_or_zero().dot(light.direction) - outer_angle.cos();
            (inside / (inner_angle.cos() - outer_angle.cos()).max(0.001)).clamp(0.0, 1.0).powi(2)
        }
    };
    cone * window(light, position) / from_lamp.length_squared().max(f32::MIN_POSITIVE)
}

fn window(light: &Light, position: Vec3) -> f32 {
    light.range.map_or(1.0, |range| (1.0 - (position.distance(light.position) / range).powi(4)).max(0.0))
}

/// Lambert's formula for a polygon: a vector whose dot product with a normal is the rectangle's form factor.
fn flux_of_rect(light: &Light, position: Vec3) -> Vec3 {
    let ([width, height], center) = (light.half_sides(), light.position - position);
    if center.dot(light.direction) >= 0.0 {
        return Vec3::ZERO;
    }
    let corners = [-width - height, width - height, width + height, height - width].map(|step| center + step);
    let edge = |corner: usize| {
        let (start, end) = (corners[corner], corners[(corner + 1) % 4]);
        let across = start.cross(end - start);
        across.normalize_or_zero() * across.length().atan2(start.dot(end))
    };
    (0..4).map(edge).sum::<Vec3>() / std::f32::consts::TAU
}

/// The unshadowed light at `position`, in each light's brightest channel.
fn illuminance(lights: &[&Light], position: Vec3) -> f32 {
    lights.iter().map(|light| light.intensity * light.color.max_element() * falloff(light, position)).sum()
}

/// The geometric mean of the brightest third of the lit points in view.
fn meter(lamps: &[&Light], scene: &Scene, camera: &Camera) -> f32 {
    let readings = points_in_view(scene, camera).into_iter().map(|point| illuminance(lamps, point));
    let mut readings: Vec<f32> = readings.filter(|reading| reading.is_normal()).collect();
    if readings.is_empty() {
        // Nothing lit was found: expose for a surface as far from each lamp as the camera is.
        let eye = camera.world_from_view.w_axis.truncate();
        return lamps.iter().map(|lamp| lamp.intensity / lamp.position.distance_squared(eye)).sum();
    }
    readings.sort_by(|a, b| b.total_cmp(a));
    readings.truncate(readings.len().div_ceil(3));
    (readings.iter().map(|reading| reading.ln()).sum::<f32>() / readings.len() as f32).exp()
}

/// Roughly what the camera sees: where a grid of rays meets the boxes of the largest-looking instances.
fn points_in_view(scene: &Scene, camera: &Camera) -> Vec<Vec3> {
    const GRID: u16 = 16;
    let eye = camera.world_from_view.w_axis.truncate();
    let boxes = boxes_in_view(scene, camera);
    let point = |cell: u16| {
        let [x, y] = [cell % GRID, cell / GRID].map(|step| f32::from(2 * step + 1) / f32::from(GRID) - 1.0);
        let across = camera.world_from_view.transform_vector3(Vec3::new(x, y, 0.0));
        let forward = camera.world_from_view.transform_vector3(Vec3::NEG_Z);
        let (origin, direction) = match camera.lens {
            Lens::Perspective { fov_y } => (eye, forward + across * (fov_y / 2.0).tan()),
            Lens::Orthographic { half_height } => (eye + across * half_height, forward),
        };
        let distances = boxes.iter().filter_map(|&(bounds, is_open)| {
            let (a, b) = ((bounds.min - origin) / direction, (bounds.max - origin) / direction);
            let (entry, exit) = (a.min(b).max_element(), a.max(b).min_element());
            // From inside a box, such as a room's, the far side is the one that is seen.
            (entry <= exit && exit > 0.0).then_some(if entry > 0.0 && !is_open { entry } else { exit })
        });
        distances.min_by(f32::total_cmp).map(|distance| origin + direction * distance)
    };
    (0..GRID * GRID).filter_map(point).collect()
}

/// The boxes of the largest-looking instances that show the camera a side, and whether it sees into each.
fn boxes_in_view(scene: &Scene, camera: &Camera) -> Vec<(Bounds, bool)> {
    const BOXES: usize = 1024;
    let eye = camera.world_from_view.w_axis.truncate();
    let mut boxes: Vec<(Bounds, &Instance)> =
        scene.instance_bounds().into_iter().zip(&scene.instances).collect();
    if boxes.len() > BOXES {
        let apparent = |bounds: Bounds| bounds.size().length() / bounds.center().distance(eye);
        boxes.select_nth_unstable_by(BOXES, |a, b| apparent(b.0).total_cmp(&apparent(a.0)));
        boxes.truncate(BOXES);
    }
    let clip_from_world = camera.clip_from_view(1.0).as_dmat4() * camera.world_from_view.as_dmat4().inverse();
    boxes.retain(|(_, instance)| !scene.shows_only_backs(instance, clip_from_world));

    let mut known = HashMap::new();
    let mut is_open = |index: usize| {
        let mesh = &scene.meshes[index];
        scene.is_one_sided(mesh) && *known.entry(index).or_insert_with(|| sides::faces_inward(mesh))
    };
    boxes.into_iter().map(|(bounds, instance)| (bounds, is_open(instance.mesh))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mesh;

    fn floor_under(kind: LightKind, intensity: f32, scale: f32) -> (Scene, Look) {
        let positions = vec![[-scale, 0.0, -scale], [scale, 0.0, -scale], [0.0, 0.0, scale]];
        let light = Light {
            name: String::new(),
            kind,
            position: Vec3::Y * scale,
            direction: Vec3::NEG_Y,
            color: Vec3::ONE,
            intensity,
            range: None,
            size: 0.0,
        };
        let scene = Scene {
            meshes: vec![Mesh { positions, triangles: vec![[0, 1, 2]], ..Mesh::default() }],
            instances: vec![Instance::default()],
            lights: vec![light],
            ..Scene::default()
        };
        let look = Look::of(&scene, &Camera::looking_at(Vec3::ONE * scale, Vec3::ZERO, 0.8));
        (scene, look)
    }

    #[test]
    fn any_intensity_and_unit_is_well_exposed() {
        for kind in [LightKind::Sun, LightKind::Point] {
            for (intensity, scale) in [(1.0, 1.0), (1e5, 0.01), (1e-3, 1000.0)] {
                let (scene, look) = floor_under(kind, intensity, scale);
                let white = look.arrival(&scene.lights[0], Vec3::ZERO, Vec3::Y).irradiance.x;
                assert!((1.2..3.2).contains(&white), "{kind:?} of {intensity} at {scale}: {white}");
            }
        }
    }

    #[test]
    fn a_small_rectangle_gives_what_a_lamp_does_and_nothing_behind_it() {
        let (scene, look) = floor_under(LightKind::Point, 5.0, 2.0);
        let rect = Light {
            kind: LightKind::level_rect(Vec3::NEG_Y, [0.02, 0.01].into()),
            ..scene.lights[0].clone()
        };
        let white = |light, position| look.arrival(light, position, Vec3::Y).irradiance.x;
        assert!((white(&rect, Vec3::ZERO) / white(&scene.lights[0], Vec3::ZERO) - 1.0).abs() < 1e-3);
        assert_eq!(look.arrival(&rect, 3.0 * Vec3::Y, Vec3::NEG_Y).irradiance, Vec3::ZERO);
    }

    #[test]
    fn the_sky_is_dark_without_a_sun() {
        assert_eq!(floor_under(LightKind::Point, 5.0, 1.0).1.zenith, NIGHT[0]);
        assert!(floor_under(LightKind::Sun, 5.0, 1.0).1.zenith.abs_diff_eq(DAY[0], 1e-6));
    }

    #[test]
    fn an_empty_scene_has_an_exposure_of_one() {
        assert_eq!(Look::of(&Scene::default(), &Camera::looking_at(Vec3::Z, Vec3::ZERO, 1.0)).exposure, 1.0);
    }

    #[test]
    fn the_tone_curve_keeps_midtones_and_ends_at_one() {
        assert!(Look::tone_map(Vec3::new(0.0, 0.5, 100.0)).abs_diff_eq(Vec3::new(0.0, 0.5, 1.0), 1e-6));
    }
}
