//! Decoding images, within the limits.

use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::PathBuf;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use super::budget::Budget;
use super::error::{Cause, Result, Warnings, Within, bail};
use super::files;
use crate::{Texture, Wrap, limits};

const DAMAGED: &str = "the image is damaged or cut short";

/// Decodes the image called `name`. One that is missing or damaged is a warning; one past a limit is an error.
pub(super) fn decode(
    name: &str,
    bytes: Result<impl AsRef<[u8]>>,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Option<RgbaImage>> {
    let decoded = match bytes {
        Ok(bytes) => match decoder(Cursor::new(bytes.as_ref()), bytes.as_ref().len() as u64) {
            Ok(decoder) => {
                admit(name, &decoder, budget)?;
                DynamicImage::from_decoder(decoder).map_err(undecodable)
            }
            Err(cause) => Err(cause),
        },
        Err(cause) => Err(cause),
    };
    let decoded = decoded.map_err(|cause| warnings.add(format!("texture {name} is skipped: {cause}")));
    Ok(decoded.ok().map(DynamicImage::into_rgba8).filter(|image| !image.is_empty()))
}

/// Takes from the `budget` what decoding an image would, by its header. What cannot be read takes nothing.
pub(super) fn count(name: &str, bytes: &[u8], budget: &Budget) -> Result<()> {
    decoder(Cursor::new(bytes), bytes.len() as u64).map_or(Ok(()), |decoder| admit(name, &decoder, budget))
}

/// Like [`count`], for an image in a file that may have been found.
pub(super) fn count_file(name: &str, path: Result<PathBuf>, budget: &Budget) -> Result<()> {
    match path.and_then(|path| files::open(&path)) {
        // The kernel's endless pseudo-files state a length of zero.
        Ok((file, length @ 1..)) => {
            budget.bytes.spend(length as usize, 1)?;
            decoder(BufReader::new(file), length).map_or(Ok(()), |decoder| admit(name, &decoder, budget))
        }
        _ => Ok(()),
    }
}

pub(super) fn texture(image: RgbaImage, wrap: [Wrap; 2]) -> Texture {
    Texture::new(image.dimensions().into(), image.as_chunks().0.to_vec(), wrap)
}

/// Reads the header alone.
fn decoder<'a>(file: impl BufRead + Seek + 'a, length: u64) -> Result<impl ImageDecoder + 'a> {
    // TGA is the one format with no signature.
    let mut reader = ImageReader::with_format(file, ImageFormat::Tga)
        .with_guessed_format()
        .map_err(Cause::new)
        .within(DAMAGED)?;
    let is_tga = reader.format() == Some(ImageFormat::Tga);
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(u64::from(limits::TEXTURE_SIDE).pow(2) * 8);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(undecodable)?;
    // Stray bytes can pass for a TGA header, of any size. A real one needs two bytes for a run of 128 texels.
    let (width, height) = decoder.dimensions();
    if is_tga && u64::from(width) * u64::from(height) > 64 * length {
        bail!("{DAMAGED}");
    }
    Ok(decoder)
}

fn admit(name: &str, decoder: &impl ImageDecoder, budget: &Budget) -> Result<()> {
    let (width, height) = decoder.dimensions();
    if width.max(height) > limits::TEXTURE_SIDE {
        bail!(
            "texture {name}: {width}x{height} passes the limit of {} texels on a side; scale it down",
            limits::TEXTURE_SIDE
        );
    }
    budget.bytes.spend(width as usize * height as usize, 4)
}

fn undecodable(error: ImageError) -> Cause {
    Cause::new(match error {
        ImageError::Unsupported(_) => "it is not PNG, JPEG, WebP, BMP or TGA; convert it to one of them",
        _ => DAMAGED,
    })
}
