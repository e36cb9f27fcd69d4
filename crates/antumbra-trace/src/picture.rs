//! A lit picture, for machines with no GPU.

use antumbra_scene::{Arrival, Camera, Look, Texture};
use glam::{DVec2, Vec3};

use crate::{
    Quality, Tracer,
    emitter::Emitter,
    film::Film,
    material::{base_color, emission, opacity, transmission},
    ray::Ray,
    sampling::LightSamples,
    surface::Surface,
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
            let [red, green, blue] =
                (colors.sum::<Vec3>() / points.len() as f32).to_array().map(Texture::encode);
            [red, green, blue, u8::MAX]
        })
    }

    /// The linear colour along the camera ray of a pixel's `point`.
    fn shade(&self, ray: &Ray, look: &Look, samples: &LightSamples, point: usize) -> Vec3 {
        let to_eye = -ray.direction.normalize().as_vec3();
        let over = |behind: Vec3, hit| {
            let surface = Surface::new(hit, ray);
            let (reflected, glow) =
                (self.reflected(&surface, to_eye, look, samples, point), emission(self.scene, &hit));
            if !self.scene.materials[hit.mesh.material].is_glass() {
                return reflected + glow;
            }
            let clear =
                Look::clearness(transmission(self.scene, &hit), surface.smoothed().0.as_vec3().dot(to_eye));
            let through = behind * base_color(self.scene, &hit).truncate();
            behind.lerp(reflected.lerp(through, clear) + glow, opacity(self.scene, &hit))
        };
        self.layers(ray).into_iter().rfold(look.sky(-to_eye), over)
    }

    /// What an opaque surface sends to the eye, of the lights and the sky.
    fn reflected(
        &self,
        surface: &Surface,
        to_eye: Vec3,
        look: &Look,
        samples: &LightSamples,
        point: usize,
    ) -> Vec3 {
        let material = &self.scene.materials[surface.hit.mesh.material];
        let albedo = base_color(self.scene, &surface.hit).truncate();
        let (normal, origin) = surface.smoothed();
        let direct = self.scene.lights.iter().filter_map(|light| {
            let emitter = Emitter::new(light, origin)?;
            let Arrival { irradiance, to_light } =
                look.arrival(light, surface.position.as_vec3(), normal.as_vec3());
            let reflected = Look::reflectance(
                albedo,
                material.metallic,
                material.roughness,
                normal.as_vec3(),
                to_light,
                to_eye,
            );
            Some(irradiance * reflected * emitter.gather(self, normal, samples.of_point(point)).visibility())
        });
        albedo * look.ambient(normal.as_vec3()) + direct.sum::<Vec3>()
    }
}
