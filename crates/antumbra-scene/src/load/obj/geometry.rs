//! An OBJ file's statements, gathered into lists of vertices and of polygons.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::sync::Arc;

use super::statement::{self, Numbers, Statement};
use crate::limits;
use crate::load::budget::{Budget, check_range};
use crate::load::error::{Result, Warnings, bail, quoted};

#[derive(Default)]
pub(super) struct Geometry {
    pub positions: Vec<[f32; 3]>,
    /// Colours as written, for the positions up to the last that has one. Opacity is optional.
    pub colors: Vec<Option<([f32; 3], Option<f32>)>>,
    pub uvs: Vec<[f32; 2]>,
    pub normals: Vec<[f32; 3]>,
    pub parts: Vec<Part>,
    pub libraries: Vec<Name>,
}

/// The polygons of one object or group that share a material.
pub(super) struct Part {
    pub group: Arc<str>,
    pub material: Option<Name>,
    pub polygons: Vec<Polygon>,
    /// The corners of each polygon in turn.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy)]
pub(super) struct Polygon {
    pub corners: u32,
    /// Polygons of one smoothing group share normals. None is flat.
    pub smoothing: Option<NonZeroU32>,
}

/// Indices from 1, as in the file. The position's is in range.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub position: NonZeroU32,
    pub uv: Option<NonZeroU32>,
    pub normal: Option<NonZeroU32>,
}

/// A name that may or may not end in a comment.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub whole: Arc<str>,
    pub uncommented: Arc<str>,
}

impl Name {
    pub fn of(statement: &Statement) -> Self {
        Self { whole: statement.whole().into(), uncommented: statement.name().into() }
    }
}

pub(super) fn parse(text: &str, budget: &Budget, warnings: &mut Warnings) -> Result<Geometry> {
    let mut parser = Parser::default();
    statement::for_each(text, |statement| parser.read(statement, budget, warnings))?;
    let Parser { geometry, furthest, saw_element, unknown, .. } = parser;

    if geometry.positions.is_empty() && furthest[0].0 == 0 {
        bail!("it is not glTF, GLB or an OBJ with vertices; export the scene in one of those formats");
    } else if !saw_element {
        bail!("it has vertices but no faces: it is cut short, or is a point cloud");
    }
    // An index may refer ahead, so only now is it known to be past the end.
    let counts = [geometry.positions.len(), geometry.uvs.len(), geometry.normals.len()];
    for ((what, count), (index, line)) in LISTS.into_iter().zip(counts).zip(furthest) {
        if index > 0 && count == 0 && what != LISTS[0] {
            warnings.add(format!("faces refer to {what}s, and the file has none"));
        } else if index as usize > count {
            bail!("line {line}: {what} {index} is past the end: the file has {count}");
        }
    }
    if let Some((keyword, line)) = unknown {
        warnings.add(format!("unsupported statements are skipped, the first being {keyword} on line {line}"));
    }
    Ok(geometry)
}

/// The lists that a corner's three indices refer to.
const LISTS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

#[derive(Default)]
struct Parser {
    geometry: Geometry,
    numbers: Numbers,
    group: Arc<str>,
    material: Option<Name>,
    smoothing: Option<NonZeroU32>,
    /// The part for the current group and material, once a face has needed it.
    part: Option<usize>,
    parts: HashMap<(Arc<str>, Option<Name>), usize>,
    /// For each of the [`LISTS`], the greatest index so far and its line.
    furthest: [(u32, usize); 3],
    saw_element: bool,
    unknown: Option<(String, usize)>,
    corners: Vec<Corner>,
}

