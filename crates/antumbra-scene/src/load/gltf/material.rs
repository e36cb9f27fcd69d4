//! Materials and their textures, each read when a mesh first uses it.

use std::borrow::Cow;
use std::collections::HashMap;

use glam::{Affine2, Vec2, Vec3, Vec4};

use super::document::{Document, item, label, part};
use super::json;
use crate::load::error::{Cause, Result, Warnings, quoted};
use crate::load::picture;
use crate::{AlphaMode, Material, Texture, Wrap, limits};

/// A material, and how a mesh's coordinates reach its texture.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub material: usize,
    /// The `n` of the `TEXCOORD_n` that is read, and the transform to apply; none without a texture.
    pub mapping: Option<(u32, Affine2)>,
}

/// The materials and textures read so far.
#[derive(Default)]
pub(super) struct Palette {
    pub materials: Vec<Material>,
    pub textures: Vec<Texture>,
    surfaces: HashMap<Option<usize>, Surface>,
    images: HashMap<Sampled, Option<usize>>,
}

/// One of the file's images, and how it is read. Each distinct one becomes a texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Sampled {
    pub image: usize,
    wrap: [Wrap; 2],
    nearest: bool,
    /// Whether it holds a linear share in its red, and not a colour.
    is_share: bool,
}

/// A material whose images are still to be decoded.
pub(super) struct Plan {
    material: Material,
    pub color: Option<Sampled>,
    pub transmission: Option<Sampled>,
    pub glow: Option<Sampled>,
    /// Whether the emissive factor scales a texture. Alone it says little: it is usually 1, over texels mostly 0.
    needs_glow: bool,
    mapping: Option<(u32, Affine2)>,
}

impl Plan {
    /// The file's material at `index`, without whatever in it is flawed.
    pub fn of(root: &json::Root, index: usize, warnings: &mut Warnings) -> Option<Self> {
        let name = format!("material {index}");
        let declared = warnings.forgive(&name, item(&root.materials, index, "material"))?;
        let declared = declared.mended(&name, warnings)?;
        if !["", "OPAQUE", "MASK", "BLEND"].contains(&declared.alpha_mode.as_str()) {
            warnings
                .add(format!("{name} is opaque: its alphaMode {} is unknown", quoted(&declared.alpha_mode)));
        }
        let (material, texture) = factors(declared);
        let mut find = |field: &str, texture: Option<&json::TextureUse>| {
            let texture = texture?;
            let found = sampled(root, texture.index, warnings);
            Some((warnings.forgive(format_args!("{name}: {field}"), found)??, mapping_of(texture)))
        };
        let color = find("baseColorTexture", texture);
        let shares = declared.extensions.transmission.transmission_texture.as_ref();
        let transmission = find("transmissionTexture", shares.filter(|_| material.is_glass()));
        let emissive = declared.emissive_texture.as_ref();
        let glow = find("emissiveTexture", emissive.filter(|_| material.emissive != Vec3::ZERO));
        // A mesh has one set of coordinates, which goes to the texture that matters most to its shadow.
        let found =
            [("baseColorTexture", color), ("transmissionTexture", transmission), ("emissiveTexture", glow)];
        let leader = found.iter().find_map(|&(field, found)| Some((field, found?.1)));
        let [color, transmission, glow] = found.map(|(field, found)| {
            let ((sampled, mapping), (leading_field, leading_mapping)) = found.zip(leader)?;
            if mapping != leading_mapping {
                warnings.add(format!("{name}: {field} is skipped: it is not placed as {leading_field} is"));
                return None;
            }
            Some(sampled)
        });
        let transmission = transmission.map(|sampled| Sampled { is_share: true, ..sampled });
        let (needs_glow, mapping) = (emissive.is_some(), leader.map(|(_, mapping)| mapping));
        Some(Self { material, color, transmission, glow, needs_glow, mapping })
    }
}

