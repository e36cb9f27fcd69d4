//! An OBJ file's statements, gathered into lists of vertices and of polygons.

use std::collections::HashMap;
use std::num::NonZeroU32;

use glam::DVec3;

use super::names::{Label, Name};
use crate::load::budget::{Budget, check_corners, check_range};
use crate::load::error::{Cause, Result, Warnings, bail, quoted};
use crate::load::losses::Losses;
use crate::load::polygons::{Corner, Geometry, Part, Style};
use crate::load::statement::{self, Numbers, Statement};

#[derive(Default)]
pub(super) struct Contents {
    pub geometry: Geometry,
    /// One for each of the geometry's parts.
    pub labels: Vec<Label>,
    pub libraries: Vec<Name>,
}

/// The lists that a corner's three indices refer to, and then the colours.
const LISTS: [&str; 4] = ["vertex", "texture coordinate", "normal", "vertex colour"];
const POSITIONS: usize = 0;
const UVS: usize = 1;
const NORMALS: usize = 2;
const COLORS: usize = 3;

/// The statements that only describe a free-form curve or surface.
const FREE_FORM: [&str; 14] = [
    "vp", "cstype", "deg", "bmat", "step", "parm", "trim", "hole", "scrv", "sp", "end", "con", "ctech",
    "stech",
];

pub(super) fn parse(text: &str, budget: &Budget, warnings: &mut Warnings) -> Result<Contents> {
    let mut parser = Parser::default();
    statement::for_each(text, |statement| parser.read(statement, budget, warnings))?;
    let Parser { mut contents, furthest, mut flaws, mut losses, saw_element, saw_curve, unknown, .. } =
        parser;
    let geometry = &contents.geometry;

    if geometry.positions.is_empty() && furthest[POSITIONS].0 == 0 {
        bail!(
            "it is not glTF, GLB, STL, PLY or an OBJ with vertices; export the scene in one of those formats"
        );
    } else if saw_curve && geometry.parts.is_empty() {
        bail!("it has only free-form curves and surfaces, which are not supported; export polygons");
    } else if saw_curve {
        warnings.add("free-form curves and surfaces are skipped: export them as polygons to cast shadows");
    } else if !saw_element {
        bail!(
            "it has vertices but no faces: it is cut short, or is a point cloud, which must be meshed first"
        );
    }
    // An index may refer ahead, so only now is it known to be past the end.
    for (list, count) in
        [geometry.positions.len(), geometry.uvs.len(), geometry.normals.len()].into_iter().enumerate()
    {
        let (index, line) = furthest[list];
        if index as usize > count {
            let flaw = format!("line {line}: {} {index} is past the end: the file has {count}", LISTS[list]);
            if list == POSITIONS {
                losses.note(Cause::new(flaw));
            } else {
                flaws[list].get_or_insert(flaw);
            }
        }
    }
    if losses.has_flaw() {
        losses.count += contents.geometry.remove_flawed();
        let mut parts = contents.geometry.parts.iter();
        contents.labels.retain(|_| parts.next().is_some_and(|part| !part.is_empty()));
        contents.geometry.parts.retain(|part| !part.is_empty());
    }
    losses.report("", "face", warnings);
    for (what, flaw) in LISTS.into_iter().zip(flaws).filter_map(|(what, flaw)| Some((what, flaw?))) {
        warnings.add(format!("flawed {what}s are skipped, such as on {flaw}"));
    }
    if let Some((keyword, line)) = unknown {
        warnings.add(format!("unsupported statements are skipped, the first being {keyword} on line {line}"));
    }
    Ok(contents)
}

#[derive(Default)]
struct Parser {
    contents: Contents,
    numbers: Numbers,
    label: Label,
    smoothing: Option<NonZeroU32>,
    /// The part for the current label, once a face has needed it.
    part: Option<usize>,
    parts: HashMap<Label, usize>,
    /// For each list that is indexed, the greatest index so far and its line.
    furthest: [(u32, usize); 3],
    /// For each of the [`LISTS`], the first flaw that was forgiven.
    flaws: [Option<String>; 4],
    /// The faces that flawed positions and indices cost.
    losses: Losses,
    saw_element: bool,
    saw_curve: bool,
    unknown: Option<(String, usize)>,
    corners: Vec<Corner>,
}

impl Parser {
    fn read(&mut self, statement: &Statement, budget: &Budget, warnings: &mut Warnings) -> Result<()> {
        match statement.keyword {
            "v" => self.vertex(statement, budget)?,
            "vt" => {
                budget.bytes.spend(1, size_of::<[f32; 2]>())?;
                let uv = self.attribute(UVS, statement);
                self.contents.geometry.uvs.push(uv);
            }
            "vn" => {
                budget.bytes.spend(1, size_of::<[f32; 3]>())?;
                let normal = self.attribute(NORMALS, statement);
                self.contents.geometry.normals.push(normal);
            }
            "f" | "fo" => {
                let read = self.face(statement, budget, warnings);
                self.losses.count += usize::from(self.losses.forgive(read, || statement.place())?.is_none());
            }
            "p" | "l" => {
                self.saw_element = true;
                warnings.points_and_lines();
            }
            "curv" | "curv2" | "surf" => self.saw_curve = true,
            "mtllib" => self.contents.libraries.push(Name::of(statement)),
            "s" => {
                let group = statement.words().next().unwrap_or("off");
                self.smoothing = if group == "on" { Some(NonZeroU32::MIN) } else { group.parse().ok() };
            }
            _ if self.label.follow(statement) => self.part = None,
            other if FREE_FORM.contains(&other) => {}
            other => _ = self.unknown.get_or_insert_with(|| (quoted(other), statement.line)),
        }
        Ok(())
    }

