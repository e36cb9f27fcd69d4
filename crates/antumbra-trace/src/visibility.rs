//! One light's true visibility in each pixel.

use antumbra_scene::{Camera, Light};
use glam::{DVec2, Vec3};
use smallvec::SmallVec;

use crate::{
    Quality, Reference, Tracer,
    emitter::{Emitter, Gathered},
    film::Film,
    sampling::LightSamples,
    surface::Surface,
};

/// Light that grazes a surface more than this adds too little to a picture for its shadow to be scored.
const LEAST_SCORED_COSINE: f64 = 0.1;
/// Triangles that meet at a sharper crease than this, about 25°, are different surfaces.
const LEAST_CREASE_COSINE: f64 = 0.9;

impl Tracer<'_> {
    /// Traces the share of `light` that reaches each pixel, with no cosine or falloff. Of a rectangle or a sky, it is the
    /// share of its irradiance.
    ///
    /// A pixel's surface is the one at its centre, and visibility is averaged over the part of the pixel that
    /// shows that surface. It is 1 on the background, and 0 on triangles that face away from the light or lie
    /// outside its range or cone. Behind coloured glass it is the mean of red, green and blue.
    ///
    /// `progress` is called, from any thread, with the number of rows finished since its last call. If it
    /// returns `false`, tracing stops and the result is `None`.
    pub fn visibility(
        &self,
        camera: &Camera,
        light: &Light,
        size: [u32; 2],
        quality: Quality,
        progress: &(dyn Fn(u32) -> bool + Sync),
    ) -> Option<Reference> {
        self.visibility_rgb(camera, light, size, quality, progress).map(|channels| Reference::mean(&channels))
    }

    /// As [`visibility`](Self::visibility), for red, green and blue apart.
    pub fn visibility_rgb(
        &self,
        camera: &Camera,
        light: &Light,
        size: [u32; 2],
        quality: Quality,
        progress: &(dyn Fn(u32) -> bool + Sync),
    ) -> Option<[Reference; 3]> {
        let film = Film::new(camera, size);
        let pixels = film.develop(progress, |pixel| self.pixel_visibility(&film, pixel, light, quality))?;
        Some([0, 1, 2].map(|channel| {
            let (visibility, scored) = pixels.iter().map(|&(color, scored)| (color[channel], scored)).unzip();
            Reference { size, visibility, scored }
        }))
    }

    /// The median distance ahead of the camera of what a picture of `size` shows, if it shows anything.
    pub fn median_distance(&self, camera: &Camera, size: [u32; 2]) -> Option<f32> {
        const RAYS_ACROSS: u32 = 48;
        let film = Film::new(camera, size);
        let pixel = |ray: u32| {
            [(ray % RAYS_ACROSS, size[0]), (ray / RAYS_ACROSS, size[1])]
                .map(|(step, side)| (2 * step + 1) * side / (2 * RAYS_ACROSS))
        };
        let seen =
            (0..RAYS_ACROSS.pow(2)).filter_map(|ray| self.surface(&film.ray(pixel(ray), DVec2::splat(0.5))));
        let mut distances: Vec<_> = seen.map(|surface| surface.hit.crossing.t as f32 + camera.near).collect();
        distances.sort_by(f32::total_cmp);
        distances.get(distances.len() / 2).copied()
    }

    /// A pixel's visibility, and whether it is scored.
    fn pixel_visibility(
        &self,
        film: &Film,
        pixel: [u32; 2],
        light: &Light,
        quality: Quality,
    ) -> (Vec3, bool) {
        let Some(center) = self.surface(&film.ray(pixel, DVec2::splat(0.5))) else {
            return (Vec3::ONE, false);
        };
        let width = film.pixel_width(center.hit.crossing.t);
        let seen = quality.pixel_points().filter_map(|within| self.surface(&film.ray(pixel, within)));
        let mut points: SmallVec<[Surface; 16]> =
            seen.filter(|point| continues(&center, point, width)).collect();
        let mut scored = points.len() == quality.pixel_points().len();
        if points.is_empty() {
            points.push(center);
        }

        let samples = LightSamples::new(pixel, points.len(), quality);
        let gather = |(index, point): (usize, &Surface)| {
            let emitter = Emitter::new(light, point.origin());
            scored &=
                emitter.as_ref().is_some_and(|emitter| emitter.facing(point.normal) > LEAST_SCORED_COSINE);
            emitter
                .map_or(Gathered::DARK, |emitter| emitter.gather(self, point.normal, samples.of_point(index)))
        };
        (points.iter().enumerate().map(gather).sum::<Gathered>().visibility(), scored)
    }
}

/// Whether `point` is on the same surface as `center`: turned the same way, and within a pixel of its plane.
fn continues(center: &Surface, point: &Surface, pixel_width: f64) -> bool {
    let height = (point.position - center.position).dot(center.normal).abs();
    point.normal.dot(center.normal) > LEAST_CREASE_COSINE && height <= pixel_width + center.clearance
}
