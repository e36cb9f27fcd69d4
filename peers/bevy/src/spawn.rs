//! A scene as Bevy's entities. The two use different versions of glam, so values cross as arrays.

use antumbra_scene::{AlphaMode as Alpha, Lens, LightKind, Scene, Texture, Wrap};
use bevy::{
    asset::RenderAssetUsages,
    camera::ScalingMode,
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor},
    light::CascadeShadowConfigBuilder,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use bevy_antumbra::SunSize;

use crate::engine::{Lambert, Plain};

/// How far Bevy's cascades reach unless they are told otherwise.
const DEFAULT_SHADOW_DISTANCE: f32 = 150.0;

pub fn meshes(world: &mut World, scene: &Scene) {
    let images: Vec<Handle<Image>> =
        scene.textures.iter().map(|texture| world.add_asset(image(texture))).collect();
    let material = |material: &antumbra_scene::Material| StandardMaterial {
        base_color_texture: material.texture.map(|index| images[index].clone()),
        alpha_mode: match material.alpha {
            Alpha::Opaque => AlphaMode::Opaque,
            Alpha::Mask(cutoff) => AlphaMode::Mask(cutoff),
            Alpha::Blend => AlphaMode::Mask(0.5),
        },
        double_sided: true,
        cull_mode: None,
        ..default()
    };
    let materials: Vec<Handle<Plain>> = scene
        .materials
        .iter()
        .map(|each| world.add_asset(Plain { base: material(each), extension: Lambert::default() }))
        .collect();
    let meshes: Vec<Handle<Mesh>> = scene.meshes.iter().map(|each| world.add_asset(mesh(each))).collect();
    for instance in &scene.instances {
        let material = materials[scene.meshes[instance.mesh].material].clone();
        world.spawn((
            Mesh3d(meshes[instance.mesh].clone()),
            MeshMaterial3d(material),
            transform(instance.world_from_object.to_cols_array()),
        ));
    }
}

/// Bevy's defaults, with the sun's shadows reaching the scene's far side where that is farther.
pub fn lights(world: &mut World, scene: &Scene) -> Vec<Entity> {
    let (bounds, eye) = (scene.bounds(), scene.cameras[0].world_from_view.w_axis.truncate());
    let farthest = ((eye - bounds.center()).abs() + bounds.size() / 2.0).length();
    let spawn = |light: &antumbra_scene::Light| {
        let place = Transform::from_translation(light.position.to_array().into())
            .looking_to(Vec3::from(light.direction.to_array()), Vec3::Y);
        let range =
            light.range.unwrap_or(light.position.distance(bounds.center()) + bounds.size().length() / 2.0);
        let mut entity = world.spawn(place);
        match light.kind {
            LightKind::Sun => {
                let maximum_distance = farthest.clamp(DEFAULT_SHADOW_DISTANCE, 2.0 * DEFAULT_SHADOW_DISTANCE);
                entity.insert((
                    DirectionalLight::default(),
                    SunSize { angular_diameter: light.size },
                    CascadeShadowConfigBuilder { maximum_distance, ..default() }.build(),
                ))
            }
            LightKind::Point => entity.insert(PointLight { range, radius: light.size, ..default() }),
            LightKind::Spot { inner_angle, outer_angle } => {
                entity.insert(SpotLight { range, radius: light.size, inner_angle, outer_angle, ..default() })
            }
            LightKind::Rect { .. } | LightKind::Sky => &mut entity,
        }
        .id()
    };
    scene.lights.iter().map(spawn).collect()
}

pub fn camera(camera: &antumbra_scene::Camera) -> impl Bundle {
    let (near, far) = (camera.near, camera.far.unwrap_or(1e6));
    let projection = match camera.lens {
        Lens::Perspective { fov_y } => Projection::from(PerspectiveProjection {
            fov: fov_y,
            near,
            far,
            near_clip_plane: Vec4::new(0.0, 0.0, -1.0, -near),
            ..default()
        }),
        Lens::Orthographic { half_height } => {
            let scaling_mode = ScalingMode::FixedVertical { viewport_height: 2.0 * half_height };
            OrthographicProjection { near, far, scaling_mode, ..OrthographicProjection::default_3d() }.into()
        }
    };
    (Camera3d::default(), projection, transform(camera.world_from_view.to_cols_array()))
}

fn transform(columns: [f32; 16]) -> Transform {
    Transform::from_matrix(Mat4::from_cols_array(&columns))
}

fn mesh(mesh: &antumbra_scene::Mesh) -> Mesh {
    let mut made = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, mesh.positions.clone())
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, mesh.normals.clone())
        .with_inserted_indices(Indices::U32(mesh.triangles.as_flattened().to_vec()));
    if !mesh.uvs.is_empty() {
        made.insert_attribute(Mesh::ATTRIBUTE_UV_0, mesh.uvs.clone());
    }
    made
}

fn image(texture: &Texture) -> Image {
    let size = Extent3d { width: texture.size[0], height: texture.size[1], depth_or_array_layers: 1 };
    let [address_mode_u, address_mode_v] = texture.wrap.map(|wrap| match wrap {
        Wrap::Repeat => ImageAddressMode::Repeat,
        Wrap::Mirror => ImageAddressMode::MirrorRepeat,
        Wrap::Clamp => ImageAddressMode::ClampToEdge,
    });
    Image {
        sampler: ImageSampler::Descriptor(ImageSamplerDescriptor {
            address_mode_u,
            address_mode_v,
            ..ImageSamplerDescriptor::linear()
        }),
        ..Image::new(
            size,
            TextureDimension::D2,
            texture.texels.as_flattened().to_vec(),
            TextureFormat::Rgba8UnormSrgb,
            default(),
        )
    }
}
