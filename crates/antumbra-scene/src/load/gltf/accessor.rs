//! Typed reads of buffer views: interleaved, quantised or sparse.

use std::borrow::Cow;

use super::document::{Document, part};
use super::json;
use crate::limits;
use crate::load::error::{Result, Within, bail, quoted, refuse};

#[derive(Clone, Copy, PartialEq)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn from_code(code: u32) -> Result<Self> {
        Ok(match code {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5124 | 5125 => Self::U32,
            5126 => Self::F32,
            _ => bail!("the component type {code} is unknown"),
        })
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    /// The value that stands for 1 in a normalised accessor.
    fn one(self) -> f32 {
        match self {
            Self::I8 => i8::MAX.into(),
            Self::U8 => u8::MAX.into(),
            Self::I16 => i16::MAX.into(),
            Self::U16 => u16::MAX.into(),
            Self::U32 => u32::MAX as f32,
            Self::F32 => 1.0,
        }
    }

    fn unsigned(self, bytes: &[u8]) -> u32 {
        match self.size() {
            1 => bytes[0].into(),
            2 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            _ => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }

    fn number(self, bytes: &[u8]) -> f32 {
        let bits = self.unsigned(bytes);
        match self {
            Self::I8 => (bits as i8).into(),
            Self::I16 => (bits as i16).into(),
            Self::U8 | Self::U16 | Self::U32 => bits as f32,
            Self::F32 => f32::from_bits(bits),
        }
    }
}

/// `count` elements of `width` components, all known to lie within `bytes`.
pub(super) struct Accessor<'a> {
    pub count: usize,
    pub width: usize,
    bytes: Cow<'a, [u8]>,
    stride: usize,
    component: Component,
    /// The stored value that stands for 1, if the integers are normalised.
    one: Option<f32>,
}

impl<'a> Accessor<'a> {
    pub fn open(document: &'a Document, index: usize) -> Result<Self> {
        let declared = part(&document.root.accessors, index, "accessor")?;
        Self::locate(document, declared).within(format_args!("accessor {index}"))
    }

    /// Wraps numbers that a decompressor has already widened to floats.
    pub fn of_decoded(numbers: Vec<f32>, width: usize, declared: &json::Accessor) -> Result<Self> {
        Ok(Self {
            count: numbers.len().checked_div(width).unwrap_or(0),
            width,
            bytes: numbers.iter().flat_map(|number| number.to_le_bytes()).collect(),
            stride: 4 * width,
            component: Component::F32,
            one: declared.normalized.then_some(Component::from_code(declared.component_type)?.one()),
        })
    }

    fn locate(document: &'a Document, declared: &json::Accessor) -> Result<Self> {
        let (count, component) = (declared.count, Component::from_code(declared.component_type)?);
        let width = match declared.shape.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            "MAT4" => 16,
            other => bail!("the type {} cannot be used here", quoted(other)),
        };
        let size = width * component.size();
        let (bytes, stride) = match declared.buffer_view {
            Some(view) => {
                let stride = part(&document.root.buffer_views, view, "buffer view")?.byte_stride;
                let stride = stride.filter(|&stride| stride > 0).unwrap_or(size);
                if stride < size {
                    bail!("its stride of {stride} bytes is less than an element's {size}");
                }
                (span(document.view(view)?, declared.byte_offset, count, stride, size)?, stride)
            }
            None if count > limits::UNBACKED_ELEMENTS => {
                refuse!("its {count} elements with no data pass the limit of {}", limits::UNBACKED_ELEMENTS)
            }
            // Every element is the same zeros.
            None => (&[0; 64][..], 0),
        };
        let one = (declared.normalized && component != Component::F32).then_some(component.one());
        let dense = Self { count, width, bytes: bytes.into(), stride, component, one };
        match &declared.sparse {
            Some(sparse) => dense.overlaid(document, sparse),
            None => Ok(dense),
        }
    }

    /// A packed copy, with the sparse elements put in their places.
    fn overlaid(self, document: &Document, sparse: &json::Sparse) -> Result<Self> {
        let size = self.width * self.component.size();
        let index = Component::from_code(sparse.indices.component_type)?;
        let packed = |part: &json::SparsePart, size| {
            span(document.view(part.buffer_view)?, part.byte_offset, sparse.count, size, size)
        };
        let (places, values) = (packed(&sparse.indices, index.size())?, packed(&sparse.values, size)?);

        document.budget.bytes.spend(self.count, size)?;
        let mut bytes = Vec::with_capacity(self.count * size);
        for element in 0..self.count {
            bytes.extend_from_slice(&self.bytes[element * self.stride..][..size]);
        }
        for (place, value) in places.chunks_exact(index.size()).zip(values.chunks_exact(size)) {
            let place = index.unsigned(place) as usize;
            if place >= self.count {
                bail!("sparse index {place} is past the end of its {} elements", self.count);
            }
            bytes[place * size..][..size].copy_from_slice(value);
        }
        Ok(Self { bytes: bytes.into(), stride: size, ..self })
    }

    /// Refuses elements of another width.
    pub fn of_width(self, widths: &[usize]) -> Result<Self> {
        if !widths.contains(&self.width) {
            bail!("its elements have {} components, not {}", self.width, widths[0]);
        }
        Ok(self)
    }

    /// Reads integers as fractions even where the file forgot to say so.
    pub fn normalized(self) -> Self {
        Self { one: self.one.or((self.component != Component::F32).then_some(self.component.one())), ..self }
    }

    /// The element at `index`. Components that it lacks are 1, which is a colour's opacity.
    pub fn get<const N: usize>(&self, index: usize) -> [f32; N] {
        let element = &self.bytes[index * self.stride..];
        std::array::from_fn(|lane| {
            if lane >= self.width {
                return 1.0;
            }
            let number = self.component.number(&element[lane * self.component.size()..]);
            self.one.map_or(number, |one| (number / one).max(-1.0))
        })
    }

    pub fn all<const N: usize>(&self) -> impl ExactSizeIterator<Item = [f32; N]> {
        (0..self.count).map(|index| self.get(index))
    }

    /// Reads the elements as indices, by their place.
    pub fn indices(&self) -> Result<impl Fn(usize) -> u32> {
        if self.width != 1 || self.component == Component::F32 {
            bail!("indices must be single integers");
        }
        Ok(|place: usize| self.component.unsigned(&self.bytes[place * self.stride..]))
    }
}

/// The bytes of `count` elements of `size` bytes, `stride` apart.
fn span(view: &[u8], offset: usize, count: usize, stride: usize, size: usize) -> Result<&[u8]> {
    let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
    match view.get(offset..).and_then(|rest| rest.get(..length)) {
        Some(bytes) => Ok(bytes),
        None => bail!("its {count} elements run past the end of a buffer view of {} bytes", view.len()),
    }
}
