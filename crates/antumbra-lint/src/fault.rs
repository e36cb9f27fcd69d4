//! What is reported.

use std::fmt;

/// A kind of construct that fails somewhere.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    /// A short name, such as `indexed-store`.
    pub name: &'static str,
    /// What goes wrong, and what to write instead.
    pub why: &'static str,
    /// Where that is shown.
    pub source: &'static str,
}

/// One place that breaks a rule. It holds no line number, so it is equal in every variant that shares the code.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fault {
    /// The rule that is broken.
    pub rule: &'static Rule,
    /// The function in which it lies, if it lies in one.
    pub function: Option<String>,
    /// The line of WGSL, or the translator's message.
    pub detail: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rule { name, why, source } = self.rule;
        match &self.function {
            Some(function) => write!(out, "{name} in `{function}`")?,
            None => write!(out, "{name} in the module")?,
        }
        write!(out, ": {why} ({source})\n    {}", self.detail)
    }
}

/// The line of `source` that holds a byte.
pub(crate) fn line_at(source: &str, byte: usize) -> &str {
    let start = source[..byte].rfind('\n').map_or(0, |end| end + 1);
    source[start..].lines().next().unwrap_or_default().trim()
}
