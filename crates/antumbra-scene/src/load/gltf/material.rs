//! Materials and their textures, each read when a mesh first uses it.

use std::borrow::Cow;
use std::collections::HashMap;

use glam::{Affine2, Vec2, Vec3, Vec4};

use super::document::{Document, item, label};
use super::json;
use crate::load::error::{Cause, Result, Warnings, Within};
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
    images: HashMap<(usize, [Wrap; 2]), Option<usize>>,
}

impl Palette {
    /// The file's material at `index`, or a plain one.
    pub fn surface(
        &mut self,
        document: &Document,
        index: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Surface> {
        if let Some(&surface) = self.surfaces.get(&index) {
            return Ok(surface);
        }
        let (mut material, mut mapping) = (Material::default(), None);
        if let Some(index) = index {
            let declared = item(&document.root.materials, index, "material")?;
            let texture;
            (material, texture) = factors(declared);
            if let Some(texture) = texture {
                let found = self.texture(document, texture.index, warnings);
                material.texture = found.within(format_args!("material {index}"))?;
                mapping = material.texture.map(|_| mapping_of(texture));
            }
        }
        let surface = Surface { material: self.materials.len(), mapping };
        self.materials.push(material);
        self.surfaces.insert(index, surface);
        Ok(surface)
    }

    fn texture(
        &mut self,
        document: &Document,
        index: usize,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let texture = item(&document.root.textures, index, "texture")?;
        let Some(source) = texture.extensions.webp.source.or(texture.source) else {
            warnings.add("textures with no PNG, JPEG or WebP image, such as KTX2 ones, are skipped");
            return Ok(None);
        };
        let sampler =
            texture.sampler.map(|index| item(&document.root.samplers, index, "sampler")).transpose()?;
        let wrap = sampler.map_or([Wrap::Repeat; 2], |sampler| [sampler.wrap_s, sampler.wrap_t].map(wrap_of));
        if let Some(&known) = self.images.get(&(source, wrap)) {
            return Ok(known);
        }

        let image = item(&document.root.images, source, "image")?;
        let bytes = match (image.buffer_view, &image.uri) {
            (Some(view), _) => Ok(Cow::from(document.view(view)?)),
            (None, Some(uri)) => document.fetch(uri).map(Cow::from),
            (None, None) => Err(Cause("it has no data".into())),
        };
        let decoded =
            picture::decode(&label(image.uri.as_deref(), source), bytes, document.budget, warnings)?;
        let slot = decoded.map(|image| {
            self.textures.push(picture::texture(image, wrap));
            self.textures.len() - 1
        });
        self.images.insert((source, wrap), slot);
        Ok(slot)
    }
}

/// A material without its colour texture, and that texture.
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
    let glow = if declared.emissive_texture.is_none() { strength } else { 0.0 };
    let material = Material {
        base_color: color.map_or(Vec4::ONE, Vec4::from).clamp(Vec4::ZERO, Vec4::ONE),
        texture: None,
        metallic: if metal_is_known { pbr.metallic_factor.unwrap_or(1.0).clamp(0.0, 1.0) } else { 0.0 },
        roughness: pbr.roughness_factor.unwrap_or(1.0).clamp(0.0, 1.0),
        emissive: Vec3::from(declared.emissive_factor).clamp(Vec3::ZERO, Vec3::ONE) * glow,
        alpha: match declared.alpha_mode.as_str() {
            "MASK" => AlphaMode::Mask(declared.alpha_cutoff.unwrap_or(0.5).clamp(0.0, limits::MAGNITUDE)),
            "BLEND" => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        },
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
