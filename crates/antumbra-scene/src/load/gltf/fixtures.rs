//! The lights and cameras that nodes carry.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{Mat4, Vec3};

use super::document::item;
use super::json;
use crate::animation::{place_camera, place_light};
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, Within, bail, quoted};
use crate::{Camera, Lens, Light, LightKind, limits};

/// Each light with its node, in the order of the file's lights.
pub(super) fn lights(root: &json::Root, shown: &[usize], world: &[Mat4]) -> Result<Vec<(Light, usize)>> {
    let read = |(index, node): (usize, usize)| {
        let declared = item(&root.extensions.punctual.lights, index, "light")?;
        let light = light(declared, &root.nodes[node], world[node]).within(format_args!("light {index}"))?;
        Ok((light, node))
    };
    carried(root, shown, |node| node.extensions.punctual.as_ref().map(|it| it.light)).map(read).collect()
}

/// Each camera with its node, in the order of the file's cameras. One that can see nothing is left out.
pub(super) fn cameras(
    root: &json::Root,
    shown: &[usize],
    world: &[Mat4],
    warnings: &mut Warnings,
) -> Result<Vec<(Camera, usize)>> {
    let mut cameras = Vec::new();
    for (index, node) in carried(root, shown, |node| node.camera) {
        match camera(item(&root.cameras, index, "camera")?, &root.nodes[node], world[node]) {
            Ok(camera) => cameras.push((camera, node)),
            Err(cause) => warnings.add(format!("camera {index} is skipped: {cause}")),
        }
    }
    Ok(cameras)
}

/// The index that each node carries, with the node, sorted.
fn carried(
    root: &json::Root,
    shown: &[usize],
    index_of: impl Fn(&json::Node) -> Option<usize>,
) -> impl Iterator<Item = (usize, usize)> {
    let mut pairs: Vec<_> =
        shown.iter().filter_map(|&node| Some((index_of(&root.nodes[node])?, node))).collect();
    pairs.sort_unstable();
    pairs.into_iter()
}

fn light(declared: &json::Light, node: &json::Node, world_from_node: Mat4) -> Result<Light> {
    let kind = match declared.kind.as_str() {
        "directional" => LightKind::Sun,
        "point" => LightKind::Point,
        "spot" => {
            let outer_angle = declared.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).min(FRAC_PI_2);
            if outer_angle <= 0.0 {
                bail!("its outer cone angle must be above 0");
            }
            LightKind::Spot {
                inner_angle: declared.spot.inner_cone_angle.clamp(0.0, outer_angle),
                outer_angle,
            }
        }
        other => bail!("the type {} is unknown", quoted(other)),
    };
    let mut light = Light {
        name: name(&declared.name, node),
        kind,
        position: Vec3::ZERO,
        direction: Vec3::NEG_Z,
        color: declared.color.map_or(Vec3::ONE, Vec3::from).max(Vec3::ZERO),
        intensity: declared.intensity.unwrap_or(1.0).max(0.0),
        range: declared.range.filter(|&range| range > 0.0 && range.is_finite() && kind != LightKind::Sun),
        size: 0.0,
    };
    check_range(&light.color.extend(light.intensity).to_array(), "its brightness")?;
    if !place_light(&mut light, world_from_node) && kind != LightKind::Point {
        bail!("it has no direction, because its node's scale is zero");
    }
    Ok(light)
}

fn camera(declared: &json::Camera, node: &json::Node, world_from_node: Mat4) -> Result<Camera> {
    let (lens, near, far) = match (&declared.perspective, &declared.orthographic) {
        (Some(lens), _) if !(lens.yfov > 0.0 && lens.yfov < PI) => bail!("its yfov is not between 0 and π"),
        (Some(lens), _) if lens.znear <= 0.0 => bail!("its znear is not above 0"),
        (Some(lens), _) => (Lens::Perspective { fov_y: lens.yfov }, lens.znear, lens.zfar),
        (_, Some(lens)) if lens.ymag == 0.0 || !limits::in_range(&[lens.ymag]) => {
            bail!("its ymag is 0 or out of range")
        }
        (_, Some(lens)) => (Lens::Orthographic { half_height: lens.ymag.abs() }, lens.znear, Some(lens.zfar)),
        (None, None) => bail!("it has no projection"),
    };
    if far.is_some_and(|far| far <= near) {
        bail!("its zfar is not beyond its znear");
    }
    check_range(&[near], "its znear")?;
    // Exporters write the largest float for "no far plane".
    let far = match lens {
        Lens::Perspective { .. } => far.filter(|&far| far <= limits::MAGNITUDE),
        Lens::Orthographic { .. } => far.map(|far| far.min(2.0 * limits::MAGNITUDE)),
    };
    let mut camera =
        Camera { name: name(&declared.name, node), world_from_view: Mat4::IDENTITY, lens, near, far };
    check_range(camera.clip_from_view(1.0).as_ref(), "an entry of its projection")?;
    if !place_camera(&mut camera, world_from_node) {
        bail!("it has no direction, because its node's scale is zero");
    }
    Ok(camera)
}

fn name(own: &str, node: &json::Node) -> String {
    if own.is_empty() { node.name.clone() } else { own.to_owned() }
}