impl Parser {
    fn read(&mut self, statement: &Statement, budget: &Budget, warnings: &mut Warnings) -> Result<()> {
        match statement.keyword {
            "v" => self.vertex(statement, budget)?,
            "vt" => {
                budget.bytes.spend(1, size_of::<[f32; 2]>())?;
                self.geometry.uvs.push(self.numbers.of(statement)?.0);
            }
            "vn" => {
                budget.bytes.spend(1, size_of::<[f32; 3]>())?;
                self.geometry.normals.push(self.numbers.of(statement)?.0);
            }
            "f" | "fo" => self.face(statement, budget, warnings)?,
            "p" | "l" => {
                self.saw_element = true;
                warnings.points_and_lines();
            }
            "curv" | "curv2" | "surf" => {
                bail!("free-form curves and surfaces are not supported; export polygons")
            }
            "o" | "g" => (self.group, self.part) = (statement.name().into(), None),
            "usemtl" => (self.material, self.part) = (Some(Name::of(statement)), None),
            "mtllib" => self.geometry.libraries.push(Name::of(statement)),
            "s" => {
                let group = statement.words().next().unwrap_or("off");
                self.smoothing = if group == "on" { Some(NonZeroU32::MIN) } else { group.parse().ok() };
            }
            other => _ = self.unknown.get_or_insert_with(|| (quoted(other), statement.line)),
        }
        Ok(())
    }

    /// `x y z`, then perhaps a curve weight, which polygons do not use, or a colour.
    fn vertex(&mut self, statement: &Statement, budget: &Budget) -> Result<()> {
        let (numbers @ [x, y, z, r, g, b, a], count) = self.numbers.of(statement)?;
        if count < 3 {
            bail!("a vertex needs 3 coordinates and this has {count}{}", cut_short(statement));
        }
        check_range(&numbers, "a coordinate or colour")?;
        budget.bytes.spend(1, size_of::<[f32; 9]>())?;
        let Geometry { positions, colors, .. } = &mut self.geometry;
        if count >= 6 {
            colors.resize(positions.len(), None);
            colors.push(Some(([r, g, b], (count == 7).then_some(a))));
        }
        positions.push([x, y, z]);
        Ok(())
    }

    fn face(&mut self, statement: &Statement, budget: &Budget, warnings: &mut Warnings) -> Result<()> {
        self.saw_element = true;
        self.corners.clear();
        for word in statement.words() {
            if self.corners.len() == limits::POLYGON_CORNERS {
                bail!("a polygon passes the limit of {} corners; triangulate it", limits::POLYGON_CORNERS);
            }
            let mut fields = word.split('/');
            let mut next = |list| self.index(fields.next().unwrap_or(""), list, statement.line);
            let (Some(position), uv, normal) = (next(0)?, next(1)?, next(2)?) else {
                bail!("the corner {} names no vertex; indices start at 1", quoted(word));
            };
            self.corners.push(Corner { position, uv, normal });
        }
        let count = self.corners.len();
        if count < 3 && statement.unterminated {
            bail!("a face needs 3 corners and this has {count}{}", cut_short(statement));
        } else if count < 3 {
            warnings.points_and_lines();
            return Ok(());
        }

        budget.stored_triangles.spend(count - 2, 1)?;
        let part = match self.part {
            Some(part) => part,
            None => self.select_part(budget)?,
        };
        let part = &mut self.geometry.parts[part];
        part.polygons.push(Polygon { corners: count as u32, smoothing: self.smoothing });
        part.corners.extend(&self.corners);
        Ok(())
    }

    /// An index into one of the [`LISTS`]. A negative one counts back from the list's end so far.
    fn index(&mut self, field: &str, list: usize, line: usize) -> Result<Option<NonZeroU32>> {
        if field.is_empty() {
            return Ok(None);
        }
        let Ok(written) = field.parse::<i32>() else { bail!("{} is not an index", quoted(field)) };
        let count =
            [self.geometry.positions.len(), self.geometry.uvs.len(), self.geometry.normals.len()][list];
        let index = match u32::try_from(written) {
            Ok(index) => index,
            Err(_) if count == 0 && list > 0 => 0,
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
        let (group, material, parts) = (self.group.clone(), self.material.clone(), &mut self.geometry.parts);
        let part = *self.parts.entry((group.clone(), material.clone())).or_insert(parts.len());
        if part == parts.len() {
            budget.instances.spend(1, 1)?;
            parts.push(Part { group, material, polygons: Vec::new(), corners: Vec::new() });
        }
        Ok(*self.part.insert(part))
    }
}

fn cut_short(statement: &Statement) -> &'static str {
    if statement.unterminated { ": the file is cut short" } else { "" }
}
