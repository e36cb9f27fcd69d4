//! Where the texels go. Each projection turns a light and a camera into a [`Layout`].

mod cascades;
pub(crate) mod cells;
mod cube;
pub(crate) mod fitted;
mod frame;
mod perspective;
mod perspective_cube;
mod post_projective;
mod receivers;
mod rows;
mod search;
#[cfg(test)]
mod tests;
mod uniform;

use cells::{CELL, CELL_IN_TURNS, MOST_CELLS, SCROLLING_CELLS};
use glam::{DVec2, DVec4, UVec2, Vec3, Vec4};
pub(crate) use receivers::Receivers;
use rows::Rows;

use crate::{
    Filter, Light, Projection, Settings,
    casters::Casters,
    geometry::{Bounds, Eye, Region, corners_within},
    light::sky::Purpose,
    records::{FACES, HUGE, LAMP, LightRecord, MAPS_PER_LIGHT, MapRecord, MapsRecord, SUN},
    shader::Shaders,
};

/// A route of `sliced.wgsl` that leads to no map.
const NO_ROUTE: Vec4 = Vec4::new(HUGE, HUGE, HUGE, -1.0);

/// A soft lamp's faces overlap by this tangent, which is also its widest penumbra. It costs each face 40% of its texels.
const LAMP_MARGIN: f32 = 0.3;
/// Texels on a side of a sky's standing maps; and for each pixel, in one of its refining maps, up to the second side.
const STANDING_SIDE: f32 = 256.0;
const REFINING_DENSITY: f32 = 0.6;
const REFINING_SIDE: f32 = 384.0;
/// A soft sun keeps casters this many times as far aside as its widest penumbra, since the filter reads whole nodes.
const SEARCH_ROOM: f32 = 1.5;

pub(crate) fn define(shaders: &mut Shaders) {
    shaders
        .define("ANTUMBRA_BLEND", cascades::BLEND as f32)
        .define("ANTUMBRA_SEARCH_ROOM", SEARCH_ROOM)
        .define("ANTUMBRA_SHELL_STEP", search::SHELL_STEP)
        .define("CELL_LEVELS", cells::LEVELS)
        .define("SCROLLING_CELLS", SCROLLING_CELLS as f32);
    fitted::define(shaders);
}

/// What every light's layout is made from.
#[derive(Clone, Copy)]
pub(crate) struct LayoutInputs<'a> {
    pub settings: &'a Settings,
    pub eye: &'a Eye,
    /// The camera's.
    pub shadow_distance: f32,
    pub scene: &'a Casters,
    /// Around the casters, without those lost far away, and with them.
    pub casters: Bounds,
    pub with_strays: Bounds,
    /// Around the casters and the volumes to cover.
    pub bounds: Bounds,
    /// Whether the GPU fits the maps to a depth buffer.
    pub is_fitted: bool,
}

impl LayoutInputs<'_> {
    /// Whether this light's filter reads past a fixed number of texels.
    fn is_soft(&self, light: &LightRecord) -> bool {
        light.size > 0.0 && self.settings.searches_blockers()
    }

    /// Room for the penumbra beside a face: world units for a sun, a tangent for a lamp.
    fn penumbra_margin(&self, light: &LightRecord) -> f64 {
        self.penumbra_margin_within(light, self.eye.distances(self.bounds).1)
    }

    /// The same, for receivers up to `distance` ahead of the camera.
    fn penumbra_margin_within(&self, light: &LightRecord, distance: f64) -> f64 {
        match (self.is_soft(light), light.kind) {
            (false, _) => 0.0,
            (true, SUN) => {
                let by_box = f64::from(light.size) * frame::longest_ray(light, self.casters);
                f64::from(SEARCH_ROOM) * by_box.min(search::radius(&light.search, distance))
            }
            (true, _) => LAMP_MARGIN.into(),
        }
    }
}

/// One light's maps, before their size is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub light: LightRecord,
    routes: [Vec4; FACES],
    maps: [Rows; MAPS_PER_LIGHT],
    /// Each map's depth at the light's origin.
    depths: [f32; MAPS_PER_LIGHT],
    /// Whether the maps move in whole cells, so that their texels can scroll.
    pub scrolls: bool,
    pub is_in_view: bool,
    /// The part of the screen that the light can reach, in normalised device coordinates.
    pub screen: [DVec2; 2],
}

