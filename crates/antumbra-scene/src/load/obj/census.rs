//! Holds an OBJ file against the limits before it is parsed. It has no header, so its statements are counted.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use super::names::Label;
use crate::limits;
use crate::load::budget::{Budget, check_corners};
use crate::load::error::Result;
use crate::load::statement;

pub(super) fn check(text: &str) -> Result<()> {
    // Each triangle takes a space and a digit. Each part takes two statements, one with one of three first letters.
    if !may_pass(text, limits::STORED_TRIANGLES, 2, |byte| matches!(byte, b' ' | b'\t'))
        && !may_pass(text, limits::INSTANCES, "g\nf 1 2 3\n".len(), |byte| {
            matches!(byte | 0x20, b'o' | b'g' | b'u')
        })
    {
        return Ok(());
    }

    let (budget, hasher, mut labels) = (Budget::default(), RandomState::new(), HashSet::new());
    let (mut label, mut is_new) = (Label::default(), true);
    statement::for_each(text, |statement| {
        if !matches!(statement.keyword, "f" | "fo") {
            is_new |= label.follow(statement);
            return Ok(());
        }
        let corners = statement.words().count();
        check_corners(corners)?;
        if corners >= 3 && std::mem::take(&mut is_new) && labels.insert(hasher.hash_one(&label)) {
            budget.instances.spend(1, 1)?;
        }
        budget.stored_triangles.spend(corners.saturating_sub(2), 1)
    })
}

/// Whether `text` could hold over `limit` things, each of at least that many `bytes`, one of which is a `mark`.
fn may_pass(text: &str, limit: u64, bytes: usize, mark: impl Fn(u8) -> bool) -> bool {
    (text.len() / bytes) as u64 >= limit && text.bytes().filter(|&byte| mark(byte)).count() as u64 >= limit
}
