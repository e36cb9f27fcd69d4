//! Materials and textures from a library's definitions, each made when a mesh first uses it.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use glam::{Affine2, Vec3, Vec4};
use image::imageops::{FilterType, resize};
use image::{Pixel, Rgba, RgbaImage};

use super::mtl::{Definition, Library, Map};
use super::names::Name;
use crate::load::budget::Budget;
use crate::load::error::{Result, Warnings, quoted};
use crate::load::polygons::FLIP_V;
use crate::load::{files, picture};
use crate::{AlphaMode, Material, Texture, Wrap};

/// A texel with less alpha than this is nearly clear.
const CLEAR: u8 = 32;
/// A texel with at least this alpha is nearly opaque.
const SOLID: u8 = 224;

/// A material, and how a mesh's coordinates reach its texture, if it has one.
#[derive(Clone, Copy)]
pub(super) struct Surface {
    pub material: usize,
    pub mapping: Option<Affine2>,
}

/// A texture, and what its alpha means.
type Painted = Option<(usize, AlphaMode)>;

/// The colour and alpha images of a texture, each with its library's folder, and how it wraps.
type TextureKey = ([Option<(Name, PathBuf)>; 2], Wrap);

pub(super) struct Palette<'a> {
    pub materials: Vec<Material>,
    pub textures: Vec<Texture>,
    library: &'a Library,
    /// The OBJ file's folder.
    folder: &'a Path,
    budget: &'a Budget,
    surfaces: HashMap<Option<usize>, Surface>,
    painted: HashMap<TextureKey, Painted>,
}

impl<'a> Palette<'a> {
    pub fn new(library: &'a Library, folder: &'a Path, budget: &'a Budget) -> Self {
        let (materials, textures, surfaces, painted) = Default::default();
        Self { materials, textures, library, folder, budget, surfaces, painted }
    }

    /// Refuses materials whose images would pass a limit, by their headers.
    pub fn check<'n>(&self, names: impl Iterator<Item = &'n Name>) -> Result<()> {
        let (budget, mut seen) = (Budget::default(), HashSet::new());
        let used = names.filter_map(|name| Some(&self.library.definitions[self.library.find(name)?]));
        for definition in used.filter(|definition| seen.insert(key_of(definition))) {
            for map in definition.diffuse_map.iter().chain(&definition.alpha_map) {
                picture::count_file(&quoted(&map.file.uncommented), self.find(map), &budget)?;
            }
        }
        Ok(())
    }

    /// The material that `usemtl` names, or a plain one.
    pub fn surface(&mut self, name: Option<&Name>, warnings: &mut Warnings) -> Result<Surface> {
        let index = name.and_then(|name| self.library.find(name));
        if let (Some(name), None, false) = (name, index, self.library.incomplete) {
            warnings
                .add(format!("material {} is in no library, so it is plain grey", quoted(&name.uncommented)));
        }
        if let Some(&surface) = self.surfaces.get(&index) {
            return Ok(surface);
        }

        let (mut material, mut mapping) = (Material::default(), None);
        if let Some(definition) = index.map(|index| &self.library.definitions[index]) {
            if let (Some(name), Some(statement)) = (name, opacity_of(definition).err()) {
                let name = quoted(&name.uncommented);
                warnings.add(format!("material {name} is drawn opaque: its `{statement}` would hide it"));
            }
            let painted = self.texture(definition, warnings)?;
            material = material_of(definition, painted);
            mapping = painted.and(leading_map(definition)).map(mapping_of);
        }
        let surface = Surface { material: self.materials.len(), mapping };
        self.materials.push(material);
        self.surfaces.insert(index, surface);
        Ok(surface)
    }

    /// One texture from the colour map and the alpha map.
    fn texture(&mut self, definition: &Definition, warnings: &mut Warnings) -> Result<Painted> {
        let key = key_of(definition);
        let (maps, wrap) = ([definition.diffuse_map.as_ref(), definition.alpha_map.as_ref()], key.1);
        if let Some(&painted) = self.painted.get(&key) {
            return Ok(painted);
        }

        let [color, alpha] = maps.map(|map| map.map_or(Ok(None), |map| self.image(map, warnings)));
        let image = match (color?, alpha?) {
            (color, Some(alpha)) => {
                let image = with_alpha(color, alpha);
                Some((alpha_mode_of(&image), image))
            }
            (color, None) => color.map(masked_by_itself),
        };
        let painted = image.map(|(mode, image)| {
            self.textures.push(picture::texture(image, [wrap; 2]));
            (self.textures.len() - 1, mode)
        });
        self.painted.insert(key, painted);
        Ok(painted)
    }

    fn image(&self, map: &Map, warnings: &mut Warnings) -> Result<Option<RgbaImage>> {
        let bytes = self.find(map).and_then(|path| files::read(&path, self.budget));
        picture::decode(&quoted(&map.file.uncommented), bytes, self.budget, warnings)
    }

    fn find(&self, map: &Map) -> Result<PathBuf> {
        files::find(&map.folder, &map.file.whole)
            .or_else(|_| files::find(self.folder, &map.file.uncommented))
            .or_else(|_| files::find(&map.folder, &map.file.uncommented))
    }
}

