//! A camera, a sun and a ground for scenes that come without them.

use glam::{Mat4, Quat, Vec2, Vec3};

use crate::ground::{SQUARE, ground_level, is_flat};
use crate::{Bounds, Camera, Lens, Light, LightKind, Scene};

/// How far the camera stands round from the model's front, +Z, towards +X.
const CAMERA_AZIMUTH: f32 = 35_f32.to_radians();
/// How steeply the camera looks down. It is over half of the field of view, so ground fills the picture.
const CAMERA_PITCH: f32 = 30_f32.to_radians();
/// The vertical field of view.
const FIELD_OF_VIEW: f32 = 32_f32.to_radians();
/// The share of the picture's width or height that the model and its shadow fill.
const FILL: f32 = 0.88;
/// How far the sun stands to the camera's left: the model's front is lit, and its shadow falls clear of it.
const SUN_OFFSET: f32 = 78_f32.to_radians();
const SUN_ELEVATION: f32 = 45_f32.to_radians();
/// The number of equal steps in which a clip is followed.
const CLIP_STEPS: usize = 32;
/// Past this many vertices over all poses, meshes are framed by their boxes.
const MOST_POINTS: usize = 4_000_000;
/// A floor this many times wider than what stands on it is a backdrop, and is not framed.
const BACKDROP_RATIO: f32 = 3.0;
/// Under a file's own camera, the ground reaches this many times as far as the model or the camera does.
const GROUND_RATIO: f32 = 4.0;

impl Scene {
    /// Adds what a picture of `aspect` = width / height needs and the scene lacks.
    ///
    /// - With no camera: a three-quarter view from above that holds the whole model, through the first clip.
    /// - With no lights: a warm sun of 3 lux, placed so that the first camera sees the shadows well.
    /// - With neither: also an instance named `ground` under the model, with room in the view for the shadow.
    ///
    /// A floor of the model's own that is far wider than all that stands on it runs out of the picture.
    pub fn stage(&mut self, aspect: f32) {
        self.stage_for_clip(aspect, 0);
    }

    /// Like [`Scene::stage`], with a view that holds the model through `clip`, if there is such a clip.
    pub fn stage_for_clip(&mut self, aspect: f32, clip: usize) {
        self.stage_with_ground(aspect, clip, self.wants_ground());
    }

    /// Whether [`Scene::stage`] would add a ground.
    pub fn wants_ground(&self) -> bool {
        self.cameras.is_empty() && self.lights.is_empty()
    }

    /// Like [`Scene::stage_for_clip`], but a `ground` is added or not as the caller says.
    pub fn stage_with_ground(&mut self, aspect: f32, clip: usize, ground: bool) {
        let aspect = if aspect.is_finite() && aspect > 0.0 { aspect } else { 1.0 };
        let turn = Quat::from_rotation_y(CAMERA_AZIMUTH) * Quat::from_rotation_x(-CAMERA_PITCH);
        let view = self.cameras.first().map_or(Mat4::from_quat(turn), |camera| camera.world_from_view);
        let sun = self.lights.is_empty().then(|| sun_for(view));

        if self.cameras.is_empty() || ground {
            let (subject, backdrop) = self.subject();
            let mut points = self.outline(&subject, clip);
            let mut bounds: Bounds = points.iter().copied().collect();
            bounds.min.y = bounds.min.y.min(backdrop.min.y);
            let level = ground_level(bounds);
            let center = bounds.center().with_y(level);
            if self.cameras.is_empty() {
                if let Some(Light { direction, .. }) = sun.as_ref().filter(|_| ground) {
                    let shadow = |&point: &Vec3| point + direction * ((level - point.y) / direction.y);
                    points.extend(points.iter().map(shadow).collect::<Vec<_>>());
                }
                let camera = frame(&points, turn, aspect);
                if ground {
                    self.add_ground(center, reach_of_view(center, &camera, aspect));
                }
                self.cameras.push(camera);
            } else {
                // A file's camera may see the horizon, which no ground fills.
                let distance = view.w_axis.truncate().distance(center);
                self.add_ground(center, GROUND_RATIO * bounds.size().max_element().max(distance));
            }
        }
        self.lights.extend(sun);
    }

    /// The indices of the instances worth framing, and a box around the others: the vast floors under them.
    fn subject(&self) -> (Vec<usize>, Bounds) {
        let boxes = self.instance_bounds();
        let shown =
            || self.instances.iter().zip(&boxes).filter_map(|(it, &each)| it.has_area().then_some(each));
        let standing = shown().filter(|&each| !is_flat(each)).fold(Bounds::EMPTY, Bounds::union);
        let is_backdrop = |each: Bounds| {
            let vast = each.size().max_element() > BACKDROP_RATIO * standing.size().max_element();
            !standing.is_empty() && vast && each.max.y < standing.center().y
        };
        let subject = (0..boxes.len()).filter(|&index| !is_backdrop(boxes[index])).collect();
        (subject, shown().filter(|&each| is_backdrop(each)).fold(Bounds::EMPTY, Bounds::union))
    }

