//! The properties of an element that together make a position, a normal or a colour.

use super::header::{Element, Scalar};

/// The properties with these names, if the element has them all.
pub(super) fn find<const N: usize>(element: &Element, names: [&[&str]; N]) -> Option<[usize; N]> {
    let found = names.map(|names| element.number(names));
    found.iter().all(Option::is_some).then(|| found.map(Option::unwrap_or_default))
}

/// The values in these columns, unless one is not finite, which is noted in `flawed`.
pub(super) fn finite<const N: usize>(
    columns: [usize; N],
    values: &[f64],
    flawed: &mut bool,
) -> Option<[f32; N]> {
    let found =
        Some(columns.map(|column| values[column] as f32)).filter(|all| all.iter().all(|it| it.is_finite()));
    *flawed |= found.is_none();
    found
}

/// Red, green and blue.
#[derive(Clone, Copy)]
pub(super) struct Color {
    pub columns: [usize; 3],
    /// The value that stands for full brightness.
    white: f32,
}

impl Color {
    pub fn of(element: &Element) -> Option<Self> {
        let columns = find(
            element,
            [&["red", "diffuse_red", "r"], &["green", "diffuse_green", "g"], &["blue", "diffuse_blue", "b"]],
        )?;
        let white = match element.properties[columns[0]].scalar {
            Scalar::Unsigned(2) => u16::MAX.into(),
            Scalar::Signed(_) | Scalar::Unsigned(_) => u8::MAX.into(),
            Scalar::Float(_) => 1.0,
        };
        Some(Self { columns, white })
    }

    /// As [`finite`], with integers turned into fractions.
    pub fn read(self, values: &[f64], flawed: &mut bool) -> Option<[f32; 3]> {
        finite(self.columns, values, flawed).map(|rgb| rgb.map(|channel| channel / self.white))
    }
}