impl Palette {
    /// The file's material at `index`, or a plain one, which glTF makes one-sided.
    pub fn surface(
        &mut self,
        document: &Document,
        index: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Surface> {
        if let Some(&surface) = self.surfaces.get(&index) {
            return Ok(surface);
        }
        let (mut material, mut mapping) = (Material { double_sided: false, ..Material::default() }, None);
        if let Some(plan) = index.and_then(|index| Plan::of(document.root, index, warnings)) {
            let texture = self.texture(document, plan.color, warnings)?;
            let transmission_texture = self.texture(document, plan.transmission, warnings)?;
            let emissive_texture = self.texture(document, plan.glow, warnings)?;
            let is_dark = plan.needs_glow && emissive_texture.is_none();
            let emissive = if is_dark { Vec3::ZERO } else { plan.material.emissive };
            material =
                Material { texture, transmission_texture, emissive, emissive_texture, ..plan.material };
            mapping = texture.or(transmission_texture).or(emissive_texture).and(plan.mapping);
        }
        let surface = Surface { material: self.materials.len(), mapping };
        self.materials.push(material);
        self.surfaces.insert(index, surface);
        Ok(surface)
    }

    fn texture(
        &mut self,
        document: &Document,
        sampled: Option<Sampled>,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let Some(sampled) = sampled else { return Ok(None) };
        if let Some(&known) = self.images.get(&sampled) {
            return Ok(known);
        }
        let image = part(&document.root.images, sampled.image, "image")?;
        let bytes = match (image.buffer_view, &image.uri) {
            (Some(view), _) => document.view(view).map(Cow::from),
            (None, Some(uri)) => document.fetch(uri).map(Cow::from),
            (None, None) => Err(Cause::new("it has no data")),
        };
        let name = label(image.uri.as_deref(), sampled.image);
        let slot = picture::decode(&name, bytes, document.budget, warnings)?.map(|mut image| {
            if sampled.is_share {
                let greys: [u8; 256] = std::array::from_fn(|red| Texture::encode(red as f32 / 255.0));
                for texel in image.pixels_mut() {
                    let grey = greys[usize::from(texel[0])];
                    texel.0 = [grey, grey, grey, u8::MAX];
                }
            }
            self.textures.push(Texture { nearest: sampled.nearest, ..picture::texture(image, sampled.wrap) });
            self.textures.len() - 1
        });
        self.images.insert(sampled, slot);
        Ok(slot)
    }
}

/// The image and sampler of the file's texture at `index`, unless it has no image that can be read.
fn sampled(root: &json::Root, index: usize, warnings: &mut Warnings) -> Result<Option<Sampled>> {
    let texture = item(&root.textures, index, "texture")?;
    let source_of = |it: &json::Texture| Some((it.extensions.webp.source.or(it.source)?, it.sampler));
    let Some((image, sampler)) =
        texture.mended(format_args!("texture {index}"), warnings).and_then(source_of)
    else {
        if texture.whole().is_ok() {
            warnings.add("textures with no PNG, JPEG or WebP image, such as KTX2 ones, are skipped");
        }
        return Ok(None);
    };
    part(&root.images, image, "image")?;
    let sampler = sampler.and_then(|sampler| {
        let name = format!("sampler {sampler}");
        warnings.forgive(&name, item(&root.samplers, sampler, "sampler"))?.mended(&name, warnings)
    });
    let wrap = sampler.map_or([Wrap::Repeat; 2], |sampler| [sampler.wrap_s, sampler.wrap_t].map(wrap_of));
    let filter = sampler.and_then(|sampler| sampler.mag_filter.or(sampler.min_filter));
    // `NEAREST`, alone or within a mipmap level.
    Ok(Some(Sampled { image, wrap, nearest: matches!(filter, Some(9728 | 9984 | 9986)), is_share: false }))
}

/// A material without its textures, and its colour texture.
fn factors(declared: &json::Material) -> (Material, Option<&json::TextureUse>) {
    let (pbr, extensions) = (&declared.pbr_metallic_roughness, &declared.extensions);
    let (color, texture) = match &extensions.specular_glossiness {
        Some(older) => (older.diffuse_factor, &older.diffuse_texture),
        None => (pbr.base_color_factor, &pbr.base_color_texture),
    };
    // A factor that scales an unread texture says little: it is usually 1, over texels that are mostly 0.
    let metal_is_known = pbr.metallic_roughness_texture.is_none() && extensions.specular_glossiness.is_none();
    let strength =
        extensions.emissive_strength.emissive_strength.unwrap_or(1.0).clamp(0.0, limits::MAGNITUDE);
    let metallic = if metal_is_known { pbr.metallic_factor.unwrap_or(1.0).clamp(0.0, 1.0) } else { 0.0 };
    let material = Material {
        base_color: color.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE),
        texture: None,
        metallic,
        roughness: pbr.roughness_factor.unwrap_or(1.0).clamp(0.0, 1.0),
        emissive: Vec3::from(declared.emissive_factor).clamp(Vec3::ZERO, Vec3::ONE) * strength,
        emissive_texture: None,
        alpha: match declared.alpha_mode.as_str() {
            "MASK" => AlphaMode::Mask(declared.alpha_cutoff.unwrap_or(0.5).clamp(0.0, limits::MAGNITUDE)),
            "BLEND" => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        },
        // Metal lets nothing through, whatever the factor.
        transmission: extensions.transmission.transmission_factor.clamp(0.0, 1.0) * (1.0 - metallic),
        transmission_texture: None,
        double_sided: declared.double_sided,
    };
    (material, texture.as_ref())
}

fn mapping_of(texture: &json::TextureUse) -> (u32, Affine2) {
    let Some(transform) = &texture.extensions.transform else {
        return (texture.tex_coord, Affine2::IDENTITY);
    };
    let scale = transform.scale.map_or(Vec2::ONE, Vec2::from);
    // The angle turns coordinates anticlockwise as the image is seen, and v points down.
    let affine = Affine2::from_scale_angle_translation(scale, -transform.rotation, transform.offset.into());
    (transform.tex_coord.unwrap_or(texture.tex_coord), affine)
}

fn wrap_of(code: u32) -> Wrap {
    match code {
        33071 => Wrap::Clamp,
        33648 => Wrap::Mirror,
        _ => Wrap::Repeat,
    }
}
