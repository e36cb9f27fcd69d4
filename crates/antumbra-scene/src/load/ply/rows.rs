//! The rows of a PLY file's elements, as numbers, from text or from bytes.

use super::header::{Element, Encoding, Scalar, split_line};
use crate::load::error::{Result, bail, quoted, refuse};
use crate::load::statement::Numbers;

const CUT_SHORT: &str = "the PLY is cut short; copy or export it again";

/// A place in the data. Numbers are read as they are asked for, so a row takes no memory however long it is.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    encoding: Encoding,
    rest: &'a [u8],
    /// In text, what is left of the current row's line.
    row: &'a [u8],
    /// In text, the number of the current line.
    line: usize,
    /// The index of the current row in its element.
    index: usize,
    numbers: Numbers,
}

impl<'a> Rows<'a> {
    /// The rows in `data`, which follows a header of that many `lines`.
    pub fn new(encoding: Encoding, data: &'a [u8], lines: usize) -> Self {
        Self { encoding, rest: data, row: &[], line: lines, index: 0, numbers: Numbers::default() }
    }

    /// Calls `read` for each of the element's rows, and adds the row's place to any failure.
    pub fn each(&mut self, element: &Element, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        for index in 0..if element.properties.is_empty() { 0 } else { element.count } {
            (self.row, self.index) = (&[], index);
            while self.encoding == Encoding::Text && self.row.trim_ascii().is_empty() && !self.rest.is_empty()
            {
                (self.row, self.rest) = split_line(self.rest);
                self.line += 1;
            }
            read(self).map_err(|cause| cause.at(self.place(element)))?;
        }
        Ok(())
    }

    /// Like [`each`](Self::each), but a flawed row is passed over: a later pass will say what is wrong.
    pub fn survey(&mut self, element: &Element, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.each(element, |row| read(row).or_else(|cause| if cause.is_fatal { Err(cause) } else { Ok(()) }))
    }

    /// What a message calls the current row of the element.
    pub fn place(&self, element: &Element) -> String {
        match self.encoding {
            Encoding::Text => format!("line {}", self.line),
            _ => format!("{} {}", quoted(&element.name), self.index),
        }
    }

    /// The next number of the row.
    pub fn number(&mut self, scalar: Scalar) -> Result<f64> {
        if self.encoding == Encoding::Text {
            let word = self.word()?;
            return self.numbers.parse(&String::from_utf8_lossy(word));
        }
        let Some((bytes, rest)) = self.rest.split_at_checked(scalar.size()) else { refuse!("{CUT_SHORT}") };
        self.rest = rest;
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match self.encoding {
            Encoding::BigEndian => bytes.iter().fold(0, append),
            _ => bytes.iter().rfold(0, append),
        };
        Ok(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        })
    }

    /// The next number, of an attribute that the mesh can do without: NaN if it is text and no number.
    pub fn attribute(&mut self, scalar: Scalar) -> Result<f64> {
        if self.encoding != Encoding::Text {
            return self.number(scalar);
        }
        let word = self.word()?;
        Ok(self.numbers.parse(&String::from_utf8_lossy(word)).unwrap_or(f64::NAN))
    }

    /// The length of the next property: 1 unless it is a list, whose `length` is of that type.
    pub fn length(&mut self, length: Option<Scalar>) -> Result<usize> {
        match length.map_or(Ok(1.0), |scalar| self.number(scalar))? {
            length if length >= 0.0 && length.fract() == 0.0 => Ok(length as usize),
            length if self.encoding == Encoding::Text => bail!("{length} is not the length of a list"),
            // No line ending says where the next row starts.
            length => refuse!("{length} is not the length of a list"),
        }
    }

    /// Passes over `count` numbers.
    pub fn skip(&mut self, scalar: Scalar, count: usize) -> Result<()> {
        if self.encoding == Encoding::Text {
            return (0..count).try_for_each(|_| self.word().map(drop));
        }
        let Some(rest) = self.rest.get(count.saturating_mul(scalar.size())..) else { refuse!("{CUT_SHORT}") };
        self.rest = rest;
        Ok(())
    }

    fn word(&mut self) -> Result<&'a [u8]> {
        let row = self.row.trim_ascii_start();
        let word;
        (word, self.row) = row.split_at(row.iter().position(u8::is_ascii_whitespace).unwrap_or(row.len()));
        match word {
            [] if self.rest.trim_ascii_start().is_empty() => refuse!("{CUT_SHORT}"),
            [] => bail!("it has fewer numbers than the header declares"),
            _ => Ok(word),
        }
    }
}
