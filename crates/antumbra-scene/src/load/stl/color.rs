//! The two conventions for a colour in the spare bytes of a binary facet: five bits of sRGB to a channel.

use crate::Texture;

const FLAG: u16 = 1 << 15;

#[derive(Clone, Copy)]
pub(super) enum Convention {
    /// Also SolidView's. Blue is in the low bits, and the flag is set on a facet that has a colour.
    VisCam,
    /// Red is in the low bits, and the flag is set on a facet that takes the colour of the `part`.
    Materialise { part: [u8; 3] },
}

impl Convention {
    /// Materialise's header says `COLOR=`, and may then say `,MATERIAL=`, whose diffuse colour goes before it.
    pub fn of(header: &[u8]) -> Self {
        let after = |key: &[u8]| {
            let start = header.windows(key.len()).position(|window| window == key)?;
            header[start + key.len()..].first_chunk().copied()
        };
        match after(b"COLOR=") {
            Some(color) => Self::Materialise { part: after(b",MATERIAL=").unwrap_or(color) },
            None => Self::VisCam,
        }
    }

    /// A linear colour for each facet, from its `spare` bytes; or none at all, if no facet has one.
    pub fn colors(self, spare: impl Iterator<Item = u16> + Clone) -> impl Iterator<Item = [f32; 4]> {
        // Tools that know no colours keep the header and write zeros, which would be black.
        let is_blank = spare.clone().all(|bits| bits == 0);
        let srgb = move |bits: u16| {
            let [low, green, high] = [0, 5, 10].map(|shift| (((bits >> shift & 31) * 255 + 15) / 31) as u8);
            match self {
                Self::VisCam => (bits & FLAG != 0).then_some([high, green, low]),
                Self::Materialise { part } if is_blank || bits & FLAG != 0 => Some(part),
                Self::Materialise { .. } => Some([low, green, high]),
            }
        };
        let is_colored = spare.clone().any(|bits| srgb(bits).is_some());
        spare.take_while(move |_| is_colored).map(move |bits| {
            let [red, green, blue] = srgb(bits).map_or([1.0; 3], |rgb| rgb.map(Texture::decode));
            [red, green, blue, 1.0]
        })
    }
}
