//! Ray traces a Bevy world as it stands. The two use different versions of glam, so values cross as arrays.

use antumbra_scene::{self as scene, LightKind, Scene};
use antumbra_trace::{Quality, Reference, Tracer};
use bevy::{camera::ScalingMode, mesh::UvChannel, prelude::*};
use bevy_antumbra::{SkyShadows, SunSize};

/// What the tracer sees in place of the entity's mesh: nothing, or a mesh in world space.
#[derive(Component)]
pub struct TracedAs(pub Option<Mesh>);

/// What the tracer sees in place of the entity's material.
#[derive(Component)]
pub struct TracedWith(pub StandardMaterial);

pub fn trace(world: &mut World, camera: Entity, light: Entity, size: [u32; 2]) -> Reference {
    let mut scene = Scene::default();
    for entity in world.query_filtered::<EntityRef, With<Mesh3d>>().iter(world) {
        if entity.get::<InheritedVisibility>().unwrap().get() {
            add(&mut scene, world, entity);
        }
    }
    let (camera, light) = (self::camera(world.entity(camera)), self::light(world.entity(light)));
    Tracer::new(&scene).visibility(&camera, &light, size, Quality::default(), &|_| true).unwrap()
}

fn transform(entity: EntityRef) -> glam::Mat4 {
    glam::Mat4::from_cols_array(&entity.get::<GlobalTransform>().unwrap().to_matrix().to_cols_array())
}

fn add(scene: &mut Scene, world: &World, entity: EntityRef) {
    let (mesh, world_from_object) = match entity.get::<TracedAs>() {
        Some(TracedAs(None)) => return,
        Some(TracedAs(Some(mesh))) => (mesh, glam::Mat4::IDENTITY),
        None => (
            world.resource::<Assets<Mesh>>().get(entity.get::<Mesh3d>().unwrap()).unwrap(),
            transform(entity),
        ),
    };
    let material = entity.get::<TracedWith>().map(|traced| &traced.0).unwrap_or_else(|| {
        let handle = entity.get::<MeshMaterial3d<StandardMaterial>>().unwrap();
        world.resource::<Assets<StandardMaterial>>().get(handle).unwrap()
    });
    let is_second = material.base_color_channel == UvChannel::Uv1;
    let uvs = mesh.attribute(if is_second { Mesh::ATTRIBUTE_UV_1 } else { Mesh::ATTRIBUTE_UV_0 }).unwrap();
    let uvs = bytemuck::cast_slice::<_, [f32; 2]>(uvs.get_bytes()).iter();
    let vectors = |attribute| mesh.attribute(attribute).unwrap().as_float3().unwrap().to_vec();
    let indices: Vec<_> = mesh.indices().unwrap().iter().map(|index| index as u32).collect();
    let number = scene.meshes.len();
    scene.instances.push(scene::Instance { mesh: number, node: number, world_from_object, ..default() });
    scene.meshes.push(scene::Mesh {
        positions: vectors(Mesh::ATTRIBUTE_POSITION),
        normals: vectors(Mesh::ATTRIBUTE_NORMAL),
        uvs: uvs.map(|&uv| material.uv_transform.transform_point2(uv.into()).into()).collect(),
        triangles: indices.as_chunks().0.to_vec(),
        material: number,
        ..default()
    });
    let texture = material.base_color_texture.as_ref().map(|image| {
        let image = world.resource::<Assets<Image>>().get(image).unwrap();
        let texels = image.data.as_ref().unwrap().as_chunks().0.to_vec();
        scene.textures.push(scene::Texture::new(image.size().into(), texels, [scene::Wrap::Repeat; 2]));
        scene.textures.len() - 1
    });
    scene.materials.push(scene::Material {
        base_color: glam::Vec4::new(1.0, 1.0, 1.0, material.base_color.alpha()),
        texture,
        alpha: match material.alpha_mode {
            AlphaMode::Opaque => scene::AlphaMode::Opaque,
            AlphaMode::Mask(cutoff) => scene::AlphaMode::Mask(cutoff),
            _ => scene::AlphaMode::Blend,
        },
        ..default()
    });
}

fn camera(entity: EntityRef) -> scene::Camera {
    let lens = match entity.get::<Projection>().unwrap() {
        Projection::Perspective(perspective) => scene::Lens::Perspective { fov_y: perspective.fov },
        Projection::Orthographic(OrthographicProjection {
            scaling_mode: ScalingMode::FixedVertical { viewport_height },
            ..
        }) => scene::Lens::Orthographic { half_height: viewport_height / 2.0 },
        other => panic!("the tracer has no {other:?}"),
    };
    let any = scene::Camera::looking_at(glam::Vec3::Z, glam::Vec3::ZERO, 1.0);
    scene::Camera { world_from_view: transform(entity), lens, near: 0.1, ..any }
}

fn light(entity: EntityRef) -> scene::Light {
    let (kind, size) = match (entity.get::<PointLight>(), entity.get::<SpotLight>()) {
        (Some(point), _) => (LightKind::Point, point.radius),
        (_, Some(&SpotLight { inner_angle, radius, .. })) => {
            (LightKind::Spot { inner_angle: 0.0, outer_angle: inner_angle }, radius)
        }
        _ if let Some(rect) = entity.get::<RectLight>() => {
            let (right, sides) = (transform(entity).x_axis.truncate(), glam::vec2(rect.width, rect.height));
            (LightKind::Rect { right, sides }, 0.0)
        }
        _ if entity.contains::<SkyShadows>() => (LightKind::Sky, 0.0),
        _ => (LightKind::Sun, entity.get::<SunSize>().map_or(0.0, |size| size.angular_diameter)),
    };
    let (position, direction) = (transform(entity).w_axis.truncate(), -transform(entity).z_axis.truncate());
    let direction = if kind == LightKind::Sky { glam::Vec3::NEG_Y } else { direction };
    scene::Light {
        name: default(),
        kind,
        position,
        direction,
        color: glam::Vec3::ONE,
        intensity: 1.0,
        range: None,
        size,
    }
}
