//! A scene on the GPU, and the frames drawn of it.

use antumbra::{MAX_LIGHTS, Measurement, Statistics};
use antumbra_scene::{LightKind, Scene};

use crate::{
    Error, Gpu, Shading, Shot, Show,
    casting::Casting,
    draws::Draws,
    materials::{self, Material},
    meshes::Meshes,
    passes::Passes,
    pipelines::{Layouts, Pipelines},
    targets::Targets,
    uniforms::Uniforms,
};

/// Draws one scene. Its lights may come, go and change between frames; its meshes, materials and the number
/// of its instances must stay as they were. In a browser, call it within [`Gpu::checked`] to learn of the
/// device's errors.
#[derive(Debug)]
pub struct Renderer {
    gpu: Gpu,
    layouts: Layouts,
    pipelines: Pipelines,
    uniforms: Uniforms,
    meshes: Meshes,
    materials: Vec<Material>,
    draws: Draws,
    shading: Shading,
    casting: Option<Casting>,
    /// Whether `casting` is still that of an earlier shading.
    is_shading_new: bool,
    targets: Option<Targets>,
    /// The shot whose depth is in the depth buffer, unless the scene has moved since.
    last: Option<Shot>,
}

impl Renderer {
    /// Uploads the scene in its present pose.
    pub fn new(gpu: &Gpu, scene: &Scene, shading: Shading) -> Result<Self, Error> {
        gpu.guarded(|| {
            let layouts = Layouts {
                frame: Uniforms::layout(gpu),
                material: materials::layout(gpu),
                samples: Targets::layout(gpu),
            };
            let materials = materials::upload(gpu, &layouts.material, scene)?;
            Ok(Self::of_uploaded(gpu, layouts, Meshes::new(gpu, scene)?, materials, shading))
        })
    }

    /// Another renderer of the same scene, with shadows of its own, that uploads nothing again. The two share
    /// their deforming meshes, so pose both alike.
    pub fn sibling(&self, shading: Shading) -> Result<Self, Error> {
        let Self { gpu, layouts, meshes, materials, .. } = self;
        gpu.guarded(|| {
            Ok(Self::of_uploaded(gpu, layouts.clone(), meshes.clone(), materials.clone(), shading))
        })
    }

    fn of_uploaded(
        gpu: &Gpu,
        layouts: Layouts,
        meshes: Meshes,
        materials: Vec<Material>,
        shading: Shading,
    ) -> Self {
        Self {
            gpu: gpu.clone(),
            uniforms: Uniforms::new(gpu, &layouts.frame),
            draws: Draws::new(gpu, &meshes),
            pipelines: Pipelines::default(),
            casting: None,
            is_shading_new: false,
            targets: None,
            last: None,
            layouts,
            meshes,
            materials,
            shading,
        }
    }

    /// Changes the technique, from the next frame on. The shadows keep their meshes, unless the filter needs more
    /// of them than they were [prepared for](antumbra::Settings::prepare_for).
    pub fn set_shading(&mut self, shading: Shading) {
        self.is_shading_new |= shading != self.shading;
        self.shading = shading;
    }

    /// Follows the scene's instances and deforming meshes, after it was posed.
    pub fn pose(&mut self, scene: &Scene) -> Result<(), Error> {
        self.last = None;
        self.meshes.pose(&self.gpu, scene);
        self.casting.as_mut().map_or(Ok(()), |casting| casting.place(scene, &self.meshes, &self.shading))
    }

    /// Empties every cache, so that the next frame does all of its work.
    pub fn invalidate(&mut self) {
        self.last = None;
        if let Some(casting) = &mut self.casting {
            casting.shadows.invalidate();
        }
    }

    /// Submits a frame, which becomes the [`picture`](Self::picture).
    pub fn render(&mut self, scene: &Scene, shot: &Shot) -> Result<(), Error> {
        let count = scene.lights.len();
        if count > MAX_LIGHTS {
            return Err(Error::Invalid(format!(
                "the scene has {count} lights, and the limit is {MAX_LIGHTS}"
            )));
        }
        if shot.light >= count.max(1) {
            return Err(Error::Invalid(format!(
                "there is no light {}: the scene has {count}, counted from 0",
                shot.light
            )));
        }
        for frame in 1.. {
            let (last, is_last) = (self.last.take(), frame >= shot.settle);
            self.targets = Some(self.gpu.clone().guarded(|| self.draw(scene, shot, last, is_last))?);
            self.last = Some(shot.clone());
            if is_last || shot.frozen || self.is_settled() {
                break;
            }
        }
        Ok(())
    }

    /// Whether another frame of the last shot would be no better.
    pub fn is_settled(&self) -> bool {
        self.casting.as_ref().is_none_or(|casting| casting.shadows.is_settled(casting.view) != Ok(false))
    }

