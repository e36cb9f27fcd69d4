//! A temporary folder of files to load.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use antumbra_scene::{Error, Scene, load};
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        // Some file systems wait for the disk when a file is overwritten.
        _ = fs::remove_file(&path);
        fs::write(&path, bytes).unwrap();
        path
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    pub fn load(&self, bytes: impl AsRef<[u8]>) -> Result<Scene, Error> {
        load(&self.write("scene", bytes))
    }
}

/// The scene in a file that stands alone, and gives no warning.
#[track_caller]
pub fn open(bytes: impl AsRef<[u8]>) -> Scene {
    let scene = Folder::new().load(bytes).unwrap();
    assert_eq!(scene.warnings, [""; 0]);
    scene
}

/// Asserts that loading failed with one line that names the file and holds `cause`.
#[track_caller]
pub fn assert_failed(result: Result<Scene, Error>, cause: &str) {
    let Err(error) = result else { panic!("it loaded, and should fail with: {cause}") };
    let message = error.to_string();
    let said = message.strip_prefix(&format!("{}: ", error.path().display())).unwrap();
    assert!(said.contains(cause) && !said.contains('\n'), "{message}\nshould say: {cause}");
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    assert_failed(Folder::new().load(bytes), cause);
}

/// Asserts that the scene has one warning, and that it holds `words`.
#[track_caller]
pub fn assert_warned(scene: &Scene, words: &str) {
    assert!(matches!(&scene.warnings[..], [only] if only.contains(words)), "{:?}", scene.warnings);
}

/// An image file of one row of texels.
pub fn picture(texels: &[[u8; 4]], format: ImageFormat) -> Vec<u8> {
    let row = DynamicImage::from(RgbaImage::from_fn(texels.len() as u32, 1, |x, _| Rgba(texels[x as usize])));
    let row = if format == ImageFormat::Jpeg { row.to_rgb8().into() } else { row };
    let mut file = Cursor::new(Vec::new());
    row.write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn png(texels: &[[u8; 4]]) -> Vec<u8> {
    picture(texels, ImageFormat::Png)
}
