//! How far beside a receiver a soft light's blockers can lie. `search.wgsl` has the GPU's side.
//!
//! For a sun, that follows the longest ray from a receiver to a caster. A mountain on the horizon makes the box around all casters
//! huge, and lies on no such ray of the receivers nearby. So the rays are bounded for a few *shells* around the camera.

use glam::{DVec2, Vec2, Vec3};

use super::{LayoutInputs, frame};
use crate::{
    casters::{Casters, PartSource},
    geometry::Bounds,
    records::{LightRecord, SearchRecord},
};

/// The first shell ends at this many of the camera's finest lengths, and each of the next this many times as far.
const FIRST_SHELL: f64 = 64.0;
pub(super) const SHELL_STEP: f32 = 8.0;
/// No penumbra's radius is over this many heights of the picture, since the maps must hold that much more.
const WIDEST: f64 = 2.0;
/// The clusters of a part are looked at one by one, unless it has more than this many.
const MOST_CLUSTERS: u32 = 64;

pub(super) fn of_sun(inputs: &LayoutInputs, sun: &LightRecord) -> SearchRecord {
    let eye = inputs.eye;
    let first_shell = (FIRST_SHELL * eye.finest_length()) as f32;
    let radii = [0, 1, 2, 3].map(|shell| {
        let corner = eye.point(DVec2::ONE, f64::from(first_shell * SHELL_STEP.powi(shell)));
        let radius = corner.distance(eye.position) as f32;
        let beam = Beam { start: eye.position.as_vec3(), radius, to_light: -sun.axis, spread: sun.size };
        let casters = beam.casters(inputs.scene, sun.layers);
        // A receiver need not be a caster, so a ray may start anywhere in the ball that is in the scene.
        let ball = Bounds::new(beam.start, Vec3::splat(radius));
        let starts = Bounds { min: ball.min.max(inputs.bounds.min), max: ball.max.min(inputs.bounds.max) };
        let ends =
            Vec3::select(sun.axis.cmpgt(Vec3::ZERO), starts.max - casters.min, casters.max - starts.min);
        let length = (ends / sun.axis.abs().max(Vec3::splat(1e-6))).min_element().max(0.0);
        frame::step_up(sun.size * length, 4.0)
    });
    let widest = |distance| (WIDEST * f64::from(eye.size[1]) * eye.pixel_size(distance)) as f32;
    let widest = Vec2::new(widest(0.0), widest(1.0) - widest(0.0));
    SearchRecord { radii: radii.into(), widest, first_shell }
}

/// A lamp's faces have a margin, which its longer side must keep within.
pub(super) fn of_lamp(inputs: &LayoutInputs, lamp: &LightRecord) -> SearchRecord {
    let longer = if lamp.is_rect() { lamp.half_sides.max_element() } else { lamp.size };
    let tangent = inputs.penumbra_margin(lamp) as f32 * (lamp.size / longer);
    SearchRecord { widest: Vec2::new(0.0, tangent), ..SearchRecord::default() }
}

/// As `antumbra_search_radius` bounds it, for receivers up to `distance` ahead of the camera.
pub(super) fn radius(search: &SearchRecord, distance: f64) -> f64 {
    let holds = |&shell: &usize| distance <= f64::from(search.first_shell * SHELL_STEP.powi(shell as i32));
    let by_shell = (0..4).find(holds).map_or(f64::INFINITY, |shell| search.radii[shell].into());
    by_shell.min(f64::from(search.widest.x) + f64::from(search.widest.y) * distance.max(0.0))
}

/// All the rays from a ball to the sun's disc.
struct Beam {
    start: Vec3,
    radius: f32,
    to_light: Vec3,
    spread: f32,
}

impl Beam {
    fn may_touch(&self, bounds: Bounds) -> bool {
        let margin = self.radius + self.spread * (bounds.farthest(self.start) + self.radius);
        let per_unit = Vec3::select(
            self.to_light.abs().cmplt(Vec3::splat(1e-9)),
            Vec3::splat(1e9),
            self.to_light.recip(),
        );
        let [a, b] = [bounds.min - margin, bounds.max + margin].map(|side| (side - self.start) * per_unit);
        a.min(b).max_element().max(0.0) <= a.max(b).min_element()
    }

    /// The box around the casters on `layers` that it may touch. What is small beside the ball is not looked into.
    fn casters(&self, casters: &Casters, layers: u32) -> Bounds {
        let mut found = Bounds::EMPTY;
        casters.parts.tree.walk(&mut |summary, part| {
            let bounds = summary.bounds;
            if summary.layers & layers == 0 || found.union(bounds) == found || !self.may_touch(bounds) {
                return false;
            }
            let is_large = 2.0 * bounds.half_size().max_element() > self.radius;
            match part.map(|part| &casters.parts.records[part as usize]).map(|part| (part, part.source())) {
                None if is_large => return true,
                Some((_, PartSource::Pool { is_coarse: true, .. })) => {}
                Some((part, PartSource::Pool { first, clusters, .. }))
                    if is_large && clusters <= MOST_CLUSTERS =>
                {
                    let (pool, transform) = (&casters.stores.pool, part.world_from_object());
                    let each =
                        (first..first + clusters).map(|at| pool.bounds(at..at + 1).transformed(transform));
                    found = each.filter(|&cluster| self.may_touch(cluster)).fold(found, Bounds::union);
                }
                _ => found = found.union(bounds),
            }
            false
        });
        found
    }
}
