//! Flags that place the camera and the lights.

use antumbra_scene::{Camera, FileSpace, Lens, Light, LightKind, Scene};
use glam::{DVec3, Vec2, Vec3};

use super::{WrongCall, choose, values};

/// What an added light gives, in lux, where it is meant to shine.
const ILLUMINANCE: f32 = 3.0;

/// The scene before it was given a ground.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub center: Vec3,
    /// The length of its diagonal.
    pub size: f32,
    /// Converts the points of flags, which are in the file's own coordinates.
    pub space: FileSpace,
}

#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Camera and lights")]
pub struct Staging {
    /// One of the file's cameras, by its own name or its node's [default: the first].
    #[arg(long, value_name = "NAME|INDEX")]
    pub camera: Option<String>,
    /// Move the camera here. It looks at --target, or else at the scene's middle.
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    pub eye: Option<DVec3>,
    /// Turn the camera to this point.
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    pub target: Option<DVec3>,
    /// The camera's angle from bottom to top.
    #[arg(long, value_name = "DEGREES", value_parser = values::number(0.1, 170.0))]
    pub fov: Option<f32>,
    /// Aim the first sun, or add one. Azimuth 0 is toward +Z (with --up z, -Y), and 90 toward +X.
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = values::sun, allow_hyphen_values = true)]
    pub sun: Option<Vec3>,
    /// Add a point light. May be repeated.
    #[arg(long, value_name = "X,Y,Z[,RANGE]", value_parser = values::lamp, allow_hyphen_values = true)]
    pub lamp: Vec<(DVec3, Option<f32>)>,
    /// Add a spot light at one point, aimed at another, with a half-angle. May be repeated.
    #[arg(long, value_name = "X,Y,Z:X,Y,Z[:DEGREES]", value_parser = values::spot, allow_hyphen_values = true)]
    pub spot: Vec<(DVec3, DVec3, f32)>,
    /// Add a rectangular light at one point, shining toward another. Its width is level. May be repeated.
    #[arg(long, value_name = "X,Y,Z:X,Y,Z:WxH", value_parser = values::rect, allow_hyphen_values = true)]
    pub rect: Vec<(DVec3, DVec3, Vec2)>,
    /// Add a sky that is evenly bright above the horizon, and casts shadows.
    #[arg(long)]
    pub sky: bool,
    /// Every sun's diameter; the real one's is 0.53. Above 0, shadows are soft [default: 0].
    #[arg(long, value_name = "DEGREES", value_parser = values::number(0.0, 89.0))]
    pub sun_angle: Option<f32>,
    /// Every lamp's radius. Above 0, shadows are soft [default: 0].
    #[arg(long, value_name = "UNITS", value_parser = values::number(0.0, f32::MAX))]
    pub light_radius: Option<f32>,
}

impl Staging {
    /// Gives the scene what it lacks, except a sun where the flags add only other lights.
    pub fn complete(&self, scene: &mut Scene, aspect: f32, clip: usize, ground: bool) -> Extent {
        let (bounds, was_lit) = (scene.bounds(), !scene.lights.is_empty());
        let (center, size) =
            if bounds.is_empty() { (Vec3::ZERO, 1.0) } else { (bounds.center(), bounds.size().length()) };
        scene.stage_with_ground(aspect, clip, ground);
        let adds_others = self.sky || self.lamp.len() + self.spot.len() + self.rect.len() > 0;
        if !was_lit && self.sun.is_none() && adds_others {
            scene.lights.clear();
        }
        Extent { center, size, space: scene.source.space }
    }

    /// Aims or adds the sun, then adds the lamps, the spots, the rectangles and the sky, and sizes them all.
    pub fn light(&self, lights: &mut Vec<Light>, Extent { center, size, space }: Extent) {
        let sun = lights.iter().position(|light| light.kind == LightKind::Sun);
        let lux = sun.map_or(ILLUMINANCE, |sun| lights[sun].intensity);
        let light = |kind, position, direction, distance: f32| Light {
            name: String::new(),
            kind,
            position,
            direction,
            color: Vec3::ONE,
            intensity: lux * distance * distance,
            range: None,
            size: 0.0,
        };
        match (self.sun, sun) {
            (Some(direction), Some(sun)) => lights[sun].direction = direction,
            (Some(direction), None) => lights.push(light(LightKind::Sun, Vec3::ZERO, direction, 1.0)),
            (None, _) => {}
        }
        for &(position, range) in &self.lamp {
            let position = space.to_scene(position);
            let distance = range.map_or(position.distance(center).max(size / 8.0), |range| range / 3.0);
            lights.push(Light { range, ..light(LightKind::Point, position, Vec3::NEG_Y, distance) });
        }
        for &(position, target, outer_angle) in &self.spot {
            let [position, target] = [position, target].map(|point| space.to_scene(point));
            let kind = LightKind::Spot { inner_angle: 0.8 * outer_angle, outer_angle };
            lights.push(light(
                kind,
                position,
                (target - position).normalize_or(Vec3::NEG_Y),
                position.distance(target),
            ));
        }
        for &(position, target, sides) in &self.rect {
            let [position, target] = [position, target].map(|point| space.to_scene(point));
            let direction = (target - position).normalize_or(Vec3::NEG_Y);
            lights.push(light(
                LightKind::level_rect(direction, sides),
                position,
                direction,
                position.distance(target),
            ));
        }
        if self.sky {
            lights.push(Light::sky_among(lights));
        }
        for light in lights {
            let size = match light.kind {
                LightKind::Sun => self.sun_angle.map(f32::to_radians),
                LightKind::Point | LightKind::Spot { .. } => self.light_radius,
                LightKind::Rect { .. } | LightKind::Sky => None,
            };
            light.size = size.unwrap_or(light.size);
        }
    }

    /// The index of the chosen camera. Editors show the name of its node, and seldom its own.
    pub fn chosen_camera(&self, cameras: &[Camera]) -> Result<usize, WrongCall> {
        let Some(wanted) = &self.camera else { return Ok(0) };
        choose("camera", wanted, cameras.iter().map(|camera| camera.name.as_str()))
            .or_else(|error| cameras.iter().position(|camera| camera.node == *wanted).ok_or(error))
    }

    /// The chosen camera, moved, turned, and fitted to a picture of `aspect` = width / height.
    pub fn place(&self, cameras: &[Camera], extent: Extent, aspect: f32) -> Result<Camera, WrongCall> {
        let (mut camera, space) =
            (cameras[self.chosen_camera(cameras)?].clone().fitted(aspect), extent.space);
        if self.eye.is_some() || self.target.is_some() {
            let eye = self.eye.map_or(camera.world_from_view.w_axis.truncate(), |eye| space.to_scene(eye));
            let target = self.target.map_or(extent.center, |target| space.to_scene(target));
            if (target - eye).try_normalize().is_none() {
                let [eye, target] = [eye, target].map(|point| space.to_file(point));
                return Err(WrongCall(format!(
                    "the camera cannot look from {eye} at {target}; give another --target"
                )));
            }
            camera = Camera { lens: camera.lens, ..Camera::looking_at(eye, target, 1.0) };
        }
        if let Some(degrees) = self.fov {
            camera.lens = Lens::Perspective { fov_y: degrees.to_radians() };
        }
        Ok(camera)
    }
}
