//! Results and messages. A file is written whole or not at all.

use std::{
    fmt::Display,
    io::{IsTerminal, Write},
    path::Path,
};

use anyhow::{Context, Result, ensure};
use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

use crate::args::WrongCall;

/// Text from a file or a user, with nothing in it that a terminal would obey.
pub fn printable(text: impl Display) -> String {
    text.to_string()
        .chars()
        .map(|letter| if letter.is_control() && letter != '\n' { '\u{fffd}' } else { letter })
        .collect()
}

/// Writes a warning or an error to standard error.
pub fn report(kind: &str, message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {}", printable(message));
}

/// Writes a result to standard output. A reader that stops early, such as `head`, is no failure.
pub fn print(result: impl Display) -> Result<()> {
    print_bytes((printable(result) + "\n").as_bytes())
}

/// Whether an output's `path` is `-`, which means standard output. A terminal is refused, since it shows no picture.
pub fn is_standard_output(path: &Path) -> Result<bool> {
    let is_dash = path.as_os_str() == "-";
    let refusal = || WrongCall("-o - would write a PNG to the terminal; redirect or pipe it".into());
    ensure!(!(is_dash && std::io::stdout().is_terminal()), refusal());
    Ok(is_dash)
}

/// Like [`print()`], for the whole of a file.
pub fn print_bytes(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write the result")
        }
        _ => Ok(()),
    }
}

/// A file that appears at its path only once it is complete. Making it first finds a bad path before long work.
pub struct PendingFile<'a> {
    path: &'a Path,
    draft: tempfile::NamedTempFile,
}

impl<'a> PendingFile<'a> {
    pub fn new(path: &'a Path) -> Result<Self> {
        let replaceable = path.metadata().ok().is_none_or(|existing| existing.is_file());
        ensure!(replaceable, "cannot write {}: it is a folder or a device; name a file", path.display());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "cannot write {}: there is no folder {}", path.display(), folder.display());
        // Unlike a temporary file's usual ones, these permissions are those of any new file.
        let draft = tempfile::Builder::new()
            .prefix(".antumbra")
            .make_in(folder, |draft| std::fs::File::create_new(draft));
        Ok(Self { path, draft: draft.with_context(|| format!("cannot write {}", path.display()))? })
    }

    pub fn finish(mut self, bytes: &[u8]) -> Result<()> {
        let written = self.draft.write_all(bytes).and_then(|()| Ok(self.draft.persist(self.path)?));
        written.map(drop).with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// Bytes in units of 2²⁰.
pub fn mebibytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}

/// A colour PNG of opaque pixels.
pub fn color_png(size: [u32; 2], pixels: &[[u8; 4]]) -> Result<Vec<u8>> {
    let bytes: Vec<u8> = pixels.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
    png(size, &bytes, ExtendedColorType::Rgb8)
}

/// As [`color_png`], with the pixels' opacities.
pub fn clear_png(size: [u32; 2], pixels: &[[u8; 4]]) -> Result<Vec<u8>> {
    png(size, pixels.as_flattened(), ExtendedColorType::Rgba8)
}

/// A linear grey PNG of values from 0 to 1.
pub fn grey_png(size: [u32; 2], values: &[f32]) -> Result<Vec<u8>> {
    png(
        size,
        &values.iter().map(|value| (value * 255.0).round() as u8).collect::<Vec<_>>(),
        ExtendedColorType::L8,
    )
}

/// Opaque pixels of red, green and blue values from 0 to 1, kept linear.
pub fn linear_pixels([red, green, blue]: [&[f32]; 3]) -> Vec<[u8; 4]> {
    let pixel = |index: usize| {
        [red[index], green[index], blue[index], 1.0].map(|value| (value * 255.0).round() as u8)
    };
    (0..red.len()).map(pixel).collect()
}

fn png([width, height]: [u32; 2], bytes: &[u8], color: ExtendedColorType) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    PngEncoder::new(&mut file).write_image(bytes, width, height, color)?;
    Ok(file)
}
