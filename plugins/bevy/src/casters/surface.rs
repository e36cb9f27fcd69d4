//! How a `StandardMaterial` blocks light.

use std::marker::PhantomData;

use bevy::{
    asset::UntypedAssetId,
    math::FloatOrd,
    mesh::UvChannel,
    pbr::{ExtendedMaterial, MaterialExtension},
    platform::collections::{HashMap, HashSet},
    prelude::*,
    render::{Extract, RenderApp},
};

/// Lets `ExtendedMaterial<StandardMaterial, E>` cast as its base would: partly if it is blended, and from maps that are
/// kept while nothing moves.
///
/// Bevy hides a material's type from other plug-ins. Without this, Bevy draws such a material into the maps in every
/// frame, unless it is opaque.
pub struct ExtendedMaterialPlugin<E>(PhantomData<fn(E)>);

impl<E> Default for ExtendedMaterialPlugin<E> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<E: MaterialExtension> Plugin for ExtendedMaterialPlugin<E> {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        watch(app, |material: &ExtendedMaterial<StandardMaterial, E>| &material.base);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Surface {
    /// `None` if it is opaque.
    pub alpha: Option<Alpha>,
    pub alpha_mode: AlphaMode,
    pub is_lit: bool,
}

/// It is compared by value, so that materials that differ only in their looks share a mesh of the library's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Alpha {
    /// `None` to blend.
    pub cutoff: Option<FloatOrd>,
    pub opacity: FloatOrd,
    /// The share of red, green and blue that passes where the surface is.
    pub transmission: [FloatOrd; 3],
    pub texture: Option<AlphaTexture>,
    pub reads_vertices: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AlphaTexture {
    pub image: AssetId<Image>,
    pub uses_second_uvs: bool,
    pub uv_transform: [[FloatOrd; 2]; 3],
}

#[derive(Resource, Default)]
pub(crate) struct Surfaces {
    materials: HashMap<UntypedAssetId, Surface>,
    /// Since the casters last looked.
    pub(super) changed: HashSet<UntypedAssetId>,
    /// Whether any material was touched in this frame, even in a way that leaves its surface as it was.
    pub is_touched: bool,
}

impl Surfaces {
    pub(super) fn get(&self, material: UntypedAssetId) -> Option<Surface> {
        self.materials.get(&material).copied()
    }
}

/// Keeps the surfaces of all materials of one type up to date.
pub(super) fn watch<M: Asset>(app: &mut App, base: fn(&M) -> &StandardMaterial) {
    let extract = move |mut surfaces: ResMut<Surfaces>,
                        mut events: Extract<MessageReader<AssetEvent<M>>>,
                        materials: Extract<Res<Assets<M>>>| {
        for event in events.read() {
            let (AssetEvent::Added { id } | AssetEvent::Modified { id } | AssetEvent::Removed { id }) =
                *event
            else {
                continue;
            };
            let Some(surface) = materials.get(id).map(|material| Surface::new(base(material))) else {
                surfaces.materials.remove(&id.untyped());
                surfaces.changed.remove(&id.untyped());
                continue;
            };
            surfaces.is_touched = true;
            if surfaces.materials.insert(id.untyped(), surface).is_some_and(|before| before != surface) {
                surfaces.changed.insert(id.untyped());
            }
        }
    };
    if app.world().contains_resource::<Assets<M>>()
        && let Some(render_app) = app.get_sub_app_mut(RenderApp)
    {
        render_app.init_resource::<Surfaces>().add_systems(ExtractSchedule, extract);
    }
}

impl Surface {
    fn new(material: &StandardMaterial) -> Self {
        let color = material.base_color.to_linear();
        let clearness = material.specular_transmission * (1.0 - material.metallic);
        let transmission = (clearness * color.to_vec3()).max(Vec3::ZERO).min(Vec3::ONE);
        let texture = material.base_color_texture.as_ref().map(|image| AlphaTexture {
            image: image.id(),
            uses_second_uvs: material.base_color_channel == UvChannel::Uv1,
            uv_transform: material.uv_transform.to_cols_array_2d().map(|column| column.map(FloatOrd)),
        });
        let alpha = |cutoff: Option<f32>, opacity| Alpha {
            cutoff: cutoff.map(FloatOrd),
            opacity: FloatOrd(opacity),
            transmission: transmission.to_array().map(FloatOrd),
            texture,
            reads_vertices: true,
        };
        let alpha = match material.alpha_mode {
            AlphaMode::Opaque if transmission == Vec3::ZERO => None,
            AlphaMode::Opaque => Some(Alpha { reads_vertices: false, ..alpha(Some(0.0), 1.0) }),
            AlphaMode::Mask(cutoff) => Some(alpha(Some(cutoff), color.alpha)),
            AlphaMode::AlphaToCoverage => Some(alpha(Some(0.5), color.alpha)),
            AlphaMode::Blend | AlphaMode::Premultiplied | AlphaMode::Add | AlphaMode::Multiply => {
                Some(alpha(None, color.alpha))
            }
        };
        Self { alpha, alpha_mode: material.alpha_mode, is_lit: !material.unlit }
    }
}

impl Alpha {
    /// What is left of it on a mesh: `None` if that blocks all light, and so can be drawn with all such meshes.
    pub fn on_mesh(self, has_opacities: bool) -> Option<Self> {
        let reads_vertices = self.reads_vertices && has_opacities;
        let is_solid = self.texture.is_none()
            && !reads_vertices
            && self.transmission == [FloatOrd(0.0); 3]
            && self.opacity.0 >= self.cutoff.map_or(1.0, |cutoff| cutoff.0);
        (!is_solid).then_some(Self { reads_vertices, ..self })
    }
}
