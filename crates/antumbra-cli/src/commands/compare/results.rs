//! The figures: results.json, the printed table, and the check of `--max-error`.

use std::fmt;

use anyhow::{Result, ensure};
use serde::Serialize;

use super::trials::{Trial, Trials};
use crate::{args::SceneArgs, output::mebibytes, timing::Times};

/// Users' scripts read these keys: add to them, and never rename one.
#[derive(Debug, Serialize)]
pub struct Results {
    pub scene: String,
    pub size: [u32; 2],
    pub light: usize,
    pub adapter: String,
    pub techniques: Vec<Row>,
}

#[derive(Debug, Serialize)]
pub struct Row {
    pub name: String,
    pub flags: String,
    pub error: f64,
    pub leak: f64,
    pub acne: f64,
    /// Only if the scene has glass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color_error: Option<f64>,
    #[serde(flatten)]
    pub times: Times,
    pub shadow_bytes: u64,
}

/// A figure that both tables show.
pub struct Column {
    pub heading: &'static str,
    pub decimals: usize,
    pub of: fn(&Row) -> f64,
}

/// The last is only for a scene with glass.
pub const COLUMNS: [Column; 6] = [
    Column { heading: "error %", decimals: 3, of: |row| row.error },
    Column { heading: "leak %", decimals: 3, of: |row| row.leak },
    Column { heading: "acne %", decimals: 3, of: |row| row.acne },
    Column { heading: "time ms", decimals: 2, of: |row| row.times.shadow_ms },
    Column { heading: "memory MiB", decimals: 1, of: |row| mebibytes(row.shadow_bytes) },
    Column { heading: "colour %", decimals: 3, of: |row| row.color_error.unwrap_or(row.error) },
];

impl Column {
    pub fn text(&self, row: &Row) -> String {
        format!("{:.*}", self.decimals, (self.of)(row))
    }
}

impl Results {
    pub fn new(args: &SceneArgs, trials: &Trials) -> Self {
        let row = |trial: &Trial| Row {
            name: trial.entry.name.clone(),
            flags: trial.entry.technique.flags().to_string(),
            error: trial.measures.error,
            leak: trial.measures.leak,
            acne: trial.measures.acne,
            color_error: trial.colors.as_ref().map(|colors| colors.error),
            times: trial.times,
            shadow_bytes: trial.shadow_bytes,
        };
        Self {
            scene: args.name(),
            size: args.size,
            light: args.light,
            adapter: trials.adapter.clone(),
            techniques: trials.each.iter().map(row).collect(),
        }
    }

    pub fn has_color(&self) -> bool {
        self.techniques.iter().any(|row| row.color_error.is_some())
    }

    pub fn columns(&self) -> &'static [Column] {
        &COLUMNS[..COLUMNS.len() - usize::from(!self.has_color())]
    }

    /// Fails if any technique's error is above `limit`, and names each that is.
    pub fn check(&self, limit: f32) -> Result<()> {
        let over = self.techniques.iter().filter(|row| row.error > f64::from(limit));
        let over: Vec<_> = over.map(|row| format!("{} ({:.3}%)", row.name, row.error)).collect();
        ensure!(over.is_empty(), "the error is above --max-error {limit} for {}", over.join(", "));
        Ok(())
    }
}

impl fmt::Display for Results {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FIRST: &str = "technique";
        let width = self.techniques.iter().map(|row| row.name.chars().count()).fold(FIRST.len(), usize::max);
        let mut line = |name: &str, cell: &dyn Fn(&Column) -> String| {
            write!(out, "{name:width$}")?;
            self.columns().iter().try_for_each(|column| write!(out, "{:>12}", cell(column)))?;
            writeln!(out)
        };
        line(FIRST, &|column| column.heading.to_owned())?;
        self.techniques.iter().try_for_each(|row| line(&row.name, &|column| column.text(row)))?;
        write!(out, "\nTime is what shadows add to a frame, with {}.", self.adapter)
    }
}
