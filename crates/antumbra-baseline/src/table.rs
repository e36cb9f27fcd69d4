//! The table of errors, and its text.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
};

const PREAMBLE: &str =
    "# The mean error against ray tracing, in percent. CONTRIBUTING.md says how it is held and recorded.";
const CELL_WIDTH: usize = 11;

/// Errors by test, case and column.
///
/// As text, a line of headings is followed by each test's name, and under that a line for each case. The case's name
/// comes last, so that a long one moves no figure.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Table(BTreeMap<String, BTreeMap<String, Cells>>);

type Cells = BTreeMap<String, f64>;

impl Table {
    pub fn parse(text: &str) -> Self {
        let mut lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let mut columns: Vec<_> = lines.next().unwrap_or_default().split('|').map(str::trim).collect();
        columns.pop();
        let (mut table, mut test) = (Self::default(), "");
        for line in lines {
            let cells: Vec<_> = line.splitn(columns.len() + 1, '|').map(str::trim).collect();
            let Some(case) = cells.get(columns.len()) else {
                test = line;
                continue;
            };
            for (column, cell) in columns.iter().zip(&cells).filter(|(_, cell)| **cell != "-") {
                let error =
                    cell.parse().unwrap_or_else(|_| panic!("the table of errors has the line {line:?}"));
                table.set((test, case), column, error);
            }
        }
        table
    }

    pub fn has_column(&self, column: &str) -> bool {
        self.columns().contains(column)
    }

    pub fn get(&self, (test, case): (&str, &str), column: &str) -> Option<f64> {
        self.0.get(test)?.get(case)?.get(column).copied()
    }

    pub fn set(&mut self, (test, case): (&str, &str), column: &str, error: f64) {
        self.0.entry(test.into()).or_default().entry(case.into()).or_default().insert(column.into(), error);
    }

    /// Empties a test's cells in one column, and drops the rows that then have none.
    pub fn clear(&mut self, test: &str, column: &str) {
        if let Some(cases) = self.0.get_mut(test) {
            cases.retain(|_, cells| {
                cells.remove(column);
                !cells.is_empty()
            });
        }
    }

    fn columns(&self) -> BTreeSet<&str> {
        self.0.values().flat_map(BTreeMap::values).flat_map(Cells::keys).map(String::as_str).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.columns();
        writeln!(out, "{PREAMBLE}\n")?;
        columns.iter().try_for_each(|column| write!(out, "{column:>CELL_WIDTH$} | "))?;
        writeln!(out, "case")?;
        for (test, cases) in &self.0 {
            writeln!(out, "\n{test}")?;
            for (case, cells) in cases {
                for &column in &columns {
                    let cell = cells.get(column).map_or("-".into(), |error| format!("{error:.4}"));
                    write!(out, "{cell:>CELL_WIDTH$} | ")?;
                }
                writeln!(out, "{case}")?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clearing_a_test_leaves_other_drivers_and_tests_and_the_text_reads_back() {
        let mut table = Table::default();
        for (row, column) in
            [(("a", "x | y"), "one"), (("a", "x | y"), "two"), (("a", "z"), "one"), (("b", "z"), "one")]
        {
            table.set(row, column, 0.25);
        }
        table.clear("a", "one");
        let text = table.to_string();
        assert!(
            text.ends_with("\na\n          - |      0.2500 | x | y\n\nb\n     0.2500 |           - | z\n"),
            "{text}"
        );
        assert_eq!(Table::parse(&text), table);
    }
}
