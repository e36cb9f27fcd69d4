//! The canvas.

use antumbra_render::{Error, Gpu};
use web_sys::HtmlCanvasElement;
use wgpu::{CurrentSurfaceTexture, util::TextureBlitter};

use crate::dom;

/// The most pixels that are drawn, on a GPU and on a software driver. A larger canvas is stretched.
const MOST_PIXELS: f64 = 2560.0 * 1440.0;
const MOST_SOFTWARE_PIXELS: f64 = 1024.0 * 768.0;

pub struct Screen {
    canvas: HtmlCanvasElement,
    surface: wgpu::Surface<'static>,
    /// The one that the browser prefers. It is a plain format, which suits pictures that are already in sRGB.
    format: wgpu::TextureFormat,
    blitter: TextureBlitter,
    configured: [u32; 2],
    most_pixels: f64,
}

impl Screen {
    pub async fn new(instance: &wgpu::Instance, gpu: &Gpu) -> Result<Self, Error> {
        let canvas: HtmlCanvasElement = dom::get("picture");
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas.clone()));
        let surface = surface.map_err(|error| Error::Device(error.to_string()))?;
        // wgpu lists the preferred format first, whatever the adapter. Headless Firefox crashes on another.
        let adapter = instance.request_adapter(&Default::default()).await.map_err(|_| Error::NoAdapter)?;
        let format = surface.get_capabilities(&adapter).formats[0];
        let is_software = gpu.device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        Ok(Self {
            canvas,
            surface,
            format,
            blitter: TextureBlitter::new(&gpu.device, format),
            configured: [0; 2],
            most_pixels: if is_software { MOST_SOFTWARE_PIXELS } else { MOST_PIXELS },
        })
    }

    /// The size that pictures should have now.
    pub fn size(&self) -> [u32; 2] {
        let sides = [self.canvas.client_width(), self.canvas.client_height()].map(f64::from);
        let scale = dom::window().device_pixel_ratio().min((self.most_pixels / (sides[0] * sides[1])).sqrt());
        sides.map(|side| ((side * scale).round() as u32).max(1))
    }

    pub fn show(&mut self, gpu: &Gpu, picture: &wgpu::TextureView) -> Result<(), Error> {
        let [width, height] = [picture.texture().width(), picture.texture().height()];
        if self.configured != [width, height] {
            self.configured = [width, height];
            let configuration = wgpu::SurfaceConfiguration {
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                format: self.format,
                color_space: Default::default(),
                width,
                height,
                present_mode: Default::default(),
                desired_maximum_frame_latency: 2,
                alpha_mode: wgpu::CompositeAlphaMode::Opaque,
                view_formats: Vec::new(),
            };
            self.surface.configure(&gpu.device, &configuration);
        }
        let (CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            return Err(Error::Device("the canvas cannot be drawn to".into()));
        };
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        self.blitter.copy(
            &gpu.device,
            &mut encoder,
            picture,
            &frame.texture.create_view(&Default::default()),
        );
        gpu.queue.submit([encoder.finish()]);
        gpu.queue.present(frame);
        Ok(())
    }
}
