//! `antumbra check`: this adapter against ray tracing.

use antumbra_check::{Report, cases};
use anyhow::{Result, ensure};

use crate::{output, progress};

pub fn run() -> Result<()> {
    let (gpu, cases) = (super::gpu()?, cases());
    let mut report = Report::new(&gpu);
    for case in progress::bar("checking", cases.len() as u64).wrap_iter(cases.iter()) {
        report.rows.push(pollster::block_on(case.run(&gpu)));
    }
    conclude(&report)
}

fn conclude(report: &Report) -> Result<()> {
    output::print(report)?;
    ensure!(
        report.failures() == 0,
        "shadows are wrong on this adapter; please put the table in a bug report. WGPU_BACKEND and \
         WGPU_ADAPTER_NAME choose another"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use antumbra_check::Row;

    use super::*;

    #[test]
    fn one_failing_row_fails_the_command() {
        let row = Row { name: "sun".into(), outcome: Err("the device was lost".into()) };
        let report = Report { adapter: "a mock".into(), driver: String::new(), rows: vec![row] };
        assert!(conclude(&report).unwrap_err().to_string().contains("bug report"));
    }
}
