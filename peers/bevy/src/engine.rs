//! Bevy with no window, on its default draw path, shading with `lambert.wgsl` around its own shadow lookups.

use std::{collections::BTreeSet, sync::mpsc, time::Instant};

use anyhow::Result;
use bevy::{
    asset::uuid_handle,
    camera::{Hdr, RenderTarget},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    pbr::{ExtendedMaterial, MaterialExtension},
    prelude::*,
    render::{
        RenderPlugin,
        gpu_readback::{Readback, ReadbackComplete},
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{AsBindGroup, PollType, TextureFormat, TextureUsages},
        renderer::RenderDevice,
    },
    shader::ShaderRef,
    window::ExitCondition,
};

use crate::{FRAMES, SIZE, Times, median, spawn};

const SHADER: Handle<Shader> = uuid_handle!("5d0c7f6e-3b1a-4c55-9a47-2f6f0b8f7a11");
/// Frames in which assets reach the GPU and pipelines are compiled.
const WARM_UP: usize = 5;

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
    app: App,
    target: Handle<Image>,
    lights: Vec<Entity>,
}

impl Engine {
    pub fn new(scene: &antumbra_scene::Scene) -> Self {
        let plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<PipelinedRenderingPlugin>();
        let mut app = App::new();
        app.add_plugins((plugins, MaterialPlugin::<Plain>::default()));
        app.finish();
        app.cleanup();

        let world = app.world_mut();
        let mut image = Image::new_target_texture(SIZE[0], SIZE[1], TextureFormat::Rgba16Float, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let target = world.add_asset(image);
        let plain = (Hdr, Msaa::Off, Tonemapping::None, DebandDither::Disabled);
        world.spawn((spawn::camera(&scene.cameras[0]), RenderTarget::from(target.clone()), plain));
        spawn::meshes(world, scene);
        Self { lights: spawn::lights(world, scene), app, target }
    }

    pub fn time(&mut self) -> Result<Times> {
        let mut median_ms = |shadows| -> Result<f64> {
            self.switch(shadows)?;
            Ok(median((0..FRAMES).map(|_| self.frame()).collect::<Result<_>>()?))
        };
        let frame = median_ms(true)?;
        Ok(Times { frame, shadow: frame - median_ms(false)? })
    }

    /// The first light's. It removes the others.
    pub fn visibility(mut self) -> Result<Vec<f32>> {
        for &light in &self.lights[1..] {
            self.app.world_mut().despawn(light);
        }
        self.switch(true)?;
        let (sender, receiver) = mpsc::channel();
        self.app.world_mut().spawn(Readback::texture(self.target.clone())).observe(
            move |read: On<ReadbackComplete>| {
                let green = |texel: &[u8]| half::f16::from_le_bytes([texel[2], texel[3]]).to_f32();
                // Only the first picture is waited for.
                let _ = sender.send(read.data.chunks(8).map(green).collect());
            },
        );
        loop {
            self.frame()?;
            if let Ok(visibility) = receiver.try_recv() {
                return Ok(visibility);
            }
        }
    }

    /// Turns the shadow maps on or off, compiles in only the lookups that the scene then needs, and warms up.
    fn switch(&mut self, on: bool) -> Result<()> {
        let world = self.app.world_mut();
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
        (0..WARM_UP).try_for_each(|_| self.frame().map(drop))
    }

    /// One whole frame's milliseconds, waited for on the device.
    fn frame(&mut self) -> Result<f64> {
        let started = Instant::now();
        self.app.update();
        self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely())?;
        Ok(started.elapsed().as_secs_f64() * 1e3)
    }
}
