//! Material libraries, as they are written. A flaw in one is a warning: shadows need only the geometry.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::names::Name;
use crate::load::budget::{Budget, check_range};
use crate::load::error::{Result, Warnings, bail, quoted};
use crate::load::statement::{self, Numbers, Statement};
use crate::load::{files, text};

/// One `newmtl`.
#[derive(Default)]
pub(super) struct Definition {
    pub diffuse: Option<Vec3>,
    pub emissive: Vec3,
    /// `d`
    pub opacity: Option<f32>,
    /// `Tr`
    pub transparency: Option<f32>,
    /// `Tf`
    pub filter: Option<Vec3>,
    /// `illum`
    pub illumination: Option<u32>,
    /// `Ns`, a Phong exponent.
    pub shininess: Option<f32>,
    pub roughness: Option<f32>,
    pub metallic: Option<f32>,
    pub diffuse_map: Option<Map>,
    pub alpha_map: Option<Map>,
}

/// An image that a material names.
pub(super) struct Map {
    pub file: Name,
    /// The library's folder.
    pub folder: PathBuf,
    pub offset: Vec2,
    pub scale: Vec2,
    pub clamp: bool,
}

/// The materials of all of a file's libraries.
#[derive(Default)]
pub(super) struct Library {
    pub definitions: Vec<Definition>,
    by_whole_name: HashMap<Arc<str>, usize>,
    by_uncommented_name: HashMap<Arc<str>, usize>,
    /// Whether a library could not be read, which explains any material that is missing.
    pub incomplete: bool,
}

impl Library {
    /// Reads the libraries that `mtllib` statements name.
    pub fn read(statements: &[Name], folder: &Path, budget: &Budget, warnings: &mut Warnings) -> Self {
        let (mut library, mut seen) = (Self::default(), HashSet::new());
        for statement in statements {
            let names = match files::find(folder, &statement.whole) {
                Ok(_) => vec![&*statement.whole],
                Err(_) => file_names(&statement.uncommented),
            };
            for name in names.into_iter().filter(|&name| seen.insert(name)) {
                let read =
                    files::find(folder, name).and_then(|path| library.add(&path, name, budget, warnings));
                if let Err(cause) = read {
                    warnings.add(format!("material library {} is skipped: {cause}", quoted(name)));
                    library.incomplete = true;
                }
            }
        }
        library
    }

    /// The index of the definition that `usemtl` means.
    pub fn find(&self, name: &Name) -> Option<usize> {
        self.by_whole_name.get(&name.whole).or(self.by_uncommented_name.get(&name.uncommented)).copied()
    }

    fn add(&mut self, path: &Path, name: &str, budget: &Budget, warnings: &mut Warnings) -> Result<()> {
        let bytes = files::read(path, budget)?;
        let (first, mut numbers, mut flaw) = (self.definitions.len(), Numbers::default(), None);
        statement::for_each(&text::decode(&bytes), |statement| {
            if statement.keyword == "newmtl" {
                budget.bytes.spend(1, size_of::<Definition>())?;
                let Name { whole, uncommented } = Name::of(statement);
                self.by_whole_name.entry(whole).or_insert(self.definitions.len());
                self.by_uncommented_name.entry(uncommented).or_insert(self.definitions.len());
                self.definitions.push(Definition::default());
            } else if let Some(definition) = self.definitions[first..].last_mut()
                && let Err(cause) = definition.read(statement, &mut numbers, files::folder_of(path))
            {
                flaw.get_or_insert_with(|| format!("line {} is skipped: {cause}", statement.line));
            }
            Ok(())
        })?;
        if let Some(flaw) = flaw {
            warnings.add(format!("material library {}: {flaw}", quoted(name)));
        }
        Ok(())
    }
}

/// Parts a list of libraries whose names may hold spaces: each runs up to `.mtl` and a space.
fn file_names(list: &str) -> Vec<&str> {
    let lower_case = list.to_ascii_lowercase();
    let ends = lower_case.match_indices(".mtl").map(|(at, extension)| at + extension.len());
    let ends = ends.filter(|&end| list[end..].starts_with([' ', '\t', '"'])).chain([list.len()]);
    let names = ends.scan(0, |start, end| Some(&list[std::mem::replace(start, end)..end]));
    names.map(|name| name.trim_matches([' ', '\t', '"'])).filter(|name| !name.is_empty()).collect()
}

impl Definition {
    fn read(&mut self, statement: &Statement, numbers: &mut Numbers, folder: &Path) -> Result<()> {
        match statement.keyword {
            "kd" => self.diffuse = Some(color(statement, numbers)?),
            "ke" => self.emissive = color(statement, numbers)?,
            "d" => self.opacity = Some(color(statement, numbers)?.x),
            "tr" => self.transparency = Some(color(statement, numbers)?.x),
            // Its other forms, `spectral` and `xyz`, are all but unused.
            "tf" => self.filter = Some(color(statement, numbers)?.min(Vec3::ONE)),
            "illum" => self.illumination = statement.name().parse().ok(),
            "ns" => self.shininess = Some(color(statement, numbers)?.x),
            "pr" => self.roughness = Some(color(statement, numbers)?.x),
            "pm" => self.metallic = Some(color(statement, numbers)?.x),
            "map_kd" => self.diffuse_map = Map::read(statement, numbers, folder),
            "map_d" => self.alpha_map = Map::read(statement, numbers, folder),
            _ => {}
        }
        Ok(())
    }
}

/// Three numbers, or one for all three. None is below zero.
fn color(statement: &Statement, numbers: &mut Numbers) -> Result<Vec3> {
    let (rgb, count) = numbers.of(statement)?;
    check_range(&rgb, "a value")?;
    match count {
        1 => Ok(Vec3::splat(rgb[0].max(0.0))),
        3 => Ok(Vec3::from(rgb).max(Vec3::ZERO)),
        _ => bail!("it has {count} numbers, not 1 or 3"),
    }
}

impl Map {
    /// Options, then a file's name, which may hold spaces.
    fn read(statement: &Statement, numbers: &mut Numbers, folder: &Path) -> Option<Self> {
        let (mut offset, mut scale, mut clamp) = (Vec2::ZERO, Vec2::ONE, false);
        let mut rest = statement.name();
        loop {
            let (option, mut after) = split_word(rest);
            match option {
                "-o" | "-s" | "-t" | "-mm" => {
                    for lane in 0..3 {
                        let (word, next) = split_word(after);
                        let Some(number) = numbers.parse(word).ok().filter(|_| !next.is_empty()) else {
                            break;
                        };
                        match (option, lane) {
                            ("-o", 0 | 1) => offset[lane] = number as f32,
                            ("-s", 0 | 1) => scale[lane] = number as f32,
                            _ => {}
                        }
                        after = next;
                    }
                    rest = after;
                }
                "-clamp" | "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-colorspace" | "-imfchan"
                | "-texres" | "-type" => {
                    let value;
                    (value, rest) = split_word(after);
                    clamp |= option == "-clamp" && value == "on";
                }
                _ => break,
            }
        }
        let whole = &statement.whole()[statement.name().len() - rest.len()..];
        let file = Name { whole: whole.into(), uncommented: rest.trim_matches('"').into() };
        (!rest.is_empty()).then(|| Self { file, folder: folder.to_owned(), offset, scale, clamp })
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