    /// What was read for one of the [`LISTS`], or none if it is flawed.
    fn forgive<T>(&mut self, list: usize, line: usize, read: Result<T>) -> Option<T> {
        read.map_err(|cause| _ = self.flaws[list].get_or_insert_with(|| format!("line {line}: {cause}"))).ok()
    }

    /// A normal or a texture coordinate. A flawed one is zeros, so that those after it keep their indices.
    fn attribute<const N: usize>(&mut self, list: usize, statement: &Statement) -> [f32; N] {
        let read = self.numbers.of(statement).and_then(|(all, _)| check_range(&all, "a value").map(|()| all));
        self.forgive(list, statement.line, read).unwrap_or([0.0; N])
    }

    /// `x y z`, then perhaps a curve weight, which polygons do not use, or a colour.
    fn vertex(&mut self, statement: &Statement, budget: &Budget) -> Result<()> {
        let mut words = statement.words();
        budget.bytes.spend(1, size_of::<[f32; 12]>())?;
        let read = self.numbers.position(statement, &mut words);
        let Some(position) = self.losses.forgive(read, || statement.place())? else {
            self.contents.geometry.positions.push(DVec3::NAN);
            return Ok(());
        };
        let (mut rgba, mut count) = ([0.0; 4], 0);
        let read = rgba.iter_mut().zip(words).try_for_each(|(slot, word)| {
            count += 1;
            self.numbers.parse(word).map(|number| *slot = number as f32)
        });
        let is_sound =
            self.forgive(COLORS, statement.line, read.and(check_range(&rgba, "a value"))).is_some();
        let (Geometry { positions, colors, .. }, [r, g, b, a]) = (&mut self.contents.geometry, rgba);
        if is_sound && count >= 3 {
            colors.resize(positions.len(), None);
            colors.push(Some(([r, g, b], (count == 4).then_some(a))));
        }
        positions.push(position);
        Ok(())
    }

    fn face(&mut self, statement: &Statement, budget: &Budget, warnings: &mut Warnings) -> Result<()> {
        self.saw_element = true;
        self.corners.clear();
        for word in statement.words() {
            check_corners(self.corners.len() + 1)?;
            let mut fields = word.split('/');
            let mut next = |list| self.index(fields.next().unwrap_or(""), list, statement.line);
            let (Some(position), uv, normal) = (next(POSITIONS)?, next(UVS), next(NORMALS)) else {
                bail!("the corner {} names no vertex; indices start at 1", quoted(word));
            };
            let uv = self.forgive(UVS, statement.line, uv).flatten();
            let normal = self.forgive(NORMALS, statement.line, normal).flatten();
            self.corners.push(Corner { position, uv, normal });
        }
        let count = self.corners.len();
        if count < 3 && statement.unterminated {
            return Err(statement.lacks(format_args!("a face needs 3 corners and this has {count}")));
        } else if count < 3 {
            warnings.points_and_lines();
            return Ok(());
        }

        budget.stored_triangles.spend(count - 2, 1)?;
        let part = match self.part {
            Some(part) => part,
            None => self.select_part(budget)?,
        };
        let style = Style { smoothing: self.smoothing, color: None };
        self.contents.geometry.parts[part].add(self.corners.iter().copied(), style);
        Ok(())
    }

    /// An index into one of the [`LISTS`]. A negative one counts back from the list's end so far.
    fn index(&mut self, field: &str, list: usize, line: usize) -> Result<Option<NonZeroU32>> {
        if field.is_empty() {
            return Ok(None);
        }
        let Ok(written) = field.parse::<i32>() else { bail!("{} is not an index", quoted(field)) };
        let Geometry { positions, uvs, normals, .. } = &self.contents.geometry;
        let count = [positions.len(), uvs.len(), normals.len()][list];
        let index = match u32::try_from(written) {
            Ok(index) => index,
            Err(_) if count == 0 && list != POSITIONS => 0,
            Err(_) => match count.checked_sub(written.unsigned_abs() as usize) {
                Some(before) => before as u32 + 1,
                None => bail!("{} {written} is before the start: {count} have been given", LISTS[list]),
            },
        };
        if index > self.furthest[list].0 {
            self.furthest[list] = (index, line);
        }
        Ok(NonZeroU32::new(index))
    }

    fn select_part(&mut self, budget: &Budget) -> Result<usize> {
        let Contents { geometry, labels, .. } = &mut self.contents;
        let part = *self.parts.entry(self.label.clone()).or_insert(labels.len());
        if part == labels.len() {
            budget.instances.spend(1, 1)?;
            labels.push(self.label.clone());
            geometry.parts.push(Part::default());
        }
        Ok(*self.part.insert(part))
    }
}
