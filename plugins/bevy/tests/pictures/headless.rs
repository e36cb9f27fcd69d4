//! Bevy with no window, for the comparison and for the plug-in's tests.

use std::{sync::mpsc, time::Instant};

use anyhow::{Result, anyhow};
use bevy::{
    asset::UnapprovedPathMode,
    camera::{Hdr, RenderTarget},
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    log::LogPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        gpu_readback::{Readback, ReadbackComplete},
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PollType, TextureFormat, TextureUsages},
        renderer::RenderDevice,
        settings::WgpuSettings,
    },
    window::ExitCondition,
    winit::WinitPlugin,
};

/// Frames in which assets reach the GPU and pipelines are compiled.
const WARM_UP: usize = 5;
const TEXEL_BYTES: usize = 8;

/// An app that draws to an image, on Bevy's default draw path.
pub struct Headless {
    /// It is finished, and runs only when told to.
    pub app: App,
    /// Linear colour, as half floats.
    pub target: Handle<Image>,
}

impl Headless {
    /// `configure` adds to `DefaultPlugins`. Only the process's first app sets up the log.
    pub fn new(size: [u32; 2], gpu: WgpuSettings, configure: impl FnOnce(&mut App)) -> Self {
        let mut plugins = DefaultPlugins
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin {
                render_creation: gpu.into(),
                synchronous_pipeline_compilation: true,
                ..default()
            })
            .set(AssetPlugin { unapproved_path_mode: UnapprovedPathMode::Allow, ..default() })
            .disable::<LogPlugin>()
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        static LOG: std::sync::Once = std::sync::Once::new();
        let mut is_first = false;
        LOG.call_once(|| is_first = true);
        if is_first {
            plugins = plugins.enable::<LogPlugin>();
        }
        let mut app = App::new();
        configure(app.add_plugins(plugins));
        app.finish();
        app.cleanup();

        let mut image = Image::new_target_texture(size[0], size[1], TextureFormat::Rgba16Float, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        Self { target: app.world_mut().add_asset(image), app }
    }

    /// What makes a camera draw to the target, with one sample a pixel and its colours as they were shaded.
    pub fn plain_output(&self) -> impl Bundle + use<> {
        (RenderTarget::from(self.target.clone()), Hdr, Msaa::Off, Tonemapping::None, DebandDither::Disabled)
    }

    /// One whole frame's milliseconds, waited for on the device.
    pub fn frame(&mut self) -> Result<f64> {
        let started = Instant::now();
        self.app.update();
        self.app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely())?;
        anyhow::ensure!(self.app.should_exit().is_none(), "Bevy stopped after an error");
        Ok(started.elapsed().as_secs_f64() * 1e3)
    }

    /// Runs the frames that new assets and shaders need.
    pub fn warm_up(&mut self) -> Result<()> {
        (0..WARM_UP).try_for_each(|_| self.frame().map(drop))
    }

    /// The very next frame's pixels, row by row.
    pub fn picture(&mut self) -> Result<Vec<[f32; 3]>> {
        let world = self.app.world_mut();
        let target = world.resource::<Assets<Image>>().get(&self.target);
        let width = target.ok_or_else(|| anyhow!("the target is gone"))?.width() as usize;
        let (sender, receiver) = mpsc::channel();
        // Only the first picture is waited for.
        let send = move |read: On<ReadbackComplete>| drop(sender.send(read.data.clone()));
        let reader = world.spawn(Readback::texture(self.target.clone())).observe(send).id();
        let bytes = loop {
            self.frame()?;
            if let Ok(bytes) = receiver.try_recv() {
                break bytes;
            }
        };
        self.app.world_mut().despawn(reader);
        let rows = bytes.chunks(RenderDevice::align_copy_bytes_per_row(width * TEXEL_BYTES));
        let texels = rows.flat_map(|row| row.chunks(TEXEL_BYTES).take(width));
        let channel = |texel: &[u8], at: usize| half::f16::from_le_bytes([texel[at], texel[at + 1]]).to_f32();
        Ok(texels.map(|texel| [0, 2, 4].map(|at| channel(texel, at))).collect())
    }
}
