//! The host's camera, as it describes it for one frame.

use glam::Mat4;

use crate::{
    LightId,
    error::{Error, require, within},
    geometry::Bounds,
    matrix::{Matrix, to_mat4},
};

/// The most volumes that one camera can name.
pub(crate) const MAX_VOLUMES: usize = 16;

/// What a view sees in one frame: perspective or orthographic, with or without a far plane, and with any
/// near plane, such as a mirror's.
#[derive(Clone, Copy, Debug)]
pub struct Camera<'a> {
    /// `None` if the projection starts from world space.
    pub(crate) view_from_world: Option<Mat4>,
    pub(crate) projection: Mat4,
    pub(crate) opengl_depth: bool,
    pub(crate) jitter: [f32; 2],
    pub(crate) lights: Option<&'a [LightId]>,
    pub(crate) frame: u32,
    pub(crate) size: [u32; 2],
    pub(crate) origin: [u32; 2],
    pub(crate) depth: Option<&'a wgpu::Texture>,
    pub(crate) reversed_depth: Option<bool>,
    pub(crate) depth_unchanged: bool,
    volumes: &'a [[[f32; 3]; 2]],
    pub(crate) shadow_distance: f32,
    pub(crate) resolve: bool,
    pub(crate) mask: bool,
}

impl<'a> Camera<'a> {
    /// A camera that draws `size` pixels. `clip_from_view` follows wgpu: depth runs from 0 to 1, either way.
    pub fn new(view_from_world: impl Matrix, clip_from_view: impl Matrix, size: [u32; 2]) -> Self {
        Self { view_from_world: Some(to_mat4(view_from_world)), ..Self::combined(clip_from_view, size) }
    }

    /// A camera from the product of its projection and its view. If it is orthographic, and mirrored or
    /// left-handed, also say [`reversed_depth`](Self::reversed_depth).
    pub fn combined(clip_from_world: impl Matrix, size: [u32; 2]) -> Self {
        Self {
            view_from_world: None,
            projection: to_mat4(clip_from_world),
            opengl_depth: false,
            jitter: [0.0; 2],
            lights: None,
            frame: 0,
            size,
            origin: [0; 2],
            depth: None,
            reversed_depth: None,
            depth_unchanged: false,
            volumes: &[],
            shadow_distance: f32::INFINITY,
            resolve: false,
            mask: false,
        }
    }

    /// The camera's depth buffer, to which [`Projection::Auto`](crate::Projection::Auto) fits the maps.
    ///
    /// It needs `TEXTURE_BINDING`, may be multisampled, and must be cleared to the far plane and hold this
    /// frame's depth by the time the encoded work runs.
    #[must_use]
    pub fn depth(self, texture: &'a wgpu::Texture) -> Self {
        Self { depth: Some(texture), ..self }
    }

    /// The pixel of the depth buffer at which this camera's viewport starts. Default: `[0, 0]`.
    #[must_use]
    pub fn viewport_origin(self, origin: [u32; 2]) -> Self {
        Self { origin, ..self }
    }

    /// Whether depth is 1 at the near plane. By default it is read from the projection, which is ambiguous
    /// only for an orthographic camera that looks along +Z: say it for such a camera.
    #[must_use]
    pub fn reversed_depth(self, reversed: bool) -> Self {
        Self { reversed_depth: Some(reversed), ..self }
    }

    /// Says that the projection gives depths from −1 to 1, as OpenGL's do, and that the host's shader brings them
    /// to wgpu's 0 to 1. Default: `false`.
    #[must_use]
    pub fn opengl_depth(self, opengl_depth: bool) -> Self {
        Self { opengl_depth, ..self }
    }

    /// What temporal antialiasing adds to x and y in normalised device coordinates, up to two pixels. Give the
    /// projection without it, so that a still camera keeps its maps. Default: `[0.0, 0.0]`.
    #[must_use]
    pub fn jitter(self, jitter: [f32; 2]) -> Self {
        Self { jitter, ..self }
    }

