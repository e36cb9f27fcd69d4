//! glTF's materials and textures.

use std::f32::consts::FRAC_PI_2;

use antumbra_scene::{AlphaMode, Texture, Wrap};
use glam::Vec2;
use image::ImageFormat;
use serde_json::json;

use crate::builder::{Gltf, data_uri};
use crate::folder::{Folder, assert_warned, open, picture, png};

const ORANGE: [u8; 4] = [200, 100, 0, 255];

#[test]
fn every_image_format_is_told_by_its_content() {
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Tga]
    {
        let folder = Folder::new().with("a.png", picture(&[ORANGE; 3], format));
        let scene = folder.load(Gltf::textured("a.png").glb()).unwrap();
        assert_eq!(scene.textures[0].size, [3, 1], "{format:?}");
        let texel = scene.textures[0].texels[2];
        assert!(texel.iter().zip(ORANGE).all(|(a, b)| a.abs_diff(b) <= 3), "{format:?}: {texel:?}");
    }
}

#[test]
fn a_webp_image_in_a_view_is_read_with_its_sampler() {
    let mut gltf = Gltf::textured("");
    let view = gltf.view(&picture(&[ORANGE], ImageFormat::WebP));
    let gltf = gltf
        .with("images/0", json!({"bufferView": view}))
        .with("textures/0", json!({"sampler": 0, "extensions": {"EXT_texture_webp": {"source": 0}}}))
        .with("samplers", json!([{"wrapS": 33071, "wrapT": 33648}]));
    let texture = &open(gltf.glb()).textures[0];
    assert_eq!((&texture.texels[..], texture.wrap), (&[ORANGE][..], [Wrap::Clamp, Wrap::Mirror]));
}

#[test]
fn a_texture_transform_scales_then_turns_then_moves() {
    let path = "materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform";
    let transform = json!({"scale": [2, 3], "rotation": FRAC_PI_2, "offset": [10, 20]});
    let scene = open(Gltf::textured(&data_uri(&png(&[ORANGE]))).with(path, transform).glb());
    assert!(Vec2::from(scene.meshes[0].uvs[2]).abs_diff_eq(Vec2::new(13.0, 18.0), 1e-5));
}

#[test]
fn alpha_modes_and_opacities_are_kept() {
    for (name, mode) in
        [("OPAQUE", AlphaMode::Opaque), ("MASK", AlphaMode::Mask(0.25)), ("BLEND", AlphaMode::Blend)]
    {
        let mut gltf = Gltf::square().with("meshes/0/primitives/0/material", 0);
        let pbr = json!({"baseColorFactor": [1, 1, 1, 0.5]});
        gltf.push("materials", json!({"alphaMode": name, "alphaCutoff": 0.25, "pbrMetallicRoughness": pbr}));
        let colors = gltf.bytes(&[[255, 0, 0, 51]; 4]);
        let scene = open(gltf.attribute("COLOR_0", colors).glb());
        assert_eq!((scene.materials[0].alpha, scene.materials[0].base_color.w), (mode, 0.5));
        assert_eq!(scene.meshes[0].colors, [[1.0, 0.0, 0.0, 0.2]; 4]);
    }
}

#[test]
fn a_texture_that_cannot_be_read_is_one_warning_that_names_it() {
    let folder = Folder::new()
        .with("cut.png", &png(&[ORANGE])[..40])
        .with("a.ktx2", b"\xABKTX 20\xBB\r\n\x1A\n".repeat(9));
    for (name, cause) in
        [("gone.png", "no such file"), ("cut.png", "the image is damaged"), ("a.ktx2", "it is not PNG")]
    {
        let scene = folder.load(Gltf::textured(name).glb()).unwrap();
        assert_eq!((scene.triangles(), scene.materials[0].texture), (2, None));
        assert_warned(&scene, &format!("texture \"{name}\" is skipped: {cause}"));
    }
}

#[test]
fn bytes_that_are_no_image_are_not_taken_for_a_huge_tga() {
    let header = [0, 0, 2, 9, 9, 9, 9, 9, 9, 9, 9, 9, 200, 200, 200, 200, 24, 0];
    let scene = Folder::new().with("a.png", header).load(Gltf::textured("a.png").glb()).unwrap();
    assert_warned(&scene, "texture \"a.png\" is skipped");
}