    /// World-space points whose hull holds the `subject`, now and through `clip`, and has some extent.
    fn outline(&self, subject: &[usize], clip: usize) -> Vec<Vec3> {
        let duration = self.clips().get(clip).map(|clip| clip.duration);
        let poses = duration.map_or(1, |_| CLIP_STEPS + 2);
        let vertices: usize = self.instances.iter().map(|it| self.meshes[it.mesh].positions.len()).sum();
        let add = |scene: &Self, points: &mut Vec<Vec3>| {
            let shown = subject.iter().copied().filter(|&index| scene.instances[index].has_area());
            if vertices * poses > MOST_POINTS {
                let boxes = scene.instance_bounds();
                points.extend(
                    shown.map(|index| boxes[index]).reduce(Bounds::union).into_iter().flat_map(corners),
                );
            } else {
                points.extend(shown.flat_map(|index| scene.world_positions(&scene.instances[index])));
            }
        };

        let mut points = Vec::new();
        add(self, &mut points);
        if let Some(duration) = duration {
            let (meshes, instances) = (self.meshes.clone(), self.instances.clone());
            let mut moving = Self { meshes, instances, animation: self.animation.clone(), ..Self::default() };
            for step in 0..=CLIP_STEPS {
                // At exactly its duration, the clip would loop to its start.
                moving.pose(clip, duration.next_down().max(0.0) * (step as f32 / CLIP_STEPS as f32));
                add(&moving, &mut points);
            }
        }
        let first = points.first().copied().unwrap_or_default();
        if points.iter().all(|&point| point == first) {
            let half = (first.abs().max_element() * 1e-3).max(1.0);
            points.extend(corners(Bounds { min: first - half, max: first + half }));
        }
        points
    }
}

/// Half of the side of a level square around `center` that fills the view of a camera from [`frame`].
fn reach_of_view(center: Vec3, camera: &Camera, aspect: f32) -> f32 {
    let eye = camera.world_from_view.w_axis.truncate();
    let reach = |corner: Vec2| {
        let ray = camera.world_from_view.transform_vector3((corner * slopes(aspect)).extend(-1.0));
        (eye - center + ray * ((center.y - eye.y) / ray.y)).abs().max_element()
    };
    1.1 * SQUARE.map(Vec2::from).map(reach).into_iter().fold(0.0, f32::max)
}

fn sun_for(world_from_view: Mat4) -> Light {
    // The camera's right gives its heading even when it looks straight down.
    let right = world_from_view.x_axis;
    let azimuth = (-right.z).atan2(right.x) - SUN_OFFSET;
    Light {
        name: "sun".into(),
        kind: LightKind::Sun,
        position: Vec3::ZERO,
        direction: Quat::from_rotation_y(azimuth) * Quat::from_rotation_x(-SUN_ELEVATION) * Vec3::NEG_Z,
        color: Vec3::new(1.0, 0.95, 0.86),
        intensity: 3.0,
        range: None,
        size: 0.0,
    }
}

/// The tangents of half of the horizontal and vertical fields of view.
fn slopes(aspect: f32) -> Vec2 {
    Vec2::new(aspect, 1.0) * (FIELD_OF_VIEW / 2.0).tan()
}

/// The nearest camera, turned by `turn`, that holds all of `points`.
fn frame(points: &[Vec3], turn: Quat, aspect: f32) -> Camera {
    let bounds: Bounds = points.iter().copied().collect();
    let (center, slope) = (bounds.center(), slopes(aspect) * FILL);

    // In the camera's axes, an eye e sees p if |p.x − e.x| ≤ slope.x (e.z − p.z), and likewise in y. That is,
    // e.x + slope.x e.z ≥ p.x + slope.x p.z and −e.x + slope.x e.z ≥ −p.x + slope.x p.z. With the greatest
    // right-hand sides, the sum of the two gives the least e.z, and their difference centres e.x.
    let (mut high, mut low, mut nearest) = (Vec2::NEG_INFINITY, Vec2::NEG_INFINITY, f32::NEG_INFINITY);
    for &point in points {
        let p = turn.inverse() * (point - center);
        high = high.max(slope * p.z + p.truncate());
        low = low.max(slope * p.z - p.truncate());
        nearest = nearest.max(p.z);
    }
    // A model seen end on would otherwise touch the camera.
    let distance =
        ((high + low) / (2.0 * slope)).max_element().max(nearest + 0.25 * bounds.size().max_element());
    Camera {
        name: "overview".into(),
        node: String::new(),
        world_from_view: Mat4::from_rotation_translation(
            turn,
            center + turn * ((high - low) / 2.0).extend(distance),
        ),
        lens: Lens::Perspective { fov_y: FIELD_OF_VIEW },
        aspect: None,
        near: (distance - nearest) / 50.0,
        far: None,
    }
}

pub(crate) fn corners(bounds: Bounds) -> [Vec3; 8] {
    std::array::from_fn(|i| Vec3::select([i & 1 > 0, i & 2 > 0, i & 4 > 0].into(), bounds.max, bounds.min))
}
