//! The library's meshes: one for each way in which a mesh of Bevy's is cut out and moved.

use std::borrow::Cow;

use antumbra::{Cutout, Error, MeshId, Shadows, wgpu};
use bevy::{
    ecs::system::SystemParam,
    platform::collections::{HashMap, HashSet},
    prelude::*,
    render::{
        render_asset::{ExtractedAssets, RenderAssets},
        texture::GpuImage,
    },
};

use super::{
    geometry::{Geometries, Geometry},
    pose::{Motion, Poses},
    surface::Alpha,
};
use crate::{hooks::Vertices, status::Warnings};

/// Where a colour's alpha starts.
const ALPHA_OFFSET: u64 = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ShapeKey {
    pub mesh: AssetId<Mesh>,
    pub alpha: Option<Alpha>,
    pub motion: Motion,
    pub sides: Sides,
}

/// Which triangles cast: by how the light sees their corners run, on the mesh before it is placed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sides {
    Both,
    CounterClockwise,
    Clockwise,
}

impl Sides {
    pub fn mirrored(self) -> Self {
        match self {
            Self::Both => Self::Both,
            Self::CounterClockwise => Self::Clockwise,
            Self::Clockwise => Self::CounterClockwise,
        }
    }
}

impl ShapeKey {
    fn image(&self) -> Option<AssetId<Image>> {
        Some(self.alpha?.texture?.image)
    }
}

struct Shape {
    /// `None` if the library refused it.
    id: Option<MeshId>,
    users: u32,
    /// The buffer of Bevy's that it is drawn from, unless the library has its own copy.
    vertices: Option<wgpu::Buffer>,
    displacements: Option<wgpu::Buffer>,
}

/// The images that Bevy uploads in this frame.
#[derive(Resource, Default)]
pub(super) struct NewImages(HashSet<AssetId<Image>>);

pub(super) fn note_images(mut new: ResMut<NewImages>, extracted: Res<ExtractedAssets<GpuImage>>) {
    new.0.clone_from(&extracted.added);
}

/// What shapes are made from.
#[derive(SystemParam)]
pub(crate) struct Sources<'w> {
    pub(super) geometries: Res<'w, Geometries>,
    vertices: Vertices<'w>,
    images: Res<'w, RenderAssets<GpuImage>>,
    new_images: Res<'w, NewImages>,
}

impl Sources<'_> {
    pub(super) fn have_changed(&self) -> bool {
        !self.geometries.changed.is_empty() || !self.new_images.0.is_empty()
    }

    pub(super) fn are_ready_for(&self, key: &ShapeKey) -> bool {
        self.vertices.buffer(key.mesh).is_some()
            && key.image().is_none_or(|image| self.images.get(image).is_some())
    }

    /// Whether the GPU may change what the shape is made from, unseen.
    pub(super) fn may_be_rewritten(&self, key: &ShapeKey) -> bool {
        let writable = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::STORAGE_BINDING;
        let image = key.image().and_then(|image| self.images.get(image));
        self.vertices.may_be_rewritten(key.mesh)
            || image.is_some_and(|image| image.texture.usage().intersects(writable))
    }

    fn cutout(&self, mesh: AssetId<Mesh>, alpha: Alpha) -> Cutout {
        let mut cutout = alpha
            .cutoff
            .map_or(Cutout::blend(), |cutoff| Cutout::mask(cutoff.0))
            .opacity(alpha.opacity.0)
            .transmission(alpha.transmission.map(|share| share.0));
        if let Some(texture) = alpha.texture
            && let Some(image) = self.images.get(texture.image)
            && let uvs = if texture.uses_second_uvs { Mesh::ATTRIBUTE_UV_1 } else { Mesh::ATTRIBUTE_UV_0 }
            && let Some(uvs) = self.vertices.stream(mesh, uvs, 0)
        {
            let columns = texture.uv_transform.map(|column| column.map(|value| value.0));
            cutout = cutout.texture(&image.texture_view, &image.sampler, uvs).uv_transform(columns);
        }
        match self.vertices.stream(mesh, Mesh::ATTRIBUTE_COLOR, ALPHA_OFFSET) {
            Some(opacities) if alpha.reads_vertices => cutout.vertex_opacity(opacities),
            _ => cutout,
        }
    }
}

pub(super) struct Shapes {
    held: HashMap<ShapeKey, Shape>,
    /// Those that lost their last user in this frame. They stay until its end, in case they gain another.
    idle: Vec<ShapeKey>,
    pub poses: Poses,
}

impl Shapes {
    pub fn new(device: &wgpu::Device) -> Self {
        Self { held: HashMap::new(), idle: Vec::new(), poses: Poses::new(device) }
    }