    fn draw(
        &mut self,
        scene: &Scene,
        shot: &Shot,
        last: Option<Shot>,
        is_last: bool,
    ) -> Result<Targets, Error> {
        let lit = shot.show == Show::Lit;
        let targets = match self.targets.take().filter(|targets| targets.suits(shot.size, lit)) {
            Some(targets) => targets,
            None => {
                Targets::new(&self.gpu, shot.size, lit.then_some(&self.layouts.samples), scene.has_glass())?
            }
        };
        let world_from_view = self.meshes.recentred(shot.camera.world_from_view);
        let view_from_world = world_from_view.inverse();
        let clip_from_view = shot.camera.clip_from_view(shot.size[0] as f32 / shot.size[1] as f32);
        let clip_from_world = clip_from_view * view_from_world;
        let is_new = self.cast(scene)?;
        let depth_kept = !is_new
            && last.is_some_and(|last| {
                (&last.camera, last.size, last.show, last.frozen)
                    == (&shot.camera, shot.size, shot.show, shot.frozen)
            });
        self.uniforms.write(&self.gpu, scene, &self.meshes, shot, clip_from_world);
        self.draws.update(
            &self.gpu,
            &self.meshes,
            clip_from_world,
            world_from_view.w_axis.truncate(),
            |index| self.shading.channel(index),
        );

        let frozen = shot.frozen && !is_new && self.statistics().is_some();
        if let Some(casting) = self.casting.as_mut().filter(|_| !frozen) {
            let version = casting.shadows.shader_version();
            casting.light(scene, &self.meshes)?;
            if casting.shadows.shader_version() != version {
                self.pipelines.forget_full_lookup();
            }
            let volumes = if lit { &self.draws.volumes[..] } else { &[] };
            let camera = antumbra::Camera::new(view_from_world, clip_from_view, shot.size)
                .cover(volumes)
                .resolve(!matches!(shot.show, Show::Maps | Show::Partitions | Show::Rays))
                .frame(shot.frame);
            casting
                .shadows
                .prepare(casting.view, &camera.depth(targets.depth.texture()).depth_unchanged(depth_kept))?;
        }
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let is_shown = is_last || shot.frozen || self.is_settled();
        let mut passes = Passes {
            gpu: &self.gpu,
            layouts: &self.layouts,
            pipelines: &mut self.pipelines,
            uniforms: &self.uniforms,
            meshes: &self.meshes,
            materials: &self.materials,
            draws: &self.draws,
            targets: &targets,
            casting: self.casting.as_ref(),
            shot: &Shot { frozen, ..shot.clone() },
            light_count: scene.lights.len(),
            has_rect: scene.lights.iter().any(|light| matches!(light.kind, LightKind::Rect { .. })),
            has_sky: scene.lights.iter().any(|light| matches!(light.kind, LightKind::Sky)),
            encoder: &mut encoder,
        };
        if is_shown {
            passes.encode(depth_kept)?;
        } else {
            passes.encode_unseen(depth_kept)?;
        }
        self.gpu.queue.submit([encoder.finish()]);
        Ok(targets)
    }

    /// Makes the shadows, or brings them to a new shading, and says whether it did either.
    fn cast(&mut self, scene: &Scene) -> Result<bool, Error> {
        let is_missing = self.casting.is_none() && self.shading.settings.is_some();
        if !std::mem::take(&mut self.is_shading_new) && !is_missing {
            return Ok(false);
        }
        let Some(settings) = self.shading.settings else {
            self.casting = None;
            self.pipelines.forget_shadows();
            return Ok(true);
        };
        let version = self.casting.as_ref().map(|casting| casting.shadows.shader_version());
        // Starting afresh either gets past a refusal, or meets it again and reports it.
        let kept = self
            .casting
            .take()
            .and_then(|mut casting| casting.shadows.set_settings(settings).is_ok().then_some(casting));
        if version.is_none() {
            self.pipelines.forget_shadows();
        } else if kept.as_ref().is_none_or(|casting| Some(casting.shadows.shader_version()) != version) {
            self.pipelines.forget_full_lookup();
        }
        let mut casting = match kept {
            Some(casting) => casting,
            None => Casting::new(&self.gpu, settings, scene, &self.meshes, &self.materials)?,
        };
        casting.place(scene, &self.meshes, &self.shading)?;
        self.casting = Some(casting);
        Ok(true)
    }

    /// The last frame, as a PNG would hold it. It can be sampled and copied.
    pub fn picture(&self) -> Result<&wgpu::TextureView, Error> {
        let picture = self.targets.as_ref().map(|targets| &targets.picture);
        picture.ok_or_else(|| Error::Invalid("no picture has been rendered".into()))
    }