    /// For a host that averages frames: [`Filter::Exact`](crate::Filter::Exact) takes other rays for each number, so
    /// that the mean converges. Default: 0.
    #[must_use]
    pub fn frame(self, frame: u32) -> Self {
        Self { frame, ..self }
    }

    /// The only lights that cast shadows in this view. The others take no maps, and read as 1. Default: all.
    #[must_use]
    pub fn lights(self, lights: &'a [LightId]) -> Self {
        Self { lights: Some(lights), ..self }
    }

    /// Promises that the depth buffer holds what it held at the view's last frame, but for the jitter, so that the
    /// fit and the resolve can be skipped when nothing else changed. Default: `false`.
    #[must_use]
    pub fn depth_unchanged(self, depth_unchanged: bool) -> Self {
        Self { depth_unchanged, ..self }
    }

    /// Up to 16 world-space boxes, each `[min, max]`, in which shadows are read although the library cannot
    /// see a receiver there: glass or fog that is not in the depth buffer, or a surface that is no caster.
    #[must_use]
    pub fn cover(self, volumes: &'a [[[f32; 3]; 2]]) -> Self {
        Self { volumes, ..self }
    }

    /// The distance ahead of the camera, in world units, at which shadows end. They fade over its last tenth, and no texel
    /// is spent past it. By default there is none.
    #[must_use]
    pub fn shadow_distance(self, shadow_distance: f32) -> Self {
        Self { shadow_distance, ..self }
    }

    /// Whether encoding also works out the shadows of the pixels in the [`depth`](Self::depth) buffer, for the host's
    /// shader to read through [`Shadows::resolved`](crate::Shadows::resolved). Default: `false`.
    #[must_use]
    pub fn resolve(self, resolve: bool) -> Self {
        Self { resolve, ..self }
    }

    /// Whether encoding also writes the screen-space [`mask`](crate::Shadows::mask). It needs the depth
    /// buffer. Default: `false`.
    #[must_use]
    pub fn mask(self, mask: bool) -> Self {
        Self { mask, ..self }
    }

    pub(crate) fn volumes(&self) -> impl Iterator<Item = Bounds> + Clone {
        self.volumes.iter().map(|&[min, max]| Bounds { min: min.into(), max: max.into() })
    }

    /// Checks everything but the matrices, which [`Eye`](crate::geometry::Eye) does.
    pub(crate) fn validate(&self, limits: &wgpu::Limits) -> Result<(), Error> {
        let [width, height] = self.size;
        require(width > 0 && height > 0, format_args!("a camera cannot be {width}x{height} pixels"))?;
        let longest = limits.max_texture_dimension_2d.into();
        within("pixels on a side of the picture", width.max(height).into(), longest)?;
        let [x, y] = self.jitter;
        require(
            x.abs() * width as f32 <= 4.0 && y.abs() * height as f32 <= 4.0,
            format_args!("a jitter of {x}, {y} is over two pixels: give it in normalised device coordinates"),
        )?;
        let distance = self.shadow_distance;
        require(distance > 0.0, format_args!("a shadow distance must be above 0, not {distance}"))?;
        within("volumes to cover", self.volumes.len() as u64, MAX_VOLUMES as u64)?;
        self.volumes().try_for_each(|volume| volume.validate("a volume to cover"))?;
        let Some(depth) = self.depth else {
            return require(
                !self.mask && !self.resolve,
                "the resolve and the mask are made from the depth buffer: give one with `Camera::depth`",
            );
        };
        let format = depth.format();
        require(
            format.has_depth_aspect(),
            format_args!("the depth buffer is {format:?}, which holds no depth"),
        )?;
        let readable = depth.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING);
        require(readable, "the depth buffer needs the usage TEXTURE_BINDING")?;
        let [x, y] = self.origin;
        require(
            x.saturating_add(width) <= depth.width() && y.saturating_add(height) <= depth.height(),
            format_args!(
                "a viewport of {width}x{height} at ({x}, {y}) does not fit the {}x{} depth buffer",
                depth.width(),
                depth.height()
            ),
        )
    }
}
