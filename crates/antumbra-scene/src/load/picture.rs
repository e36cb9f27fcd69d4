//! Decoding images, within the limits.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use super::budget::Budget;
use super::error::{Cause, Result, Warnings, Within, bail};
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
        Ok(bytes) => match decoder(bytes.as_ref()) {
            Ok(decoder) => {
                admit(&decoder, budget).within(format_args!("texture {name}"))?;
                DynamicImage::from_decoder(decoder).map_err(undecodable)
            }
            Err(cause) => Err(cause),
        },
        Err(cause) => Err(cause),
    };
    let decoded = decoded.map_err(|cause| warnings.add(format!("texture {name} is skipped: {cause}")));
    Ok(decoded.ok().map(DynamicImage::into_rgba8).filter(|image| !image.is_empty()))
}

pub(super) fn texture(image: RgbaImage, wrap: [Wrap; 2]) -> Texture {
    Texture::new(image.dimensions().into(), image.as_chunks().0.to_vec(), wrap)
}

/// Reads the header alone.
fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder> {
    // TGA is the one format with no signature.
    let format = image::guess_format(bytes).unwrap_or(ImageFormat::Tga);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(u64::from(limits::TEXTURE_SIDE).pow(2) * 8);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(undecodable)?;
    // Stray bytes can pass for a TGA header, of any size. A real one needs two bytes for a run of 128 texels.
    let (width, height) = decoder.dimensions();
    if format == ImageFormat::Tga && u64::from(width) * u64::from(height) > 64 * bytes.len() as u64 {
        bail!("{DAMAGED}");
    }
    Ok(decoder)
}

fn admit(decoder: &impl ImageDecoder, budget: &Budget) -> Result<()> {
    let (width, height) = decoder.dimensions();
    if width.max(height) > limits::TEXTURE_SIDE {
        bail!(
            "{width}x{height} passes the limit of {} texels on a side; scale it down",
            limits::TEXTURE_SIDE
        );
    }
    budget.bytes.spend(width as usize * height as usize, 4)
}

fn undecodable(error: ImageError) -> Cause {
    Cause(match error {
        ImageError::Unsupported(_) => {
            "it is not PNG, JPEG, WebP, BMP or TGA; convert it to one of them".into()
        }
        _ => DAMAGED.into(),
    })
}
