//! A scene in Bevy, with or without the plug-in, shading with `lambert.wgsl` around Bevy's shadow lookups.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use bevy::{
    asset::uuid_handle,
    pbr::{ExtendedMaterial, MaterialExtension},
    prelude::*,
    render::render_resource::AsBindGroup,
    shader::ShaderRef,
};
use bevy_antumbra::{AntumbraPlugin, AntumbraSettings, AntumbraStatus, ExtendedMaterialPlugin, ShadowSource};

use crate::{FRAMES, SIZE, Times, headless::Headless, median, spawn};

const SHADER: Handle<Shader> = uuid_handle!("5d0c7f6e-3b1a-4c55-9a47-2f6f0b8f7a11");

/// Keeps the standard material's shadow pass, and replaces its shading.
#[derive(Asset, AsBindGroup, Reflect, Clone, Default)]
pub struct Lambert {
    #[uniform(100)]
    unused: Vec4,
}

impl MaterialExtension for Lambert {
    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

pub type Plain = ExtendedMaterial<StandardMaterial, Lambert>;

pub struct Engine {
    bevy: Headless,
    lights: Vec<Entity>,
}

impl Engine {
    pub fn plain(scene: &antumbra_scene::Scene) -> Self {
        Self::new(scene, ())
    }

    pub fn with_plugin(scene: &antumbra_scene::Scene) -> Self {
        Self::new(scene, (AntumbraPlugin::default(), ExtendedMaterialPlugin::<Lambert>::default()))
    }

    fn new<M>(scene: &antumbra_scene::Scene, plugins: impl bevy::app::Plugins<M>) -> Self {
        let mut bevy = Headless::new(SIZE, default(), |app| {
            app.add_plugins(MaterialPlugin::<Plain>::default()).add_plugins(plugins);
        });
        let output = bevy.plain_output();
        let world = bevy.app.world_mut();
        world.spawn((spawn::camera(&scene.cameras[0]), output));
        spawn::meshes(world, scene);
        Self { lights: spawn::lights(world, scene), bevy }
    }

    pub fn time(&mut self) -> Result<Times> {
        self.switch(true)?;
        let frame = self.median_frame()?;
        self.switch(false)?;
        Ok(Times { frame, shadow: frame - self.median_frame()? })
    }

    /// The plug-in's frame as a share of `plain`'s, with every cache emptied and with nothing moving. The two take
    /// turns frame by frame, so that a busy machine slows both.
    pub fn frame_ratios(&mut self, plain: &mut Self, frames: usize) -> Result<[f64; 2]> {
        self.switch(true)?;
        plain.switch(true)?;
        let source = self.bevy.app.world().resource::<AntumbraStatus>().source();
        ensure!(source == ShadowSource::Antumbra, "the plug-in left the shadows to Bevy");
        let mut ratios = [Vec::new(), Vec::new()];
        for _ in 0..frames {
            let theirs = plain.bevy.frame()?;
            for (caching, ratios) in [false, true].into_iter().zip(&mut ratios) {
                self.bevy.app.world_mut().resource_mut::<AntumbraSettings>().caching = caching;
                ratios.push(self.bevy.frame()? / theirs);
            }
        }
        Ok(ratios.map(median))
    }

    /// The first light's. It removes the others.
    pub fn visibility(mut self) -> Result<Vec<f32>> {
        for &light in &self.lights[1..] {
            self.bevy.app.world_mut().despawn(light);
        }
        self.switch(true)?;
        Ok(self.bevy.picture()?.into_iter().map(|[_, green, _]| green).collect())
    }

    fn median_frame(&mut self) -> Result<f64> {
        Ok(median((0..FRAMES).map(|_| self.bevy.frame()).collect::<Result<_>>()?))
    }

    /// Turns the shadow maps on or off, compiles in only the lookups that the scene then needs, and warms up.
    fn switch(&mut self, on: bool) -> Result<()> {
        let world = self.bevy.app.world_mut();
        let mut defines = BTreeSet::from_iter(on.then_some("#define SHADOWS\n"));
        for mut light in world.query::<&mut DirectionalLight>().iter_mut(world) {
            light.shadow_maps_enabled = on;
            defines.insert("#define SUNS\n");
        }
        for mut light in world.query::<&mut PointLight>().iter_mut(world) {
            light.shadow_maps_enabled = on;
            defines.insert("#define POINTS\n");
        }
        for mut light in world.query::<&mut SpotLight>().iter_mut(world) {
            light.shadow_maps_enabled = on;
            defines.insert("#define SPOTS\n");
        }
        let source = String::from_iter(defines) + include_str!("lambert.wgsl");
        world.resource_mut::<Assets<Shader>>().insert(&SHADER, Shader::from_wgsl(source, "lambert.wgsl"))?;
        self.bevy.warm_up()
    }
}