    /// Removes the shapes whose mesh, image or buffer is no longer Bevy's, and with them their casters.
    pub fn evict(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        sources: &Sources,
    ) -> HashSet<ShapeKey> {
        let (meshes, images) = (&sources.geometries.changed, &sources.new_images.0);
        if !sources.have_changed() {
            return HashSet::new();
        }
        let is_stale = |key: &ShapeKey, shape: &mut Shape| {
            meshes.contains(&key.mesh)
                || key.image().is_some_and(|image| images.contains(&image))
                || shape.vertices.as_ref().is_some_and(|held| Some(held) != sources.vertices.buffer(key.mesh))
        };
        let remove = |(key, shape): (ShapeKey, Shape)| {
            shape.remove((shadows, warnings));
            key
        };
        self.held.extract_if(is_stale).map(remove).collect()
    }

    /// Counts one more user of a shape, which is made if need be.
    pub fn acquire(
        &mut self,
        (shadows, warnings): (&mut Shadows, &Warnings),
        key: ShapeKey,
        (geometry, sources): (&Geometry, &Sources),
        user: Entity,
    ) {
        let shape = self.held.entry(key).or_insert_with(|| {
            let is_restless = sources.geometries.is_restless(key.mesh);
            let is_copied = key.alpha.is_none() && key.motion == Motion::Rigid && !is_restless;
            let displacements = key.motion.wgsl().map(|_| self.poses.displacements(geometry));
            let group = displacements.as_ref().map(|displacements| self.poses.group(displacements));
            let indices = wound(&geometry.indices, key.sides);
            let id = describe(key, (&geometry.positions, &indices), sources).and_then(|mesh| {
                shadows.add_mesh(match &group {
                    Some(group) => mesh.vertex_bindings(&self.poses.layout, group),
                    None => mesh.deforming(is_restless),
                })
            });
            Shape {
                id: warnings.check(id, format_args!("the mesh of {user}"), "casts no shadow"),
                users: 0,
                vertices: sources.vertices.buffer(key.mesh).filter(|_| !is_copied).cloned(),
                displacements,
            }
        });
        shape.users += 1;
    }

    pub fn release(&mut self, key: ShapeKey) {
        if let Some(shape) = self.held.get_mut(&key) {
            shape.users -= 1;
            self.idle.extend((shape.users == 0).then_some(key));
        }
    }

    pub fn id(&self, key: &ShapeKey) -> Option<MeshId> {
        self.held.get(key)?.id
    }

    /// Frees the shapes that nothing uses, and uploads the poses.
    pub fn finish(&mut self, (shadows, warnings): (&mut Shadows, &Warnings), queue: &wgpu::Queue) {
        for key in self.idle.drain(..) {
            if self.held.get(&key).is_some_and(|shape| shape.users == 0) {
                self.held.remove(&key).into_iter().for_each(|shape| shape.remove((shadows, warnings)));
            }
        }
        if self.poses.upload(queue) {
            for (id, displacements) in
                self.held.values().filter_map(|shape| shape.id.zip(shape.displacements.as_ref()))
            {
                let set =
                    shadows.set_vertex_bindings(id, &self.poses.layout, &self.poses.group(displacements));
                warnings.check(set, "an animated mesh", "casts a stale pose");
            }
        }
    }
}

impl Shape {
    fn remove(self, (shadows, warnings): (&mut Shadows, &Warnings)) {
        if let Some(id) = self.id {
            warnings.check(shadows.remove_mesh(id), "a mesh", "was not removed");
        }
    }
}

/// The library's front is counter-clockwise.
fn wound(indices: &[u32], sides: Sides) -> Cow<'_, [u32]> {
    match sides {
        Sides::Clockwise => indices.as_chunks().0.iter().flat_map(|&[a, b, c]| [a, c, b]).collect(),
        Sides::Both | Sides::CounterClockwise => indices.into(),
    }
}

fn describe<'a>(
    key: ShapeKey,
    (positions, indices): (&'a [[f32; 3]], &'a [u32]),
    sources: &Sources,
) -> Result<antumbra::Mesh<'a>, Error> {
    let stream = |attribute: bevy::mesh::MeshVertexAttribute| {
        let missing =
            || Error::Invalid(format!("it has no {} of the format {:?}", attribute.name, attribute.format));
        sources.vertices.stream(key.mesh, attribute, 0).ok_or_else(missing)
    };
    let mut mesh = antumbra::Mesh::new(stream(Mesh::ATTRIBUTE_POSITION)?, positions, indices)
        .one_sided(key.sides != Sides::Both);
    if let Some(alpha) = key.alpha {
        mesh = mesh.cutout(sources.cutout(key.mesh, alpha));
    }
    if let Some(wgsl) = key.motion.wgsl() {
        mesh = mesh.vertex_shader(wgsl);
    }
    if key.motion == Motion::Skinned {
        for (name, attribute) in
            [("joints", Mesh::ATTRIBUTE_JOINT_INDEX), ("weights", Mesh::ATTRIBUTE_JOINT_WEIGHT)]
        {
            mesh = mesh.vertex_attribute(name, attribute.format, stream(attribute)?);
        }
    }
    Ok(mesh)
}
