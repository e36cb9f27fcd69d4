//! Holds each case's error near to what was last recorded on the same driver.

use std::{collections::BTreeSet, env, fs, io::Write, sync::Mutex, thread};

use crate::{stored, table::Table};

/// An error may be this many times the recorded one.
const MOST_GROWTH: f64 = 1.15;
/// And this much more, in percent: one wrong pixel in a picture of 256×144.
const FLOOR: f64 = 0.003;

/// What `ANTUMBRA_ERRORS` asks for.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Unset: a driver with no column has only the tests' own limits.
    Hold,
    /// `require`: a driver with no column fails.
    Require,
    /// `record`: the driver's column is written.
    Record,
}

/// Holds `error`, in percent, against the row of the running test and `case` in `stored/errors.txt`.
///
/// `driver` is any text with the adapter's name and the driver's version in it.
///
/// # Panics
///
/// If the driver has a column, and the error is over 15% above the one there, or there is none.
#[track_caller]
pub fn hold_error(driver: &str, case: impl std::fmt::Display, error: f64) {
    static SEEN: Mutex<BTreeSet<(String, String)>> = Mutex::new(BTreeSet::new());
    let test = thread::current().name().expect("a test's thread has the test's name").to_owned();
    let case = case.to_string();
    let (is_first_of_test, is_new) = {
        let mut seen = SEEN.lock().unwrap();
        (seen.iter().all(|(other, _)| *other != test), seen.insert((test.clone(), case.clone())))
    };
    assert!(is_new, "{test} has two cases named {case:?}");

    let (mode, path) = (mode(), stored("errors.txt"));
    if mode != Mode::Record {
        let table = Table::parse(&fs::read_to_string(path).unwrap());
        if let Err(fault) = judge(&table, mode, driver, (&test, &case), error) {
            panic!(
                "{test}, {case}: {fault}. If that is meant, run the test with ANTUMBRA_ERRORS=record, and say \
                 why in the commit"
            );
        }
        return;
    }
    let column =
        column_of(driver).unwrap_or_else(|| panic!("only software drivers are recorded, not {driver}"));
    // Tests run side by side, in threads or in processes.
    let mut file = fs::File::options().read(true).append(true).open(path).unwrap();
    file.lock().unwrap();
    let mut table = Table::parse(&std::io::read_to_string(&file).unwrap());
    if is_first_of_test {
        table.clear(&test, &column);
    }
    table.set((&test, &case), &column, error);
    file.set_len(0).unwrap();
    file.write_all(table.to_string().as_bytes()).unwrap();
}

fn mode() -> Mode {
    match env::var("ANTUMBRA_ERRORS").as_deref() {
        Err(_) | Ok("") => Mode::Hold,
        Ok("require") => Mode::Require,
        Ok("record") => Mode::Record,
        Ok(other) => panic!("ANTUMBRA_ERRORS is `record` or `require`, not {other:?}"),
    }
}

/// Only software drivers have a column: they draw the same picture on every machine.
fn column_of(driver: &str) -> Option<String> {
    if driver.contains("SwiftShader") {
        return Some("SwiftShader".into());
    }
    if !driver.contains("llvmpipe") {
        return None;
    }
    let (major_version, _) = driver.split_once("Mesa ")?.1.split_once('.')?;
    Some(format!("lavapipe {major_version}"))
}

fn judge(table: &Table, mode: Mode, driver: &str, row: (&str, &str), error: f64) -> Result<(), String> {
    let Some(column) = column_of(driver).filter(|column| table.has_column(column)) else {
        return match mode {
            Mode::Require => Err(format!("the table of errors has no column for {driver}")),
            _ => Ok(()),
        };
    };
    let recorded = table.get(row, &column).ok_or_else(|| format!("no error is recorded for {column}"))?;
    let most = MOST_GROWTH * recorded + FLOOR;
    if error <= most {
        return Ok(());
    }
    Err(format!(
        "the error on {column} is {error:.4}%, where {recorded:.4}% is recorded and {most:.4}% passes"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAVAPIPE: &str = "llvmpipe (LLVM 15.0.6, 256 bits) Mesa 22.3.6 (LLVM 15.0.6)";

    fn passes(mode: Mode, driver: &str, case: &str, error: f64) -> bool {
        let mut table = Table::default();
        table.set(("test", "sun"), "lavapipe 22", 0.2);
        table.set(("test", "dark"), "lavapipe 22", 0.0);
        table.set(("test", "lamp"), "SwiftShader", 0.2);
        judge(&Table::parse(&table.to_string()), mode, driver, ("test", case), error).is_ok()
    }

    #[test]
    fn an_error_may_fall_or_grow_by_15_percent_and_a_pixel() {
        let on_lavapipe = |case, error| passes(Mode::Hold, LAVAPIPE, case, error);
        assert!(on_lavapipe("sun", 0.0) && on_lavapipe("sun", 0.23) && on_lavapipe("dark", 0.002));
        assert!(!on_lavapipe("sun", 0.24) && !on_lavapipe("sun", f64::NAN) && !on_lavapipe("dark", 0.004));
    }

    #[test]
    fn a_missing_row_or_cell_fails() {
        assert!(!passes(Mode::Hold, LAVAPIPE, "moon", 0.0) && !passes(Mode::Hold, LAVAPIPE, "lamp", 0.0));
        assert!(passes(Mode::Hold, "SwiftShader Device (Subzero)", "lamp", 0.2));
    }

    #[test]
    fn a_driver_with_no_column_passes_unless_one_is_required() {
        for driver in ["AMD Radeon RX 6600 (RADV NAVI23) Mesa 22.3.6", "llvmpipe Mesa 24.0.1"] {
            assert!(passes(Mode::Hold, driver, "sun", 9.0) && !passes(Mode::Require, driver, "sun", 0.0));
        }
    }
}
