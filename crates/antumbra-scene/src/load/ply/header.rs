//! A PLY file's header: its encoding, and the layout of its elements.

use crate::load::error::{Result, Within, bail, quoted};
use crate::load::text;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            other => bail!("the type {} is unknown", quoted(other)),
        })
    }

    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }
}

pub(super) struct Property {
    /// In lower case.
    pub name: String,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

/// A table of `count` rows.
pub(super) struct Element {
    /// In lower case.
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

impl Element {
    /// The index of the single number that has the first of `names` that any has.
    pub fn number(&self, names: &[&str]) -> Option<usize> {
        self.find(names, false)
    }

    /// Likewise, the index of a list.
    pub fn list(&self, names: &[&str]) -> Option<usize> {
        self.find(names, true)
    }

    fn find(&self, names: &[&str], is_list: bool) -> Option<usize> {
        let named =
            |name| self.properties.iter().position(|it| it.name == name && it.length.is_some() == is_list);
        names.iter().copied().find_map(named)
    }
}

#[derive(Default)]
pub(super) struct Header {
    pub encoding: Option<Encoding>,
    pub elements: Vec<Element>,
    /// The images that `comment TextureFile` names.
    pub textures: Vec<String>,
    /// The number of lines, `end_header` included.
    pub lines: usize,
}

impl Header {
    /// The header of `file`, and the data that follows it.
    pub fn parse(file: &[u8]) -> Result<(Self, &[u8])> {
        let (mut header, mut rest, mut first_ending) = (Self::default(), file, None);
        while !rest.is_empty() {
            let (line, after) = split_line(rest);
            let ending = &rest[line.len()..rest.len() - after.len()];
            let bare_return = *first_ending.get_or_insert(ending) == b"\r";
            header.lines += 1;
            if line.trim_ascii().eq_ignore_ascii_case(b"end_header") {
                // Where lines end in a bare carriage return, a line feed here is the first byte of data.
                return Ok((
                    header,
                    if bare_return { &rest[rest.len().min(line.len() + 1)..] } else { after },
                ));
            } else if !ending.is_empty() {
                let number = header.lines;
                header.read(&text::decode(line)).within(format_args!("line {number}"))?;
            }
            rest = after;
        }
        bail!("the PLY is cut short: it has no `end_header`; copy or export it again")
    }

    pub fn element(&self, name: &str) -> Option<&Element> {
        self.elements.iter().find(|element| element.name == name)
    }

    fn read(&mut self, line: &str) -> Result<()> {
        let lower_case = line.to_ascii_lowercase();
        match lower_case.split_whitespace().take(6).collect::<Vec<_>>()[..] {
            ["format", "ascii", ..] => self.encoding = Some(Encoding::Text),
            ["format", "binary_little_endian", ..] => self.encoding = Some(Encoding::LittleEndian),
            ["format", "binary_big_endian", ..] => self.encoding = Some(Encoding::BigEndian),
            ["element", name, count] => {
                let Ok(count) = count.parse() else { bail!("{} is not a count", quoted(count)) };
                self.elements.push(Element { name: name.into(), count, properties: Vec::new() });
            }
            ["property", "list", length, scalar, name, ..] => self.add(name, Some(length), scalar)?,
            ["property", scalar, name, ..] => self.add(name, None, scalar)?,
            ["comment", keyword @ "texturefile", _, ..] => {
                let start = lower_case.find(keyword).unwrap_or(0) + keyword.len();
                self.textures.push(line[start..].trim().trim_matches('"').into());
            }
            ["format" | "element" | "property", ..] => {
                bail!("{} is not valid in a PLY header", quoted(line.trim()))
            }
            // Comments, and the remarks that some tools write with no keyword.
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, name: &str, length: Option<&str>, scalar: &str) -> Result<()> {
        let Some(element) = self.elements.last_mut() else { bail!("a property comes before any element") };
        let (length, scalar) = (length.map(Scalar::named).transpose()?, Scalar::named(scalar)?);
        element.properties.push(Property { name: name.into(), length, scalar });
        Ok(())
    }
}

/// The first line of `bytes`, and what follows its ending.
pub(super) fn split_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    let end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
    let (line, rest) = bytes.split_at(end.unwrap_or(bytes.len()));
    match rest {
        [b'\r', b'\r', b'\n', after @ ..] | [b'\r', b'\n', after @ ..] | [_, after @ ..] | after => {
            (line, after)
        }
    }
}