    /// The GPU memory that the shadow library holds.
    pub fn shadow_bytes(&self) -> u64 {
        self.casting.as_ref().map_or(0, |casting| casting.shadows.bytes())
    }

    /// What the last frame's maps were, if it had shadows.
    pub fn statistics(&self) -> Option<Statistics> {
        self.casting.as_ref().and_then(|casting| casting.shadows.statistics(casting.view).ok())
    }

    /// Starts to read back what the last frame's shadows made the GPU do, if it had any.
    pub fn measure(&self) -> Result<Option<Measurement>, Error> {
        let Some(casting) = &self.casting else { return Ok(None) };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let measurement = casting.shadows.measure(casting.view, &mut encoder)?;
        self.gpu.queue.submit([encoder.finish()]);
        Ok(Some(measurement))
    }
}

/// What blocks, and so is not for a browser.
#[cfg(not(target_arch = "wasm32"))]
impl Renderer {
    /// Waits for the last frame, and returns its pixels as a PNG would hold them, row by row from the top.
    pub fn read(&self) -> Result<Vec<[u8; 4]>, Error> {
        pollster::block_on(self.gpu.read(self.picture()?.texture()))
    }

    /// Renders the visibility of the shot's light, and returns it from 0 to 1.
    pub fn visibility(&mut self, scene: &Scene, shot: &Shot) -> Result<Vec<f32>, Error> {
        self.render(scene, &Shot { show: Show::Visibility, ..shot.clone() })?;
        Ok(self.read()?.into_iter().map(|[grey, ..]| f32::from(grey) / 255.0).collect())
    }

    /// As [`visibility`](Self::visibility), for red, green and blue apart.
    pub fn visibility_rgb(&mut self, scene: &Scene, shot: &Shot) -> Result<[Vec<f32>; 3], Error> {
        self.render(scene, &Shot { show: Show::VisibilityRgb, ..shot.clone() })?;
        let pixels = self.read()?;
        Ok([0, 1, 2].map(|channel| pixels.iter().map(|pixel| f32::from(pixel[channel]) / 255.0).collect()))
    }

    /// Renders [`Show::Rays`], and returns the share of all pixels that tested triangles for the shot's light.
    pub fn ray_share(&mut self, scene: &Scene, shot: &Shot) -> Result<f64, Error> {
        self.render(scene, &Shot { show: Show::Rays, ..shot.clone() })?;
        let pixels = self.read()?;
        Ok(pixels.iter().filter(|[red, _, blue, _]| red > blue).count() as f64 / pixels.len() as f64)
    }

    /// Waits for the last frame, and returns what its shadows made the GPU do.
    pub fn work(&self) -> Result<antumbra::GpuWork, Error> {
        let Some(measurement) = self.measure()? else { return Ok(Default::default()) };
        self.gpu.wait()?;
        measurement.get().ok_or_else(|| Error::device("the counters could not be read back"))
    }
}

#[cfg(test)]
mod tests {
    use antumbra::{Filter, Lighting, Projection, Settings};

    use super::*;

    #[test]
    fn a_new_technique_keeps_what_it_can_and_draws_as_a_new_renderer_does() {
        let gpu = Gpu::portable().expect("these tests need a GPU driver");
        let mut scene = antumbra_scene::builtin::scene("shapes").unwrap();
        scene.lights.push(antumbra_scene::Light { direction: glam::Vec3::NEG_Y, ..scene.lights[0].clone() });
        let shot = Shot { show: Show::Lambert, ..Shot::new(scene.cameras[0].clone(), [64, 36]) };
        let draw = |renderer: &mut Renderer| {
            renderer.render(&scene, &shot).unwrap();
            renderer.read().unwrap()
        };
        let plain = Settings::default().projection(Projection::Uniform).filter(Filter::Nearest);
        let mut renderer = Renderer::new(&gpu, &scene, plain.into()).unwrap();
        draw(&mut renderer);
        for (settings, keeps_meshes) in [
            (Some(plain.map_size(Some(32))), true),
            (Some(plain.lighting(Lighting::Multipass)), true),
            (Some(plain.filter(Filter::Silhouette)), false),
            (Some(plain), true),
            (None, false),
        ] {
            // A mark that only these very shadows bear.
            let mark = renderer.casting.as_mut().map(|casting| casting.shadows.add_view()).unwrap();
            let shading = Shading { settings, ..Shading::default() };
            renderer.set_shading(shading.clone());
            assert!(draw(&mut renderer) == draw(&mut renderer.sibling(shading).unwrap()), "{settings:?}");
            let is_marked =
                renderer.casting.as_mut().is_some_and(|casting| casting.shadows.remove_view(mark).is_ok());
            assert_eq!(is_marked, keeps_meshes, "{settings:?}");
        }
    }
}
