//! Parsers of single flags' values.

use std::{fmt::Display, str::FromStr};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glam::{DVec3, Vec2, Vec3};

/// The largest picture that any device takes, and that the ray tracer should be asked for.
const LONGEST_SIDE: u32 = 16_384;
/// A spot's half-angle, unless one is given.
pub const SPOT_DEGREES: f32 = 35.0;

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| {
        format!("a size is WIDTHxHEIGHT, such as 1280x720, with sides from 1 to {LONGEST_SIDE}")
    })
}

/// Numbers between commas, with all the digits of a survey coordinate, and within the range of an `f32`.
fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',')
        .map(|number| number.trim().parse().ok().filter(|&number: &f64| (number as f32).is_finite()))
        .collect()
}

/// A parser of one number from `least` to `most`.
pub fn number(least: f32, most: f32) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| match numbers(text).as_deref() {
        Some(&[number]) if (least..=most).contains(&(number as f32)) => Ok(number as f32),
        Some([_, _, ..]) => {
            Err("it must be one number, with a decimal point and no comma, such as 0.5".into())
        }
        _ if least == f32::MIN => Err("it must be a number".into()),
        _ if most == f32::MAX => Err(format!("it must be a number, at least {least}")),
        _ => Err(format!("it must be a number from {least} to {most}")),
    }
}

pub fn point(text: &str) -> Result<DVec3, String> {
    let coordinates = numbers(text).and_then(|numbers| <[f64; 3]>::try_from(numbers).ok());
    coordinates.map(DVec3::from).ok_or_else(|| "a point is X,Y,Z, with decimal points".into())
}

/// The direction in which the light of a sun at `AZIMUTH,ELEVATION` travels.
pub fn sun(text: &str) -> Result<Vec3, String> {
    match numbers(text).as_deref() {
        Some(&[azimuth, elevation]) if elevation.abs() <= 90.0 => {
            Ok(sun_direction([azimuth as f32, elevation as f32]))
        }
        _ => Err("a sun is AZIMUTH,ELEVATION in degrees, the elevation from -90 to 90".into()),
    }
}

/// From a sun's azimuth and elevation in degrees, the direction in which its light travels.
pub fn sun_direction(angles: [f32; 2]) -> Vec3 {
    let [(east, south), (up, level)] = angles.map(|degrees| degrees.to_radians().sin_cos());
    -Vec3::new(east * level, up, south * level)
}

/// The inverse of [`sun_direction`].
#[cfg(feature = "viewer")]
pub fn sun_angles(direction: Vec3) -> [f32; 2] {
    let Vec3 { x, y, z } = -direction;
    [x.atan2(z).to_degrees(), y.atan2(x.hypot(z)).to_degrees().clamp(-90.0, 90.0)]
}

/// A position, and perhaps a range.
pub fn lamp(text: &str) -> Result<(DVec3, Option<f32>), String> {
    match numbers(text).as_deref() {
        Some(&[x, y, z]) => Ok((DVec3::new(x, y, z), None)),
        Some(&[x, y, z, range]) if range as f32 > 0.0 => Ok((DVec3::new(x, y, z), Some(range as f32))),
        _ => Err("a lamp is X,Y,Z or X,Y,Z,RANGE, with a range above 0".into()),
    }
}

/// A position, a target, and a half-angle in radians.
pub fn spot(text: &str) -> Result<(DVec3, DVec3, f32), String> {
    let parts = match text.split(':').collect::<Vec<_>>()[..] {
        [position, target] => Some((position, target, SPOT_DEGREES)),
        [position, target, angle] => number(0.1, 90.0)(angle).ok().map(|angle| (position, target, angle)),
        _ => None,
    };
    let spot = parts.and_then(|(position, target, angle)| {
        Some((point(position).ok()?, point(target).ok()?, angle.to_radians()))
    });
    spot.filter(|(position, target, _)| (target - position).as_vec3().try_normalize().is_some()).ok_or_else(
        || {
            "a spot is X,Y,Z:X,Y,Z[:DEGREES]: its place, another that it aims at, and a half-angle up to 90"
                .into()
        },
    )
}

/// A position, a target, and a width and a height.
pub fn rect(text: &str) -> Result<(DVec3, DVec3, Vec2), String> {
    let form =
        "a rectangle is X,Y,Z:X,Y,Z:WxH: its middle, another point that it shines toward, and its sides";
    let [position, target, sides] = text.split(':').collect::<Vec<_>>()[..] else { return Err(form.into()) };
    let (Ok(position), Ok(target), Some((width, height))) =
        (point(position), point(target), sides.split_once(['x', 'X', '×']))
    else {
        return Err(form.into());
    };
    if (target - position).as_vec3().try_normalize().is_none() {
        return Err("a rectangle must shine toward a point other than its middle".into());
    }
    match [width, height].map(number(f32::MIN_POSITIVE, f32::MAX)) {
        [Ok(width), Ok(height)] => Ok((position, target, Vec2::new(width, height))),
        _ => Err(format!("a rectangle's sides must be finite and above 0, not {width} and {height}")),
    }
}

/// A number whose range the library checks.
pub fn any_number(text: &str) -> Result<f32, String> {
    text.trim().parse().or_else(|_| number(f32::MIN, f32::MAX)(text))
}

/// One of the library's choices, by name, so that the help lists them.
pub fn choice<T>(all: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Display + FromStr<Err = antumbra::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(T::to_string)).try_map(|name| name.parse::<T>())
}