#[test]
fn one_image_under_two_filters_is_two_textures() {
    let gltf = Gltf::textured(&data_uri(&png(&[ORANGE])))
        .with("materials/0/emissiveFactor", [1, 1, 1])
        .with("materials/0/emissiveTexture/index", 1)
        .with("textures", json!([{"source": 0}, {"source": 0, "sampler": 0}]));
    for (sampler, nearest) in [
        (json!({"magFilter": 9728, "minFilter": 9987}), vec![false, true]),
        (json!({"minFilter": 9984}), vec![false, true]),
        (json!({"magFilter": 9729, "minFilter": 9728}), vec![false]),
    ] {
        let scene = open(gltf.clone().with("samplers", [sampler]).glb());
        assert_eq!(scene.textures.iter().map(|texture| texture.nearest).collect::<Vec<_>>(), nearest);
    }
}

#[test]
fn an_emissive_texture_glows_only_if_it_can_be_read_and_placed() {
    let glowing = |uri: &str| {
        let material = json!({"emissiveFactor": [1, 0.5, 0], "emissiveTexture": {"index": 0}});
        Gltf::textured(uri).with("materials/0", material)
    };
    let gltf = glowing(&data_uri(&png(&[ORANGE])));
    let scene = open(gltf.glb());
    assert_eq!((scene.materials[0].emissive_texture, scene.materials[0].emissive.y), (Some(0), 0.5));
    assert_eq!(scene.meshes[0].uvs[2], [1.0, 1.0]);

    let apart = gltf
        .with("materials/0/pbrMetallicRoughness/baseColorTexture/index", 0)
        .with("materials/0/emissiveTexture/texCoord", 1);
    for (gltf, words) in [(apart, "emissiveTexture is skipped"), (glowing("gone.png"), "no such file")] {
        let scene = Folder::new().load(gltf.glb()).unwrap();
        assert_warned(&scene, words);
        assert_eq!(scene.materials[0].emissive.y, 0.0);
    }
}

fn glass(gltf: Gltf, transmission: serde_json::Value) -> Gltf {
    gltf.with("materials/0/pbrMetallicRoughness/metallicFactor", 0)
        .with("materials/0/extensions/KHR_materials_transmission", transmission)
}

#[test]
fn transmission_makes_glass_of_what_is_not_metal() {
    let plain = Gltf::textured(&data_uri(&png(&[ORANGE])));
    assert!(!open(plain.glb()).has_glass());
    for (factor, metallic, expected) in
        [(0.5, 0.0, 0.5), (7.0, 0.25, 0.75), (1.0, 1.0, 0.0), (-1.0, 0.0, 0.0)]
    {
        let gltf = glass(plain.clone(), json!({"transmissionFactor": factor}))
            .with("materials/0/pbrMetallicRoughness/metallicFactor", metallic)
            .with("extensionsRequired", ["KHR_materials_transmission"]);
        let scene = open(gltf.glb());
        assert_eq!((scene.materials[0].transmission, scene.has_glass()), (expected, expected > 0.0));
    }
}

#[test]
fn a_transmission_texture_is_its_linear_red_even_where_the_image_is_also_a_colour() {
    let with_coordinates = |set: u32| {
        let transmission =
            json!({"transmissionFactor": 1, "transmissionTexture": {"index": 0, "texCoord": set}});
        glass(Gltf::textured(&data_uri(&png(&[[51, 9, 9, 9]]))), transmission).glb()
    };
    let scene = open(with_coordinates(0));
    let [color, share] = [scene.materials[0].texture, scene.materials[0].transmission_texture]
        .map(|texture| scene.textures[texture.unwrap()].texels[0]);
    assert_eq!((color, share), ([51, 9, 9, 9], [124, 124, 124, 255]));
    assert!((Texture::decode(share[0]) - 0.2).abs() < 0.002);

    let apart = Folder::new().load(with_coordinates(1)).unwrap();
    assert_warned(&apart, "transmissionTexture is skipped");
    assert_eq!((apart.materials[0].transmission, apart.materials[0].transmission_texture), (1.0, None));
}