impl Layout {
    /// It has no maps if the light reaches nothing in view.
    pub fn new(inputs: &LayoutInputs, light: &Light, receivers: &mut Receivers) -> Self {
        let inputs = &LayoutInputs { eye: &inputs.eye.up_to(light.shadow_distance), ..*inputs };
        let mut light = frame::of(light, inputs);
        if inputs.is_soft(&light) {
            light.search = if light.kind == SUN {
                search::of_sun(inputs, &light)
            } else {
                search::of_lamp(inputs, &light)
            };
        }
        let bounded = light.kind == LAMP && light.range < 1e18;
        let screen = if bounded {
            inputs.eye.screen_rect(frame::reach(&light))
        } else {
            Some([-DVec2::ONE, DVec2::ONE])
        };
        let mut layout = Self {
            light,
            routes: [NO_ROUTE; FACES],
            maps: Default::default(),
            depths: [light.depth; MAPS_PER_LIGHT],
            scrolls: false,
            is_in_view: screen.is_some(),
            screen: screen.unwrap_or_default(),
        };
        match (inputs.settings.projection, light.kind) {
            _ if screen.is_none() || inputs.casters.is_empty() => {}
            _ if inputs.is_fitted => fitted::lay_out(&mut layout, inputs),
            (Projection::Auto | Projection::Cascades, SUN) => cascades::lay_out(&mut layout, inputs),
            (Projection::Uniform, _) if light.faces == 1 => uniform::lay_out(&mut layout, inputs, receivers),
            (Projection::Auto | Projection::Cascades | Projection::Uniform, _) => {
                cube::lay_out(&mut layout, inputs)
            }
            (Projection::Psm, _) => perspective::lay_out(&mut layout, inputs, receivers),
            (Projection::PsmCube, _) => perspective_cube::lay_out(&mut layout, inputs, receivers),
        }
        layout
    }

    /// The first and the last of the screen's squares of `side` pixels that the light can reach.
    pub fn screen_squares(&self, eye: &Eye, side: u32) -> [UVec2; 2] {
        // A jitter can bring this many more pixels into reach.
        const JITTER: f64 = 2.0;
        let ([least, most], size) = (self.screen, UVec2::from(eye.size));
        let pixel = |x, y: f64| (DVec2::new(x, -y) + 1.0) / 2.0 * size.as_dvec2();
        [pixel(least.x, most.y) - JITTER, pixel(most.x, least.y) + JITTER]
            .map(|corner| corner.as_uvec2().min(size - 1) / side)
    }

    /// Adds a map, and returns its number.
    fn push(&mut self, rows: Rows) -> usize {
        let index = self.light.map_count as usize;
        self.maps[index] =
            rows.unmirrored((self.light.axis * self.light.depth_slope).extend(self.light.depth).into());
        self.light.map_count += 1;
        index
    }

    /// The side, in texels, at which the maps' texels are about as large as the pixels that read them.
    pub fn wanted_size(&self, inputs: &LayoutInputs) -> f32 {
        let fraction = ((self.screen[1] - self.screen[0]) / 2.0).element_product() as f32;
        let picture = inputs.eye.size[0] as f32 * inputs.eye.size[1] as f32;
        match self.light.sky {
            Some(Purpose::Standing) => return STANDING_SIDE,
            Some(Purpose::Refining) => {
                return (REFINING_DENSITY * picture).sqrt().clamp(STANDING_SIDE, REFINING_SIDE);
            }
            None => {}
        }
        // In a small picture the triangles cost more than the texels, so it can afford more of those.
        // 9e5 pixels are 1280×720.
        let pixels = fraction * picture * (9e5 / picture).sqrt().clamp(1.0, 2.0);
        // Texels for each pixel in one map: the fewer the maps, the more each must hold. These numbers and the 1.3
        // below trade error against time, and were found by trial against the ray tracer.
        let density = match (self.light.faces, self.light.map_count) {
            (1, 1) => 4.5,
            (1, _) => 1.45,
            _ => 0.9,
        };
        // A rectangle's parts share one lamp's texels, and a little more.
        let density =
            if self.light.sublights > 1 { 1.2 * density / self.light.sublights as f32 } else { density };
        // A penumbra that starts at a contact is measured from single texels, and shows their size more.
        let density = if inputs.is_soft(&self.light) { 1.3 * density } else { density };
        // A blur throws detail away, so it needs little to begin with.
        (pixels * density).sqrt() * if inputs.settings.filter == Filter::Blur { 0.5 } else { 1.0 }
    }

    /// Leaves the filter its border in maps of `size` texels.
    pub fn set_size(&mut self, inputs: &LayoutInputs, size: u32) {
        let least =
            if inputs.settings.is_multipass() && self.light.kind == LAMP { CELL_IN_TURNS } else { CELL };
        let cell = size.div_ceil(MOST_CELLS).next_power_of_two().max(least);
        (self.light.map_size, self.light.cell) = (size as f32, cell as f32);
        // As `stride_texels` in `fitted/window.wgsl`, in normalised device coordinates.
        let stride = 2.0 * f64::from(if SCROLLING_CELLS * cell <= size { cell } else { 1 }) / f64::from(size);
        let inside = self.inside_border(inputs) - if self.scrolls { stride / 2.0 } else { 0.0 };
        for rows in &mut self.maps[..if inputs.is_fitted { 0 } else { self.light.map_count as usize }] {
            *rows = rows.framing(DVec2::ZERO, DVec2::splat(1.0 / inside));
            if self.scrolls {
                rows.x.w = (rows.x.w / stride).round() * stride;
                rows.y.w = (rows.y.w / stride).round() * stride;
            }
        }
    }

