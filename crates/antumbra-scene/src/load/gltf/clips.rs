//! Animations as clips, and skins.

use glam::Mat4;

use super::accessor::Accessor;
use super::document::{Document, item, part};
use super::json;
use crate::Clip;
use crate::animation::{Interpolation, Joint, Property, Skeleton, Track};
use crate::load::budget::check_range;
use crate::load::error::{Result, Warnings, Within, bail, quoted};

/// A clip for each of the file's animations, so that they keep their indices. A flawed track is left out.
pub(super) fn clips(document: &Document, skeleton: &Skeleton, warnings: &mut Warnings) -> Vec<Clip> {
    let clip = |(index, animation): (usize, &json::Part<json::Animation>)| {
        let Some(animation) = warnings.forgive(format_args!("animation {index}"), animation.whole()) else {
            return Clip::new(String::new(), Vec::new());
        };
        let mut tracks = Vec::new();
        for (number, channel) in animation.channels.iter().enumerate() {
            let read = channel.whole().and_then(|it| track(document, skeleton, animation, it, warnings));
            tracks.extend(
                warnings.forgive(format_args!("animation {index}: channel {number}"), read).flatten(),
            );
        }
        Clip::new(animation.name.clone(), tracks)
    };
    document.root.animations.iter().enumerate().map(clip).collect()
}

fn track(
    document: &Document,
    skeleton: &Skeleton,
    animation: &json::Animation,
    channel: &json::Channel,
    warnings: &mut Warnings,
) -> Result<Option<Track>> {
    let (node, property) = match (channel.target.node, channel.target.path.as_str()) {
        (Some(node), "translation") => (node, Property::Translation),
        (Some(node), "rotation") => (node, Property::Rotation),
        (Some(node), "scale") => (node, Property::Scale),
        (Some(node), "weights") => (node, Property::Weights),
        _ => {
            warnings.add("animation of anything but nodes' transforms and morph weights is skipped");
            return Ok(None);
        }
    };
    let morph_targets = item(&skeleton.nodes, node, "node")?.weights.len();
    let (width, element_width) = match property {
        Property::Translation | Property::Scale => (3, 3),
        Property::Rotation => (4, 4),
        Property::Weights => (morph_targets, 1),
    };
    let keyframes = part(&animation.samplers, channel.sampler, "sampler")?;
    let interpolation = match keyframes.interpolation.as_deref() {
        Some("STEP") => Interpolation::Step,
        Some("LINEAR") | None => Interpolation::Linear,
        Some("CUBICSPLINE") => Interpolation::Cubic,
        Some(other) => bail!("the interpolation {} is unknown", quoted(other)),
    };

    let times = numbers(document, keyframes.input, 1).within("input")?;
    if times.is_empty() || width == 0 {
        return Ok(None);
    } else if !times.is_sorted() {
        bail!("input: its keyframes' times do not increase");
    }
    let values = numbers(document, keyframes.output, element_width).within("output")?;
    let expected = times.len() * width * interpolation.values_per_key();
    if values.len() != expected {
        bail!("output: {} keyframes need {expected} numbers, and there are {}", times.len(), values.len());
    }
    Ok(Some(Track { node, property, interpolation, times, values }))
}

pub(super) fn joints(document: &Document, skin: &json::Skin) -> Result<Vec<Joint>> {
    let matrices = skin.inverse_bind_matrices.map(|index| numbers(document, index, 16)).transpose()?;
    let joint = |(index, &node): (usize, &usize)| {
        item(&document.root.nodes, node, "joint node")?;
        let joint_from_mesh = match &matrices {
            Some(all) => Mat4::from_cols_array(item(all.as_chunks().0, index, "inverse bind matrix")?),
            None => Mat4::IDENTITY,
        };
        Ok(Joint { node, joint_from_mesh })
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

/// Like [`components`], if they are all in range.
fn numbers(document: &Document, index: usize, width: usize) -> Result<Vec<f32>> {
    let numbers = components(document, index, width)?;
    check_range(&numbers, "a value").within(format_args!("accessor {index}"))?;
    Ok(numbers)
}

/// Every component of an accessor whose elements have `width` of them.
pub(super) fn components(document: &Document, index: usize, width: usize) -> Result<Vec<f32>> {
    let accessor =
        Accessor::open(document, index)?.of_width(&[width]).within(format_args!("accessor {index}"))?;
    document.budget.bytes.spend(accessor.count, 4 * width)?;
    Ok(accessor.all::<16>().flat_map(|element| element.into_iter().take(width)).collect())
}
