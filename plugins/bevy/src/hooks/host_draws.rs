//! Has Bevy draw the phases of [its own maps' views](super::shadow_views) into the library's maps.
//!
//! Only the GPU knows where a map lies, so a kernel writes the matrices of the view's uniform. It relies on those coming
//! first in `ViewUniform`, in the order that `aim.wgsl` has them, and on a point light's views being in the order of
//! `CUBE_MAP_FACES`.

use std::sync::OnceLock;

use antumbra::{HostMap, wgpu};
use bevy::{
    camera::primitives::CUBE_MAP_FACES,
    ecs::system::SystemParam,
    pbr::Shadow,
    prelude::*,
    render::{
        RenderApp, RenderStartup,
        render_phase::{TrackedRenderPass, ViewBinnedRenderPhases},
        renderer::RenderDevice,
        sync_world::MainEntity,
        view::{RetainedViewEntity, ViewUniformOffset, ViewUniforms},
    },
};

use super::{ShadowViews, kernel::Kernel};
use crate::{status::Warnings, switch::Active};

/// Of `Matrices` in `aim.wgsl`.
const MATRIX_BYTES: u64 = 6 * 64;

/// Made when it is first needed.
#[derive(Resource, Default)]
struct Aim(OnceLock<(Kernel, wgpu::Buffer)>);

pub(super) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, |mut commands: Commands| commands.insert_resource(Aim::default()));
}

#[derive(SystemParam)]
pub(crate) struct HostDraws<'w> {
    views: Res<'w, ShadowViews>,
    phases: Res<'w, ViewBinnedRenderPhases<Shadow>>,
    uniforms: Res<'w, ViewUniforms>,
    device: Res<'w, RenderDevice>,
    aim: Res<'w, Aim>,
}

impl HostDraws<'_> {
    pub fn draw(
        &self,
        world: &World,
        camera: &MainEntity,
        encoder: &mut wgpu::CommandEncoder,
        map: &HostMap,
    ) {
        let Some(light) = world.resource::<Active>().lights.entity_of(map.light()) else { return };
        for key in self.views_for(light.into(), *camera, map.face()) {
            let Some(taken) = self.views.get(key) else { continue };
            let phase = taken.phase.as_ref().or(self.phases.get(&key)).filter(|phase| !phase.is_empty());
            let Some((phase, uniform)) = phase.zip(world.get::<ViewUniformOffset>(taken.view)) else {
                continue;
            };
            self.aim(encoder, map, uniform.offset.into());
            let mut pass = TrackedRenderPass::new(&self.device, map.begin_pass(encoder));
            if let Err(error) = phase.render(&mut pass, world, taken.view) {
                world
                    .resource::<Warnings>()
                    .give_about("draw", || format!("some casters were not drawn: {error}"));
            }
        }
    }

    /// Those whose casters a map may need. Not all of them exist.
    fn views_for(
        &self,
        light: MainEntity,
        camera: MainEntity,
        face: Option<[f32; 3]>,
    ) -> impl Iterator<Item = RetainedViewEntity> {
        let of_lamp = move |index| RetainedViewEntity::new(light, None, index);
        let is_point = self.views.get(of_lamp(1)).is_some();
        let is_needed =
            move |target: Vec3| !is_point || face.is_none_or(|face| target.dot(face.into()) > 0.5);
        let faces = CUBE_MAP_FACES.iter().zip(0..).filter(move |(face, _)| is_needed(face.target));
        faces.map(move |(_, index)| of_lamp(index)).chain([RetainedViewEntity::new(light, Some(camera), 0)])
    }

    /// Has the view uniform at `offset` project into `map`.
    fn aim(&self, encoder: &mut wgpu::CommandEncoder, map: &HostMap, offset: u64) {
        let (Some(buffer), device) = (self.uniforms.uniforms.buffer(), self.device.wgpu_device()) else {
            return;
        };
        let (kernel, aimed) = self.aim.0.get_or_init(|| {
            let aimed = device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("antumbra view"),
                size: MATRIX_BYTES,
                usage: wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            });
            (Kernel::new(device, wgpu::include_wgsl!("aim.wgsl")), aimed)
        });
        let view = wgpu::BufferBinding { buffer, offset, size: wgpu::BufferSize::new(MATRIX_BYTES) };
        let [map, view] = [map.projection(), view].map(wgpu::BindingResource::Buffer);
        kernel.run(encoder, &[kernel.bind(device, [map, view, aimed.as_entire_binding()])], [1; 3]);
        encoder.copy_buffer_to_buffer(aimed, 0, buffer, offset, MATRIX_BYTES);
    }
}
