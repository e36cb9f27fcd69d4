//! Translates WGSL files for DXC: `hlsl FOLDER FILE.wgsl...`.
//!
//! Each entry point becomes a file in the folder, unless an earlier one has the same text. For each such file it
//! prints a line with the file's name, the entry point and the profile.

use std::{collections::HashSet, error::Error, fs, path::Path, process::ExitCode};

use antumbra_lint::Hlsl;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let Some((folder, files @ [_, ..])) = arguments.split_first() else {
        eprintln!("usage: hlsl FOLDER FILE.wgsl...");
        return ExitCode::from(2);
    };
    let mut written = HashSet::new();
    for file in files {
        if let Err(error) = translate(Path::new(file), Path::new(folder), &mut written) {
            eprintln!("{file}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn translate(file: &Path, folder: &Path, written: &mut HashSet<Hlsl>) -> Result<(), Box<dyn Error>> {
    let stem = file.file_stem().ok_or("this is not a file")?.display();
    for hlsl in antumbra_lint::hlsl_for_dxc(&fs::read_to_string(file)?)? {
        if !written.contains(&hlsl) {
            let name = format!("{stem}.{}.hlsl", hlsl.entry_point);
            fs::write(folder.join(&name), &hlsl.source)?;
            println!("{name} {} {}", hlsl.entry_point, hlsl.profile);
            written.insert(hlsl);
        }
    }
    Ok(())
}
