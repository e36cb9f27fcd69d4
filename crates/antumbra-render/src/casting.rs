//! Hands the scene to the shadow library, and keeps it up to date.

use std::mem::offset_of;

use antumbra::{Caster, CasterId, Cutout, LightId, MeshId, Settings, Shadows, VertexStream, ViewId};
use antumbra_scene::{AlphaMode, LightKind, Scene};
use glam::Vec3;

use crate::{
    Error, Gpu,
    materials::Material,
    meshes::{Attributes, Meshes},
};

/// How a scene is shadowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Shading {
    /// The technique, or none for no shadows and nothing that only shadows need.
    pub settings: Option<Settings>,
    /// For each blur channel, up to four, the indices of the instances that use it.
    pub blurred: Vec<Vec<usize>>,
}

impl Default for Shading {
    fn default() -> Self {
        Settings::default().into()
    }
}

impl From<Settings> for Shading {
    fn from(settings: Settings) -> Self {
        Self { settings: Some(settings), blurred: Vec::new() }
    }
}

impl Shading {
    /// `settings`, with [coloured shadows](Settings::colored_shadows) if `scene` has glass or blended casters and
    /// the other choices allow them.
    pub fn colored_for(scene: &Scene, settings: Settings) -> Self {
        let colored = settings.colored_shadows(true);
        if scene.has_see_through() && colored.validate().is_ok() { colored } else { settings }.into()
    }

    pub(crate) fn channel(&self, instance: usize) -> Option<u32> {
        self.blurred.iter().position(|instances| instances.contains(&instance)).map(|channel| channel as u32)
    }
}

#[derive(Debug)]
pub(crate) struct Casting {
    pub shadows: Shadows,
    pub view: ViewId,
    /// In the scene's order, so that each one's index is its place here.
    pub lights: Vec<LightId>,
    meshes: Vec<MeshId>,
    casters: Vec<CasterId>,
}

impl Casting {
    /// The meshes alone: [`place`](Self::place) and [`light`](Self::light) add the rest.
    pub fn new(
        gpu: &Gpu,
        settings: Settings,
        scene: &Scene,
        meshes: &Meshes,
        materials: &[Material],
    ) -> Result<Self, Error> {
        let mut shadows = Shadows::new(&gpu.device, &gpu.queue, settings)?;
        let mut ids = Vec::new();
        for (mesh, uploaded) in scene.meshes.iter().zip(&meshes.meshes) {
            let stream = VertexStream::new(&uploaded.positions, 0, size_of::<[f32; 3]>() as u64);
            let mut described = antumbra::Mesh::new(stream, &mesh.positions, mesh.triangles.as_flattened())
                .deforming(mesh.deforms)
                .one_sided(uploaded.is_one_sided);
            if let Some(cutout) = cutout(scene, mesh, &uploaded.attributes, &materials[mesh.material]) {
                described = described.cutout(cutout);
            }
            ids.push(shadows.add_mesh(described)?);
        }
        Ok(Self { view: shadows.add_view(), shadows, lights: Vec::new(), meshes: ids, casters: Vec::new() })
    }

    /// Follows the scene's pose.
    pub fn place(&mut self, scene: &Scene, meshes: &Meshes, shading: &Shading) -> Result<(), Error> {
        for (index, mesh) in
            meshes.meshes.iter().enumerate().filter(|&(index, _)| scene.meshes[index].deforms)
        {
            self.shadows.update_mesh(self.meshes[index], [mesh.bounds.min.into(), mesh.bounds.max.into()])?;
        }
        for (index, instance) in meshes.instances.iter().enumerate() {
            let caster = Caster::new(self.meshes[instance.mesh], instance.world_from_object)
                .blur_channel(shading.channel(index));
            match self.casters.get(index) {
                Some(&id) => self.shadows.set_caster(id, caster)?,
                None => self.casters.push(self.shadows.add_caster(caster)?),
            }
        }
        Ok(())
    }

    /// Follows the scene's lights.
    pub fn light(&mut self, scene: &Scene, meshes: &Meshes) -> Result<(), Error> {
        for id in self.lights.drain(scene.lights.len().min(self.lights.len())..) {
            self.shadows.remove_light(id)?;
        }
        for (index, light) in scene.lights.iter().enumerate() {
            let position = meshes.recentred_point(light.position);
            let shape = match light.kind {
                LightKind::Sun => antumbra::Light::sun(light.direction),
                LightKind::Point => antumbra::Light::point(position),
                LightKind::Spot { outer_angle, .. } => {
                    antumbra::Light::spot(position, light.direction, outer_angle)
                }
                LightKind::Rect { right, sides } => {
                    antumbra::Light::rect(position, light.direction, right, sides)
                }
                LightKind::Sky => antumbra::Light::sky(-light.direction),
            };
            let light = shape.range(light.range.unwrap_or(f32::INFINITY)).size(light.size);
            match self.lights.get(index) {
                Some(&id) => self.shadows.set_light(id, light)?,
                None => self.lights.push(self.shadows.add_light(light)?),
            }
        }
        Ok(())
    }
}

fn cutout(
    scene: &Scene,
    mesh: &antumbra_scene::Mesh,
    attributes: &wgpu::Buffer,
    uploaded: &Material,
) -> Option<Cutout> {
    let material = &scene.materials[mesh.material];
    let stream = |offset: usize| VertexStream::new(attributes, offset as u64, size_of::<Attributes>() as u64);
    let mut cutout = match material.alpha {
        AlphaMode::Opaque if material.is_glass() => Cutout::mask(0.0),
        AlphaMode::Opaque => return None,
        AlphaMode::Mask(cutoff) => Cutout::mask(cutoff),
        AlphaMode::Blend => Cutout::blend(),
    };
    if let Some((view, sampler)) = &uploaded.stencil {
        cutout = cutout.texture(view, sampler, stream(offset_of!(Attributes, uv)));
    }
    if !mesh.colors.is_empty() {
        cutout = cutout.vertex_opacity(stream(offset_of!(Attributes, color) + size_of::<[f32; 3]>()));
    }
    let color = (material.transmission * material.base_color.truncate()).clamp(Vec3::ZERO, Vec3::ONE);
    Some(cutout.opacity(material.base_color.w).transmission(color.into()))
}
