//! The verdicts, and the table of them.

use std::fmt;

use antumbra_render::Gpu;
use antumbra_trace::Measures;

/// The most leak and acne, in percent of the pixels. They hardly move the mean error, so have their own limits.
const MOST_LEAK: f64 = 0.05;
const MOST_ACNE: f64 = 0.15;

/// How far one picture is from ray tracing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// Its error, leak and acne.
    pub measures: Measures,
    /// The most error that passes, in percent.
    pub most_error: f64,
}

/// What came of one case.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The case's name.
    pub name: String,
    /// Its score, or why there was no picture.
    pub outcome: Result<Score, String>,
}

impl Row {
    /// Whether there was a picture, and it is within every limit.
    pub fn passed(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|Score { measures, most_error }| {
            measures.error <= *most_error && measures.leak <= MOST_LEAK && measures.acne <= MOST_ACNE
        })
    }
}

/// One adapter's rows. It displays as Markdown that also reads well in a terminal.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The adapter's name and back end.
    pub adapter: String,
    /// Its driver's name and version, which a browser does not tell.
    pub driver: String,
    /// The cases run so far.
    pub rows: Vec<Row>,
}

impl Report {
    /// A report with no rows yet.
    pub fn new(gpu: &Gpu) -> Self {
        let info = gpu.device.adapter_info();
        let driver = format!("{} {}", info.driver, info.driver_info).trim().into();
        Self { adapter: gpu.describe(), driver, rows: Vec::new() }
    }

    /// The number of rows that did not pass.
    pub fn failures(&self) -> usize {
        self.rows.iter().filter(|row| !row.passed()).count()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use std::env::consts::{ARCH, OS};
        writeln!(out, "- Antumbra: {} for {}", env!("CARGO_PKG_VERSION"), format!("{ARCH} {OS}").trim())?;
        writeln!(out, "- Adapter: {}", self.adapter)?;
        if !self.driver.is_empty() {
            writeln!(out, "- Driver: {}", self.driver)?;
        }
        let width = self.rows.iter().map(|row| row.name.len()).fold(4, usize::max);
        writeln!(out, "\n| {:width$} | error % | limit % | leak % | acne % | result |", "case")?;
        writeln!(out, "|-{:-<width$}-|--------:|--------:|-------:|-------:|--------|", "")?;
        for row in &self.rows {
            let [error, most, leak, acne] = match row.outcome {
                Ok(Score { measures: Measures { error, leak, acne }, most_error }) => {
                    [error, most_error, leak, acne].map(|percent| format!("{percent:.3}"))
                }
                Err(_) => ["-"; 4].map(String::from),
            };
            let (name, result) = (&row.name, if row.passed() { "ok" } else { "FAILED" });
            writeln!(out, "| {name:width$} | {error:>7} | {most:>7} | {leak:>6} | {acne:>6} | {result:6} |")?;
        }
        // One broken shader stops many cases, so each cause is given once.
        let mut causes = Vec::new();
        for row in &self.rows {
            if let Some(cause) = row.outcome.as_ref().err().filter(|cause| !causes.contains(cause)) {
                writeln!(
                    out,
                    "\nThe first case to meet this was {:?}:\n\n```\n{}\n```",
                    row.name,
                    cause.trim()
                )?;
                causes.push(cause);
            }
        }
        let (passed, count) = (self.rows.len() - self.failures(), self.rows.len());
        write!(out, "\n{passed} of {count} cases passed. Leak may be {MOST_LEAK}%, and acne {MOST_ACNE}%.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_marks_each_failure_and_gives_each_cause_once() {
        let scored =
            |error| Ok(Score { measures: Measures { error, ..Default::default() }, most_error: 1.0 });
        let rows = [
            ("sun", scored(0.5)),
            ("spot", scored(1.5)),
            ("a", Err("lost".into())),
            ("b", Err("lost".into())),
        ];
        let rows = rows.map(|(name, outcome)| Row { name: name.into(), outcome }).into();
        let table = Report { adapter: "a mock".into(), driver: String::new(), rows }.to_string();
        for line in [
            "| sun  |   0.500 |   1.000 |  0.000 |  0.000 | ok     |",
            "| spot |   1.500 |   1.000 |  0.000 |  0.000 | FAILED |",
            "| b    |       - |       - |      - |      - | FAILED |",
            "1 of 4 cases passed",
        ] {
            assert!(table.contains(line), "{table}");
        }
        assert_eq!(table.matches("lost").count(), 1, "{table}");
    }
}