    /// As `antumbra_inside_border`.
    fn inside_border(&self, inputs: &LayoutInputs) -> f64 {
        f64::from(1.0 - 2.0 * inputs.settings.reach() / self.light.map_size).max(0.5)
    }

    pub fn record(&self, tiles: impl Iterator<Item = Vec4>) -> MapsRecord {
        let mut record = MapsRecord { routes: self.routes, ..Default::default() };
        let maps = self.maps.iter().zip(&mut record.maps).zip(tiles).take(self.light.map_count as usize);
        for (((rows, map), tile), depth) in maps.zip(self.depths) {
            *map = MapRecord {
                x: rows.x.as_vec4(),
                y: rows.y.as_vec4(),
                w: rows.w.as_vec4(),
                tile,
                depth,
                ..*map
            };
        }
        record
    }

    /// Where a caster must be to matter to a map whose rows the CPU knows.
    pub fn region_of_map(&self, map: usize) -> Region {
        self.region_of_light().cut(self.maps[map].sides(self.light.origin.as_dvec3()))
    }

    /// The same for a fitted map that shows some of a lamp's `face`.
    pub fn region_of_face(&self, inputs: &LayoutInputs, face: usize) -> Region {
        let half_size = DVec2::splat(
            (1.0 + 4.0 / f64::from(self.light.map_size)) * f64::from(self.light.limit)
                / self.inside_border(inputs),
        );
        let rows = frame::face(&self.light, face).framing(DVec2::ZERO, half_size);
        self.region_of_light().cut(rows.sides(self.light.origin.as_dvec3()))
    }

    /// Whether anything in view can read a map whose rows the CPU knows.
    pub fn is_seen(&self, inputs: &LayoutInputs, map: usize) -> bool {
        if self.light.kind == SUN {
            return true;
        }
        let mut planes = [DVec4::W; 10];
        planes[..6].copy_from_slice(&inputs.eye.planes(inputs.eye.far.min(f32::MAX.into())));
        planes[6..].copy_from_slice(&self.maps[map].sides(self.light.origin.as_dvec3()));
        // Receivers need not be casters, so the box goes well past them.
        let far = inputs
            .bounds
            .farthest(self.light.origin)
            .max(self.light.origin.distance(inputs.eye.position.as_vec3()));
        let mut seen = false;
        corners_within(
            frame::reach(&LightRecord { range: self.light.range.min(64.0 * far), ..self.light }),
            &planes,
            &mut |_| seen = true,
        );
        seen
    }

    /// Where a caster must be to shadow anything in the camera's frustum from this light, which is a sun.
    pub fn region_of_view(&self, inputs: &LayoutInputs) -> Region {
        let light = self.light;
        let far = inputs.eye.far.min(f64::from(f32::MAX));
        // Filters read a little beside the frustum.
        let margin = inputs.penumbra_margin(&light)
            + inputs.eye.pixel_size(inputs.eye.distances(inputs.bounds).1)
                * f64::from(2.0 * inputs.settings.reach());
        let position = (-light.axis.as_dvec3()).extend(0.0);
        // A shadow cannot cross into the frustum through a plane that has the light on its inside.
        let keep =
            |plane: DVec4| if plane.dot(position) >= 0.0 { plane + DVec4::W * margin } else { DVec4::W };
        Region::EVERYWHERE.cut(inputs.eye.planes(far).map(keep))
    }

    /// Everywhere that the light reaches, with room for the GPU's rounding.
    pub fn region_of_light(&self) -> Region {
        let LightRecord { kind, origin, range, .. } = self.light;
        if kind == SUN {
            Region::EVERYWHERE
        } else {
            Region::sphere(origin, 1.001 * range + 1e-6 * origin.length())
        }
    }
}

/// The way that one of a lamp's faces looks.
pub(crate) fn face_direction(light: &LightRecord, face: usize) -> Vec3 {
    frame::face(light, face).w.truncate().as_vec3()
}

/// Whether layouts read the [`Receivers`].
pub(crate) fn needs_receivers(settings: &Settings) -> bool {
    matches!(settings.projection, Projection::Uniform | Projection::Psm | Projection::PsmCube)
}
