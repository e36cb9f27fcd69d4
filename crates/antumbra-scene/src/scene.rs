//! A scene in one pose: meshes, their instances, lights and cameras.

use glam::{DMat3, Mat4, Vec3};

use crate::{Animation, Camera, FileSpace, Light, Material, Texture};

/// Everything that a picture needs, in one pose. Every index in it is in range, and every number finite.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The geometry that instances refer to.
    pub meshes: Vec<Mesh>,
    /// The materials that meshes refer to.
    pub materials: Vec<Material>,
    /// The textures that materials refer to.
    pub textures: Vec<Texture>,
    /// What is drawn.
    pub instances: Vec<Instance>,
    /// The lights, in the file's order.
    pub lights: Vec<Light>,
    /// The cameras, in the file's order.
    pub cameras: Vec<Camera>,
    /// Stops by which a lit picture shows the lights brighter than they meter, as for a room that the sun
    /// enters only by its windows. It is 0 for a file.
    pub exposure_stops: f32,
    /// What [`Scene::pose`] moves, and how.
    pub animation: Animation,
    /// What was left out in loading, each said once, for the caller to show.
    pub warnings: Vec<String>,
    /// How the scene was taken from its file.
    pub source: Source,
}

/// How a scene was taken from its file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    /// Converts between the file's coordinates and the scene's.
    pub space: FileSpace,
    /// The names of a glTF file's scenes, which may be empty.
    pub scenes: Vec<String>,
    /// The index among them of this one.
    pub scene: usize,
}

impl Scene {
    /// The number of triangles drawn, instances counted.
    pub fn triangles(&self) -> u64 {
        self.instances.iter().map(|instance| self.meshes[instance.mesh].triangles.len() as u64).sum()
    }

    /// Whether any instance is of [glass](Material::is_glass).
    pub fn has_glass(&self) -> bool {
        self.uses(Material::is_glass)
    }

    /// Whether any instance is [see-through](Material::is_see_through).
    pub fn has_see_through(&self) -> bool {
        self.uses(Material::is_see_through)
    }

    fn uses(&self, test: fn(&Material) -> bool) -> bool {
        let passes = |instance: &Instance| test(&self.materials[self.meshes[instance.mesh].material]);
        self.materials.iter().any(test) && self.instances.iter().any(passes)
    }

    /// A box around every instance that [has area](Instance::has_area), in world space.
    ///
    /// It is quick, and loose around an instance that is turned.
    pub fn bounds(&self) -> Bounds {
        let boxes = self.instances.iter().zip(self.instance_bounds());
        boxes
            .filter_map(|(instance, bounds)| instance.has_area().then_some(bounds))
            .fold(Bounds::EMPTY, Bounds::union)
    }

    /// Like [`Scene::bounds`], but the smallest such box. It visits the vertices of instances that may enlarge it.
    pub fn tight_bounds(&self) -> Bounds {
        let mut tight = Bounds::EMPTY;
        for (instance, loose) in self.instances.iter().zip(self.instance_bounds()) {
            if instance.has_area() && tight.union(loose) != tight {
                tight = tight.union(self.world_positions(instance).collect());
            }
        }
        tight
    }

    /// The vertices of an instance, in world space.
    pub(crate) fn world_positions(&self, instance: &Instance) -> impl Iterator<Item = Vec3> {
        let positions = self.meshes[instance.mesh].positions.iter();
        positions.map(|&position| instance.world_from_object.transform_point3(position.into()))
    }

    /// A box around each instance, in world space.
    pub fn instance_bounds(&self) -> Vec<Bounds> {
        let of_mesh: Vec<Bounds> = self.meshes.iter().map(Mesh::bounds).collect();
        let placed = |instance: &Instance| of_mesh[instance.mesh].transformed(instance.world_from_object);
        self.instances.iter().map(placed).collect()
    }
}

/// Indexed triangles with one material, which says whether their backs count.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    /// Vertex positions in object space.
    pub positions: Vec<[f32; 3]>,
    /// A unit normal for each position.
    pub normals: Vec<[f32; 3]>,
    /// Coordinates in the material's texture for each position, texture transform applied; or empty.
    pub uvs: Vec<[f32; 2]>,
    /// A linear colour and opacity for each position, which multiply the material's; or empty.
    pub colors: Vec<[f32; 4]>,
    /// Three indices into the positions for each triangle. Never empty.
    pub triangles: Vec<[u32; 3]>,
    /// Index into [`Scene::materials`].
    pub material: usize,
    /// Whether posing the scene rewrites the positions and normals (a skin or morph targets).
    pub deforms: bool,
}

impl Mesh {
    /// A box around the positions, in object space.
    pub fn bounds(&self) -> Bounds {
        self.positions.iter().map(|&position| Vec3::from(position)).collect()
    }
}

/// A mesh placed in the world.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// Index into [`Scene::meshes`].
    pub mesh: usize,
    /// An affine transform, which may mirror.
    pub world_from_object: Mat4,
    /// Index of the file's node that placed it. A node with several materials makes several instances.
    pub node: usize,
    /// The node's name, which may be empty.
    pub name: std::sync::Arc<str>,
}

impl Instance {
    /// Whether its transform leaves it more than a point or a line. A scale of zero is how glTF hides a node.
    pub fn has_area(&self) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(self.world_from_object.as_dmat4());
        [x.cross(y), y.cross(z), z.cross(x)].iter().any(|face| face.length_squared() > 0.0)
    }

    /// Whether its transform has a negative determinant. Its triangles' fronts are then clockwise in world space.
    pub fn is_mirrored(&self) -> bool {
        DMat3::from_mat4(self.world_from_object.as_dmat4()).determinant() < 0.0
    }
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least corner.
    pub min: Vec3,
    /// The greatest corner.
    pub max: Vec3,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    /// Whether the box holds nothing.
    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// The middle of the box.
    pub fn center(self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    /// The box's extent on each axis.
    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    /// The smallest box around both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The smallest box around this one after an affine transform.
    pub fn transformed(self, transform: Mat4) -> Self {
        if self.is_empty() {
            return self;
        }
        let center = transform.transform_point3(self.center());
        let half = transform.abs().transform_vector3(self.size() / 2.0);
        Self { min: center - half, max: center + half }
    }
}

impl FromIterator<Vec3> for Bounds {
    fn from_iter<I: IntoIterator<Item = Vec3>>(points: I) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }
}