fn key_of(definition: &Definition) -> TextureKey {
    let clamps = leading_map(definition).is_some_and(|map| map.clamp);
    let maps = [&definition.diffuse_map, &definition.alpha_map];
    let files = maps.map(|map| map.as_ref().map(|map| (map.file.clone(), map.folder.clone())));
    (files, if clamps { Wrap::Clamp } else { Wrap::Repeat })
}

/// The map whose placement the texture takes.
fn leading_map(definition: &Definition) -> Option<&Map> {
    definition.diffuse_map.as_ref().or(definition.alpha_map.as_ref())
}

fn mapping_of(map: &Map) -> Affine2 {
    FLIP_V * Affine2::from_translation(map.offset) * Affine2::from_scale(map.scale)
}

fn material_of(definition: &Definition, painted: Painted) -> Material {
    let plain = Material::default();
    let color = match (definition.diffuse, definition.diffuse_map.as_ref().and(painted)) {
        // Maya writes black beside a texture that is meant to replace the colour.
        (None | Some(Vec3::ZERO), Some(_)) => Vec3::ONE,
        (color, _) => color.unwrap_or(plain.base_color.truncate()),
    };
    // Glass has one colour, so the filter takes the place of `Kd`.
    let (color, transmission) = filter_of(definition)
        .map_or((color, 0.0), |filter| (filter / filter.max_element(), filter.max_element()));
    let opacity = opacity_of(definition).unwrap_or(1.0);
    // A Phong exponent n is like a microfacet width of √(2 / (n + 2)), which is roughness squared.
    let from_shininess = definition.shininess.map(|exponent| (2.0 / (exponent + 2.0)).powf(0.25));
    Material {
        base_color: color.extend(opacity).min(Vec4::ONE),
        texture: painted.map(|(texture, _)| texture),
        metallic: definition.metallic.unwrap_or(plain.metallic).min(1.0),
        roughness: definition.roughness.or(from_shininess).unwrap_or(plain.roughness).min(1.0),
        emissive: definition.emissive,
        emissive_texture: None,
        alpha: if opacity < 1.0 {
            AlphaMode::Blend
        } else {
            painted.map_or(AlphaMode::Opaque, |(_, mode)| mode)
        },
        transmission,
        transmission_texture: None,
        double_sided: true,
    }
}

/// What `Tf` lets through, if the material means it.
///
/// Exporters write a grey `Tf` on any material: white on an opaque one, or else its opacity once more. So grey
/// counts only under an illumination model for glass, and white not under model 4, which Maya gives to everything.
fn filter_of(definition: &Definition) -> Option<Vec3> {
    let filter = definition.filter.filter(|filter| filter.max_element().is_normal())?;
    let is_meant = match definition.illumination {
        _ if filter.min_element() < filter.max_element() => true,
        Some(4) => filter != Vec3::ONE,
        model => matches!(model, Some(6 | 7 | 9)),
    };
    is_meant.then_some(filter)
}

/// The opacity, or else the statement that makes it 0.
///
/// Exporters disagree on which way `d` and `Tr` run, and none writes a surface that is not there.
fn opacity_of(definition: &Definition) -> std::result::Result<f32, &'static str> {
    match (definition.opacity, definition.transparency) {
        (Some(0.0), _) => Err("d 0"),
        (Some(opacity), _) => Ok(opacity),
        (None, Some(1.0..)) => Err("Tr 1"),
        (None, share) => Ok(1.0 - share.unwrap_or(0.0)),
    }
}

/// A colour map with no alpha map. Its own alpha may be gloss or padding, and is kept only if it is plainly a mask:
/// some texels are clear, some are solid, and at most a quarter are neither.
fn masked_by_itself(mut color: RgbaImage) -> (AlphaMode, RgbaImage) {
    let [all, showing, solid] = [0, CLEAR, SOLID].map(|alpha| at_least(&color, alpha));
    if showing < all && solid > 0 && 4 * (showing - solid) <= all {
        return (AlphaMode::Mask(0.5), color);
    }
    color.pixels_mut().for_each(|texel| texel[3] = u8::MAX);
    (AlphaMode::Opaque, color)
}

/// The number of texels with at least that `alpha`.
fn at_least(image: &RgbaImage, alpha: u8) -> usize {
    image.pixels().filter(|texel| texel[3] >= alpha).count()
}

/// Gives `color` the opacity of `alpha`: that image's own if it has any, or else its brightness.
fn with_alpha(color: Option<RgbaImage>, alpha: RgbaImage) -> RgbaImage {
    let has_channel = alpha.pixels().any(|texel| texel[3] < u8::MAX);
    let color =
        color.unwrap_or_else(|| RgbaImage::from_pixel(alpha.width(), alpha.height(), Rgba([u8::MAX; 4])));
    let (width, height) = if color.len() > alpha.len() { color.dimensions() } else { alpha.dimensions() };
    let [mut color, alpha] = [color, alpha].map(|image| match image.dimensions() == (width, height) {
        true => image,
        false => resize(&image, width, height, FilterType::Triangle),
    });
    for (texel, mask) in color.pixels_mut().zip(alpha.pixels()) {
        texel[3] = if has_channel { mask[3] } else { mask.to_luma()[0] };
    }
    color
}

/// MTL does not tell cut-outs from glass. In a cut-out, most texels that show at all are nearly opaque.
fn alpha_mode_of(image: &RgbaImage) -> AlphaMode {
    if 2 * at_least(image, SOLID) >= at_least(image, CLEAR) { AlphaMode::Mask(0.5) } else { AlphaMode::Blend }
}
