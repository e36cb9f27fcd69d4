//! What the shaders know about the camera and the lights. `shaders/frame.wgsl` declares the same.

use antumbra::MAX_LIGHTS;
use antumbra_scene::{Lens, LightKind, Look, Scene};
use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, Vec4};

use crate::{Gpu, Shot, Show, meshes::Meshes};

/// For pictures that show neither exposure nor sky, and so need no metering.
const UNSEEN: Look =
    Look { exposure: 1.0, zenith: Vec3::ZERO, horizon: Vec3::ZERO, ground: Vec3::ZERO, ambient_share: 0.0 };

/// The distance between two `Pass` records, which suits any device's dynamic offsets.
const PASS_STRIDE: usize = 256;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Frame {
    clip_from_world: Mat4,
    direction_from_ndc: Mat4,
    eye: Vec4,
    sky: [Vec4; 3],
    size: [f32; 2],
    light_count: u32,
    padding: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Light {
    position: Vec3,
    range: f32,
    direction: Vec3,
    cone_scale: f32,
    color: Vec3,
    cone_offset: f32,
    half_width: Vec3,
    half_height: f32,
}

#[derive(Debug)]
pub(crate) struct Uniforms {
    frame: wgpu::Buffer,
    group: wgpu::BindGroup,
}

impl Uniforms {
    pub fn layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
        let uniform = |has_dynamic_offset| wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset,
            min_binding_size: None,
        };
        gpu.layout(&[uniform(false), uniform(true)])
    }

    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> Self {
        let frame = gpu.buffer(
            (size_of::<Frame>() + MAX_LIGHTS * size_of::<Light>()) as u64,
            wgpu::BufferUsages::UNIFORM,
        );
        // Each light has a record that holds its number, by which a pass picks it.
        let numbers: Vec<[u32; PASS_STRIDE / 4]> = (0..MAX_LIGHTS as u32).map(|light| [light; _]).collect();
        let passes = gpu.buffer(size_of_val(&numbers[..]) as u64, wgpu::BufferUsages::UNIFORM);
        gpu.queue.write_buffer(&passes, 0, bytemuck::cast_slice(&numbers));
        let pass = wgpu::BufferBinding { buffer: &passes, offset: 0, size: wgpu::BufferSize::new(16) };
        let group = gpu.bind(layout, [frame.as_entire_binding(), wgpu::BindingResource::Buffer(pass)]);
        Self { frame, group }
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass, light: usize) {
        pass.set_bind_group(0, &self.group, &[(light * PASS_STRIDE) as u32]);
    }

    /// The scene has at most [`MAX_LIGHTS`].
    pub fn write(&self, gpu: &Gpu, scene: &Scene, meshes: &Meshes, shot: &Shot, clip_from_world: Mat4) {
        let is_exposed = matches!(shot.show, Show::Lit | Show::Lambert);
        let look =
            shot.look.unwrap_or_else(|| if is_exposed { Look::of(scene, &shot.camera) } else { UNSEEN });
        let world_from_view = meshes.recentred(shot.camera.world_from_view);
        let [width, height] = shot.size.map(|side| side as f32);
        let (half_height, eye) = match shot.camera.lens {
            Lens::Perspective { fov_y } => ((fov_y / 2.0).tan(), world_from_view.w_axis),
            Lens::Orthographic { .. } => (0.0, world_from_view.z_axis),
        };
        let frame = Frame {
            clip_from_world,
            direction_from_ndc: world_from_view
                * Mat4::from_scale(Vec3::new(half_height * width / height, half_height, -1.0)),
            eye,
            sky: [look.zenith, look.horizon, look.ground].map(|color| color.extend(look.ambient_share)),
            size: [width, height],
            light_count: scene.lights.len() as u32,
            padding: 0,
        };
        gpu.queue.write_buffer(&self.frame, 0, bytemuck::bytes_of(&frame));

        let mut lights = [Light::zeroed(); MAX_LIGHTS];
        for (record, light) in lights.iter_mut().zip(&scene.lights) {
            let (cone_scale, cone_offset) = match light.kind {
                LightKind::Spot { inner_angle, outer_angle } => {
                    let scale = 1.0 / (inner_angle.cos() - outer_angle.cos()).max(0.001);
                    (scale, -outer_angle.cos() * scale)
                }
                _ => (0.0, 1.0),
            };
            let range = if light.kind.is_lamp() { light.range.unwrap_or(1e18).min(1e18) } else { 0.0 };
            let [half_width, half_height] = light.half_sides();
            let color = look.exposure * light.intensity * light.color;
            *record = Light {
                position: meshes.recentred_point(light.position),
                range,
                direction: light.direction,
                cone_scale,
                color,
                cone_offset,
                half_width,
                half_height: if light.kind == LightKind::Sky { -1.0 } else { half_height.length() },
            };
        }
        gpu.queue.write_buffer(
            &self.frame,
            size_of::<Frame>() as u64,
            bytemuck::cast_slice(&lights[..scene.lights.len().max(1)]),
        );
    }
}
