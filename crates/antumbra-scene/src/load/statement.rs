//! The syntax that OBJ, MTL and text STL share: a keyword and its arguments, on a line that a backslash may continue.

use std::fmt::Display;

use glam::DVec3;

use super::budget::check_range;
use super::error::{Cause, Result, Within, bail, quoted, refuse};

pub(super) struct Statement<'a> {
    /// The number of the line on which it starts, from 1.
    pub line: usize,
    /// In lower case.
    pub keyword: &'a str,
    /// All that follows the keyword, any comment included.
    rest: &'a str,
    /// Whether the text ends here without a line ending.
    pub unterminated: bool,
}

impl<'a> Statement<'a> {
    pub fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        uncommented(self.rest).split_whitespace()
    }

    /// The arguments as one name, in which a `#` is a comment only after a space.
    pub fn name(&self) -> &'a str {
        let comment =
            self.rest.match_indices('#').find(|&(at, _)| self.rest[..at].ends_with(char::is_whitespace));
        comment.map_or(self.rest, |(at, _)| self.rest[..at].trim_end())
    }

    /// The arguments with any comment, for a `#` that is part of a name, as in 3ds Max's `Material #25`.
    pub fn whole(&self) -> &'a str {
        self.rest
    }

    /// The end of a message about a statement that lacks arguments.
    pub fn cut_short(&self) -> &'static str {
        if self.unterminated { ": the file is cut short" } else { "" }
    }

    /// The cause for missing arguments, which is fatal where the text stops short.
    pub fn lacks(&self, what: impl Display) -> Cause {
        let cause = Cause::new(format_args!("{what}{}", self.cut_short()));
        if self.unterminated { cause.fatal() } else { cause }
    }

    pub fn place(&self) -> String {
        format!("line {}", self.line)
    }
}

/// Calls `visit` with each statement of `text`, and adds the line to any failure.
pub(super) fn for_each(text: &str, mut visit: impl FnMut(&Statement) -> Result<()>) -> Result<()> {
    let (mut remaining, mut lines_read) = (text, 0);
    let (mut joined, mut keyword) = (String::new(), String::new());
    while !remaining.is_empty() {
        let line = lines_read + 1;
        joined.clear();
        let unterminated = loop {
            let end = remaining.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (physical, ending) = remaining.split_at(end.unwrap_or(remaining.len()));
            // Converting a Windows file to Windows line endings doubles its carriage returns.
            remaining = ending
                .strip_prefix("\r\n")
                .or(ending.strip_prefix("\r\r\n"))
                .or(ending.get(1..))
                .unwrap_or("");
            lines_read += 1;
            match continued(physical) {
                Some(start) => joined.extend([start, " "]),
                None => {
                    joined.push_str(physical);
                    break end.is_none();
                }
            }
        };

        // Files joined end to end carry byte-order marks in the middle.
        let content = joined.trim_start_matches('\u{FEFF}').trim();
        let (first, rest) =
            content.split_at(content.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(content.len()));
        if !first.is_empty() {
            first.clone_into(&mut keyword);
            keyword.make_ascii_lowercase();
            let statement = Statement { line, keyword: &keyword, rest: rest.trim_start(), unterminated };
            visit(&statement).within(format_args!("line {line}"))?;
        }
    }
    Ok(())
}

/// The line without the backslash that continues it, if it has one.
///
/// A backslash that ends a name is part of the name: a folder's, or the second byte of a Shift JIS character.
fn continued(line: &str) -> Option<&str> {
    let start = uncommented(line).trim_end().strip_suffix('\\')?;
    let argument = start.rsplit_once([' ', '\t']).map_or("", |(_, last)| last);
    argument.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,/eE".contains(&byte)).then_some(start)
}

fn uncommented(line: &str) -> &str {
    line.bytes().position(|byte| byte == b'#').map_or(line, |at| &line[..at])
}

/// Reads numbers with a decimal point or a decimal comma.
#[derive(Clone, Default)]
pub(super) struct Numbers {
    saw_point: bool,
    /// The first number such as `1,234`, whose comma might set off thousands.
    doubtful: Option<String>,
}

impl Numbers {
    pub fn parse(&mut self, word: &str) -> Result<f64> {
        // C's printf spells NaN in several ways.
        if word.ends_with(')') && word.contains("nan") || word.contains(".#") {
            return Ok(f64::NAN);
        }
        let word = word.strip_suffix(',').unwrap_or(word);
        let number = if let Ok(number) = word.parse() {
            self.saw_point = self.saw_point || word.contains('.');
            number
        } else if let Ok(number) = word.replace(',', ".").replace('\u{2212}', "-").parse() {
            let (whole, fraction) = word.trim_start_matches(['-', '+']).split_once(',').unwrap_or_default();
            if matches!(whole.len(), 1..=3) && !whole.starts_with('0') && fraction.len() == 3 {
                self.doubtful.get_or_insert_with(|| quoted(word));
            }
            number
        } else if word.contains(',') {
            refuse!("{} is not a number; part numbers with spaces, and do not group digits", quoted(word));
        } else {
            bail!("{} is not a number", quoted(word));
        };
        if let (Some(doubtful), true) = (&self.doubtful, self.saw_point) {
            refuse!(
                "{doubtful} is ambiguous in a file with decimal points; use points only, and do not group digits"
            );
        }
        Ok(number)
    }

    /// Up to `N` of the statement's numbers, padded with zeros, and how many there were.
    pub fn of<const N: usize>(&mut self, statement: &Statement) -> Result<([f32; N], usize)> {
        let (mut numbers, mut count) = ([0.0; N], 0);
        for (slot, word) in numbers.iter_mut().zip(statement.words()) {
            *slot = self.parse(word)? as f32;
            count += 1;
        }
        Ok((numbers, count))
    }

    /// The next three `words` of a statement, as a vertex's position.
    pub fn position<'a>(
        &mut self,
        statement: &Statement,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<DVec3> {
        let mut position = DVec3::ZERO;
        for axis in 0..3 {
            let Some(word) = words.next() else {
                return Err(statement.lacks(format_args!("a vertex needs 3 coordinates and this has {axis}")));
            };
            position[axis] = self.parse(word)?;
        }
        check_range(position.as_vec3().as_ref(), "a coordinate").map(|()| position)
    }
}
