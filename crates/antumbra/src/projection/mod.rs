//! Where the texels go. Each projection turns a light and a camera into a [`Plan`].

mod cascades;
mod cube;
pub(crate) mod fitted;
mod frame;
mod perspective;
mod perspective_cube;
mod post_projective;
mod receivers;
mod rows;
#[cfg(test)]
mod tests;
mod uniform;

use glam::{DVec2, DVec4, Vec4};
pub(crate) use receivers::Receivers;
use rows::Rows;

use crate::{
    Filter, Light, Projection, Settings,
    geometry::{Bounds, Eye, corners_within},
    records::{HUGE, LAMP, LightRecord, MAPS_PER_LIGHT, MapRecord, MapsRecord, SUN},
};

/// A route of `sliced.wgsl` that leads to no map.
const NO_ROUTE: Vec4 = Vec4::new(HUGE, HUGE, HUGE, -1.0);

/// What every light's plan is made from.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub settings: &'a Settings,
    pub eye: &'a Eye,
    pub casters: Bounds,
    /// Around the casters and the volumes to cover.
    pub bounds: Bounds,
    /// Whether the GPU fits the maps to a depth buffer.
    pub fitted: bool,
}

impl Stage<'_> {
    /// Whether this light's filter reads past a fixed number of texels.
    fn is_soft(&self, light: &LightRecord) -> bool {
        light.size > 0.0 && self.settings.searches_blockers()
    }

    /// Room for the penumbra beside a face: world units for a sun, a tangent for a lamp.
    fn penumbra_margin(&self, light: &LightRecord) -> f64 {
        match (self.is_soft(light), light.kind) {
            (false, _) => 0.0,
            (true, SUN) => f64::from(light.size) * frame::longest_ray(light, self.casters),
            (true, _) => 0.3,
        }
    }
}

/// One light's maps, before their size is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub light: LightRecord,
    routes: [Vec4; 6],
    maps: [Rows; MAPS_PER_LIGHT],
    /// Whether the maps move in whole texels.
    snapped: bool,
    /// The part of the screen that the light can reach, in normalised device coordinates.
    pub screen: [DVec2; 2],
}

impl Plan {
    /// It has no maps if the light reaches nothing in view.
    pub fn new(stage: &Stage, light: &Light, receivers: &mut Receivers) -> Self {
        let light = frame::of(light, stage.casters);
        let bounded = light.kind == LAMP && light.range < 1e18;
        let screen = if bounded {
            stage.eye.screen_rect(frame::reach(&light))
        } else {
            Some([-DVec2::ONE, DVec2::ONE])
        };
        let mut plan = Self {
            light,
            routes: [NO_ROUTE; 6],
            maps: Default::default(),
            snapped: false,
            screen: screen.unwrap_or_default(),
        };
        match (stage.settings.projection, light.kind) {
            _ if screen.is_none() || stage.casters.is_empty() => {}
            _ if stage.fitted => fitted::plan(&mut plan, stage),
            (Projection::Auto | Projection::Cascades, SUN) => cascades::plan(&mut plan, stage),
            (Projection::Uniform, _) if light.faces == 1 => uniform::plan(&mut plan, stage, receivers),
            (Projection::Auto | Projection::Cascades | Projection::Uniform, _) => {
                cube::plan(&mut plan, stage)
            }
            (Projection::Psm, _) => perspective::plan(&mut plan, stage, receivers),
            (Projection::PsmCube, _) => perspective_cube::plan(&mut plan, stage, receivers),
        }
        plan
    }

    /// Adds a map, and returns its number.
    fn push(&mut self, rows: Rows) -> usize {
        let index = self.light.map_count as usize;
        self.maps[index] = rows;
        self.light.map_count += 1;
        index
    }

    /// The side, in texels, at which the maps' texels are about as large as the pixels that read them.
    pub fn wanted_size(&self, stage: &Stage) -> f32 {
        let share = ((self.screen[1] - self.screen[0]) / 2.0).element_product() as f32;
        let picture = stage.eye.size[0] as f32 * stage.eye.size[1] as f32;
        // In a small picture the triangles cost more than the texels, so it can afford more of those.
        let pixels = share * picture * (9e5 / picture).powf(0.25).clamp(1.0, 2.0);
        // Texels for each pixel in one map: the fewer the maps, the more each must hold.
        let density = match (self.light.faces, self.light.map_count) {
            (1, 1) => 4.5,
            (1, _) => 1.45,
            _ => 0.9,
        };
        // A blur throws detail away, so it needs little to begin with.
        (pixels * density).sqrt() * if stage.settings.filter == Filter::Blur { 0.5 } else { 1.0 }
    }

