//! A lit picture, for machines with no GPU.

use antumbra_scene::{Camera, Look};
use glam::{DVec2, Vec3};

use crate::{
    Quality, Tracer,
    emitter::Emitter,
    film::Film,
    material::{base_color, emission},
    ray::Ray,
    sampling::LightSamples,
};

impl Tracer<'_> {
    /// Traces an antialiased picture under all the scene's lights, shaded as [`Look`] describes.
    ///
    /// Pixels are opaque sRGB, row by row from the top. `progress` is as for [`Tracer::visibility`].
    pub fn picture(
        &self,
        camera: &Camera,
        size: [u32; 2],
        quality: Quality,
        progress: &(dyn Fn(u32) -> bool + Sync),
    ) -> Option<Vec<[u8; 4]>> {
        let (film, look) = (Film::new(camera, size), Look::of(self.scene, camera));
        let points: Vec<DVec2> = quality.pixel_points().collect();
        film.develop(progress, |pixel| {
            let samples = LightSamples::new(pixel, points.len(), quality);
            // Averaging after the tone curve keeps the edges of very bright things smooth.
            let colors = points.iter().enumerate().map(|(index, &within)| {
                Look::tone_map(self.shade(&film.ray(pixel, within), &look, &samples, index))
            });
            let [red, green, blue] = (colors.sum::<Vec3>() / points.len() as f32).to_array().map(encode_srgb);
            [red, green, blue, u8::MAX]
        })
    }

    /// The linear colour along the camera ray of a pixel's `point`.
    fn shade(&self, ray: &Ray, look: &Look, samples: &LightSamples, point: usize) -> Vec3 {
        let to_eye = -ray.direction.normalize().as_vec3();
        let Some(surface) = self.surface(ray) else { return look.sky(-to_eye) };
        let material = &self.scene.materials[surface.hit.mesh.material];
        let albedo = base_color(self.scene, &surface.hit).truncate();
        let (normal, origin) = surface.smoothed();
        let direct = self.scene.lights.iter().filter_map(|light| {
            let emitter = Emitter::new(light, origin)?;
            let (metallic, roughness, to_light) =
                (material.metallic, material.roughness, emitter.axis.as_vec3());
            let reflected =
                Look::reflectance(albedo, metallic, roughness, normal.as_vec3(), to_light, to_eye);
            let visibility = emitter.visibility(self, normal, samples.of_point(point));
            Some(look.light_at(light, surface.position.as_vec3()) * reflected * visibility)
        });
        emission(self.scene, &surface.hit) + albedo * look.ambient(normal.as_vec3()) + direct.sum::<Vec3>()
    }
}

fn encode_srgb(linear: f32) -> u8 {
    let encoded = if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
    (encoded * 255.0).round() as u8
}
