//! Why a picture shows nothing of a scene.

use glam::{DMat4, DVec2, DVec4};

use crate::sides::{project, shows_back};
use crate::stage::corners;
use crate::{AlphaMode, Camera, Instance, Mesh, Scene};

/// The opacity below which a blended surface changes no pixel.
const FAINTEST: f32 = 1.0 / 512.0;
/// The bits of [`outside`] for the near and far planes.
const DEPTH_PLANES: u8 = 0b11_0000;

impl Scene {
    /// Why a picture of `size` pixels shows none of the first `count` instances, if that is certain.
    ///
    /// It stops at the first pixel's worth of triangles in view, so it is quick for a picture that shows something.
    pub fn why_unseen(&self, count: usize, camera: &Camera, size: [u32; 2]) -> Option<&'static str> {
        let size = DVec2::from(size.map(f64::from));
        let clip_from_view = camera.clip_from_view((size.x / size.y) as f32).as_dmat4();
        let clip_from_world = clip_from_view * camera.world_from_view.as_dmat4().inverse();
        let (mut is_clear, mut boxes) = (vec![None; self.meshes.len()], vec![None; self.meshes.len()]);
        let mut sight = Sight { half_size: size / 2.0, ..Sight::default() };
        let (mut any_has_area, mut any_shows) = (false, false);

        for instance in self.instances.iter().take(count).filter(|instance| instance.has_area()) {
            let &Instance { mesh: index, world_from_object, .. } = instance;
            let mesh = &self.meshes[index];
            any_has_area = true;
            if *is_clear[index].get_or_insert_with(|| self.is_clear(mesh)) {
                continue;
            }
            any_shows = true;
            let clip_from_object = clip_from_world * world_from_object.as_dmat4();
            let is_hidden = |clip| self.is_one_sided(mesh) && shows_back(clip, instance.is_mirrored());
            let hull = corners(*boxes[index].get_or_insert_with(|| mesh.bounds()));
            if sight.may_hold(&hull.map(|corner| project(clip_from_object, corner)))
                && sight.sees(mesh, clip_from_object, is_hidden)
            {
                return None;
            }
        }
        Some(match sight {
            _ if count.min(self.instances.len()) == 0 => "the scene has no triangles",
            _ if !any_has_area => "every node has a scale of zero at this moment",
            _ if !any_shows => "every material is fully transparent, or cut away by its alpha",
            Sight { is_in_view: true, .. } => {
                "what is in view covers less than a pixel: it is tiny, far, or seen edge on"
            }
            Sight { is_turned_away: true, .. } => {
                "only the backs of one-sided triangles are in view (--two-sided shows them)"
            }
            Sight { is_clipped: true, .. } => {
                "the model is nearer than the camera's near plane, or past its far plane"
            }
            _ => "the camera looks away from the model",
        })
    }

    /// Whether even the most opaque texel and vertex of a mesh do not show.
    fn is_clear(&self, mesh: &Mesh) -> bool {
        let material = &self.materials[mesh.material];
        let least = match material.alpha {
            AlphaMode::Opaque => return false,
            AlphaMode::Mask(cutoff) => cutoff,
            AlphaMode::Blend => FAINTEST,
        };
        let opacity =
            material.base_color.w * mesh.colors.iter().map(|color| color[3]).reduce(f32::max).unwrap_or(1.0);
        let texels = material.texture.map_or(&[[u8::MAX; 4]][..], |texture| &self.textures[texture].texels);
        texels.iter().all(|texel| opacity * (f32::from(texel[3]) / 255.0) < least)
    }
}

/// What has been found of the triangles so far.
#[derive(Default)]
struct Sight {
    half_size: DVec2,
    /// The area of those in view.
    pixels: f64,
    is_in_view: bool,
    /// Whether any is left out only because it is one-sided, and shows its back.
    is_turned_away: bool,
    /// Whether any is ahead of the camera, and left out only for its depth.
    is_clipped: bool,
}

impl Sight {
    /// Whether some of the hull of these clip-space `points` may be in view.
    fn may_hold(&mut self, points: &[DVec4]) -> bool {
        let shared = points.iter().fold(u8::MAX, |shared, &point| shared & outside(point));
        self.is_clipped |= shared != 0 && shared & !DEPTH_PLANES == 0;
        shared == 0
    }

    /// Adds a mesh's triangles, and says whether a pixel's worth has now been seen.
    fn sees(&mut self, mesh: &Mesh, clip_from_object: DMat4, is_hidden: impl Fn([DVec4; 3]) -> bool) -> bool {
        mesh.triangles.iter().any(|triangle| {
            let clip =
                triangle.map(|corner| project(clip_from_object, mesh.positions[corner as usize].into()));
            if !self.may_hold(&clip) {
                return false;
            } else if is_hidden(clip) {
                self.is_turned_away = true;
                return false;
            }
            let [a, b, c] = clip.map(|point| DVec2::new(point.x, point.y) / point.w * self.half_size);
            self.is_in_view = true;
            self.pixels += (b - a).perp_dot(c - a).abs() / 2.0;
            // One that passes behind the eye has no area to measure.
            self.pixels >= 1.0 || clip.iter().any(|point| point.w <= 0.0)
        })
    }
}

/// A bit for each plane that a clip-space point is outside: the four sides, near, far, and the eye's own.
fn outside(point: DVec4) -> u8 {
    let [x, y, z, w] = point.to_array();
    let planes = [x < -w, x > w, y < -w, y > w, z > w, z < 0.0, w < 0.0];
    planes.iter().rfold(0, |bits, &is_outside| bits << 1 | u8::from(is_outside))
}