    /// Leaves the filter its border in maps of `size` texels, and writes the records, for the given tiles.
    pub fn finish(&mut self, stage: &Stage, size: u32, tiles: impl Iterator<Item = Vec4>) -> MapsRecord {
        self.light.map_size = size as f32;
        let mut record = MapsRecord { routes: self.routes, ..Default::default() };
        // As `antumbra_inside_border`.
        let inside = (1.0 - 2.0 * f64::from(stage.settings.reach()) / f64::from(size)).max(0.5);
        let half = f64::from(size) / 2.0;
        for ((rows, map), tile) in
            self.maps.iter_mut().zip(&mut record.maps).zip(tiles).take(self.light.map_count as usize)
        {
            *rows = rows.framing(DVec2::ZERO, DVec2::splat(1.0 / inside));
            if self.snapped {
                rows.x.w = (rows.x.w * half).round() / half;
                rows.y.w = (rows.y.w * half).round() / half;
            }
            *map = MapRecord { x: rows.x.as_vec4(), y: rows.y.as_vec4(), w: rows.w.as_vec4(), tile };
        }
        if stage.fitted {
            self.light.cells = fitted::cells(size);
        }
        record
    }

    /// Where a caster must be to matter to a map whose rows the CPU knows.
    pub fn region_of_map(&self, map: usize) -> Region {
        let [a, b, c, d] = self.maps[map].sides(self.light.origin.as_dvec3());
        Region { light: self.light, planes: [a, b, c, d, DVec4::W, DVec4::W] }
    }

    /// Whether anything in view can read a map whose rows the CPU knows.
    pub fn is_seen(&self, stage: &Stage, map: usize) -> bool {
        if self.light.kind == SUN {
            return true;
        }
        let mut planes = [DVec4::W; 10];
        planes[..6].copy_from_slice(&stage.eye.planes(stage.eye.far.min(f32::MAX.into())));
        planes[6..].copy_from_slice(&self.maps[map].sides(self.light.origin.as_dvec3()));
        // Receivers need not be casters, so the box goes well past them.
        let far = stage
            .bounds
            .farthest(self.light.origin)
            .max(self.light.origin.distance(stage.eye.position.as_vec3()));
        let mut seen = false;
        corners_within(
            frame::reach(&LightRecord { range: self.light.range.min(64.0 * far), ..self.light }),
            &planes,
            &mut |_| seen = true,
        );
        seen
    }

    /// Where a caster must be to shadow anything in the camera's frustum from this light, which is a sun.
    pub fn region_of_view(&self, stage: &Stage) -> Region {
        let light = self.light;
        let far = stage.eye.far.min(f64::from(f32::MAX));
        // Filters read a little beside the frustum.
        let margin = stage.penumbra_margin(&light)
            + stage.eye.pixel_size(stage.eye.distances(stage.bounds).1)
                * f64::from(2.0 * stage.settings.reach());
        let position = (-light.axis.as_dvec3()).extend(0.0);
        // A shadow cannot cross into the frustum through a plane that has the light on its inside.
        let keep =
            |plane: DVec4| if plane.dot(position) >= 0.0 { plane + DVec4::W * margin } else { DVec4::W };
        Region { light, planes: stage.eye.planes(far).map(keep) }
    }

    /// Everywhere that the light reaches.
    pub fn region_of_light(&self) -> Region {
        Region { light: self.light, planes: [DVec4::W; 6] }
    }
}

/// A convex part of the world, within a light's range.
pub(crate) struct Region {
    light: LightRecord,
    planes: [DVec4; 6],
}

impl Region {
    pub fn may_touch(&self, bounds: Bounds) -> bool {
        (self.light.kind == SUN || bounds.distance(self.light.origin) <= self.light.range)
            && bounds.may_touch(&self.planes)
    }
}

/// Whether plans read the [`Receivers`].
pub(crate) fn needs_receivers(settings: &Settings) -> bool {
    matches!(settings.projection, Projection::Uniform | Projection::Psm | Projection::PsmCube)
}
