//! Cameras, as glTF defines them.

use glam::{Mat4, Vec3, camera::rh};

/// The widest that a lens is opened to fit a picture. At 180°, there is no projection.
const WIDEST: f32 = 179_f32.to_radians();

/// A camera that looks along its own −Z, with +Y up.
#[derive(Clone, Debug, PartialEq)]
pub struct Camera {
    /// The name in the file, which may be empty.
    pub name: String,
    /// The name of the node that carries it, which may be empty.
    pub node: String,
    /// A rotation and a translation, with no scale.
    pub world_from_view: Mat4,
    /// The projection. Its width follows the picture's shape.
    pub lens: Lens,
    /// The width over the height of what its author framed, if the file says. See [`Camera::fitted`].
    pub aspect: Option<f32>,
    /// Distance to the near plane.
    pub near: f32,
    /// Distance to the far plane. Only a perspective camera may have none.
    pub far: Option<f32>,
}

/// How a camera projects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    /// Rays meet at the camera.
    Perspective {
        /// The angle from the picture's bottom to its top, in radians.
        fov_y: f32,
    },
    /// Rays are parallel.
    Orthographic {
        /// Half of the picture's height, in world units.
        half_height: f32,
    },
}

impl Lens {
    /// Half of the picture's height, in world units, at `depth` before the camera.
    pub fn half_height(self, depth: f32) -> f32 {
        match self {
            Self::Perspective { fov_y } => depth * (fov_y / 2.0).tan(),
            Self::Orthographic { half_height } => half_height,
        }
    }
}

impl Camera {
    /// A perspective camera with +Y up and no far plane. `fov_y` is in radians.
    pub fn looking_at(eye: Vec3, target: Vec3, fov_y: f32) -> Self {
        let vertical = (target - eye).normalize().y.abs() > 0.9999;
        let up = if vertical { Vec3::NEG_Z } else { Vec3::Y };
        Self {
            name: String::new(),
            node: String::new(),
            world_from_view: rh::view::look_at_mat4(eye, target, up).inverse(),
            lens: Lens::Perspective { fov_y },
            aspect: None,
            near: eye.distance(target) / 500.0,
            far: None,
        }
    }

    /// The camera for a picture of `aspect` = width / height. If that is narrower than the camera's own, the lens
    /// takes in more from top to bottom, so that nothing is cropped or stretched.
    pub fn fitted(mut self, aspect: f32) -> Self {
        let Some(factor) = self.aspect.map(|own| own / aspect).filter(|&it| it > 1.0 && it.is_finite())
        else {
            return self;
        };
        match &mut self.lens {
            Lens::Perspective { fov_y } => {
                *fov_y = (2.0 * ((*fov_y / 2.0).tan() * factor).atan()).min(WIDEST)
            }
            Lens::Orthographic { half_height } => *half_height *= factor,
        }
        Self { aspect: Some(aspect), ..self }
    }

    /// The projection for a picture of `aspect` = width / height, with depth reversed: 1 is the near plane.
    pub fn clip_from_view(&self, aspect: f32) -> Mat4 {
        use rh::proj::directx::{orthographic, perspective, perspective_infinite_reverse};
        match (self.lens, self.far) {
            (Lens::Perspective { fov_y }, Some(far)) => perspective(fov_y, aspect, far, self.near),
            (Lens::Perspective { fov_y }, None) => perspective_infinite_reverse(fov_y, aspect, self.near),
            (Lens::Orthographic { half_height: y }, far) => {
                let far = far.unwrap_or(self.near + 1e4 * y);
                orthographic(-y * aspect, y * aspect, -y, y, far, self.near)
            }
        }
    }
}
