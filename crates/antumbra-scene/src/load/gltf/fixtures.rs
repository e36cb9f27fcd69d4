//! The lights and cameras that nodes carry.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{Mat4, Vec3};

use super::document::item;
use super::json;
use crate::animation::{place_camera, place_light};
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, bail, quoted};
use crate::{Camera, Lens, Light, LightKind, limits};

/// Each light with its node, in the order of the file's lights. A flawed one is left out.
pub(super) fn lights(
    root: &json::Root,
    visible: &[usize],
    world: impl Fn(usize) -> Result<Mat4>,
    warnings: &mut Warnings,
) -> Vec<(Light, usize)> {
    let index_of = |node: &json::Node| Some(node.extensions.punctual.as_ref()?.whole().map(|it| it.light));
    carried(
        ("light", &root.extensions.punctual.lights),
        root,
        visible,
        index_of,
        warnings,
        |declared, node| light(declared, &root.nodes[node], world(node)?),
    )
}

/// Each camera with its node, in the order of the file's cameras. One that can see nothing is left out.
pub(super) fn cameras(
    root: &json::Root,
    shown: &[usize],
    world: impl Fn(usize) -> Result<Mat4>,
    warnings: &mut Warnings,
) -> Vec<(Camera, usize)> {
    let index_of = |node: &json::Node| Some(node.camera.as_ref()?.whole().copied());
    carried(("camera", &root.cameras), root, shown, index_of, warnings, |declared, node| {
        camera(declared, &root.nodes[node], world(node)?)
    })
}

/// Makes each entry of the `list` that one of the `nodes` carries, and pairs it with that node.
fn carried<D, T>(
    (what, list): (&str, &[json::Part<D>]),
    root: &json::Root,
    nodes: &[usize],
    index_of: impl Fn(&json::Node) -> Option<Result<usize>>,
    warnings: &mut Warnings,
    make: impl Fn(&D, usize) -> Result<T>,
) -> Vec<(T, usize)> {
    let pair = |&node: &usize| {
        Some((warnings.forgive(format_args!("node {node}: its {what}"), index_of(&root.nodes[node])?)?, node))
    };
    let mut pairs: Vec<_> = nodes.iter().filter_map(pair).collect();
    pairs.sort_unstable();
    let read = |(index, node)| {
        let made = item(list, index, what).and_then(json::Part::whole).and_then(|it| make(it, node));
        Some((warnings.forgive(format_args!("{what} {index}"), made)?, node))
    };
    pairs.into_iter().filter_map(read).collect()
}

fn light(declared: &json::Light, node: &json::Node, world_from_node: Mat4) -> Result<Light> {
    let kind = match declared.kind.as_str() {
        "directional" => LightKind::Sun,
        "point" => LightKind::Point,
        "spot" => {
            let outer_angle = declared.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).min(FRAC_PI_2);
            if outer_angle <= 0.0 {
                bail!("its outerConeAngle must be above 0");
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
    check_range(&light.color.extend(light.intensity).to_array(), "its color or intensity")?;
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
    let aspect = match (&declared.perspective, &declared.orthographic) {
        (Some(lens), _) => lens.aspect_ratio,
        (None, lens) => lens.as_ref().and_then(|lens| Some((lens.xmag? / lens.ymag).abs())),
    };
    let mut camera = Camera {
        name: name(&declared.name, node),
        node: node.name.clone(),
        world_from_view: Mat4::IDENTITY,
        lens,
        // Exporters write 0 for "follow the picture".
        aspect: aspect.filter(|aspect| (1e-4..1e4).contains(aspect)),
        near,
        far,
    };
    check_range(camera.clip_from_view(1.0).as_ref(), "an entry of its projection")?;
    if !place_camera(&mut camera, world_from_node) {
        bail!("it has no direction, because its node's scale is zero");
    }
    Ok(camera)
}

fn name(own: &str, node: &json::Node) -> String {
    if own.is_empty() { node.name.clone() } else { own.to_owned() }
}
