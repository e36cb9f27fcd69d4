//! Holds what a release offers against the list of what has been promised.

use std::{collections::BTreeSet, env, fs, io::Write};

use crate::stored;

/// Holds what is `offered` against the lines of `stored/{list}.txt`. With `ANTUMBRA_PROMISES=add`, what the list lacks
/// is appended to it.
///
/// # Panics
///
/// If the two differ.
#[track_caller]
pub fn hold_promises(list: &str, offered: impl IntoIterator<Item = String>) {
    let path = stored(&format!("{list}.txt"));
    let text = fs::read_to_string(&path).unwrap();
    let offered: BTreeSet<_> = offered.into_iter().collect();
    let [broken, new] = differences(&text, &offered);
    assert!(
        broken.is_empty(),
        "{} promises what is now gone or changed. Bring it back:\n{broken}\nOffered, and not in the list:\n{new}",
        path.display()
    );
    if env::var("ANTUMBRA_PROMISES").as_deref() == Ok("add") {
        fs::File::options().append(true).open(path).unwrap().write_all(new.as_bytes()).unwrap();
        return;
    }
    assert!(
        new.is_empty(),
        "{} lacks these. To promise them for good, run `./dev promise`:\n{new}",
        path.display()
    );
}

/// The lines that are only in the list, and those that are only offered.
fn differences(list: &str, offered: &BTreeSet<String>) -> [String; 2] {
    let lines = list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let promised: BTreeSet<_> = lines.map(String::from).collect();
    [promised.difference(offered), offered.difference(&promised)]
        .map(|lines| lines.flat_map(|line| [line, "\n"]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_line_is_both_broken_and_new() {
        let offered = ["kept", "fn f(u64)", "added"].map(String::from).into();
        let list = "# A comment.\n\nkept\nfn f(u32)\nremoved\n";
        assert_eq!(differences(list, &offered), ["fn f(u32)\nremoved\n", "added\nfn f(u64)\n"]);
    }
}
