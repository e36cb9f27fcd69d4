//! Measures the time and memory that loading takes, on terrains of one and ten million triangles.
//!
//! Each load runs in a process of its own, so that the peak is that load's. Memory is reported on Linux only.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use glam::Vec3;
use serde_json::json;

const RUNS: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(path) = std::env::args_os().nth(1) {
        return measure(path.as_ref());
    }
    let folder = tempfile::tempdir()?;
    for terrain in [Terrain { cells: 707 }, Terrain { cells: 2236 }] {
        let (glb, obj) = (folder.path().join("terrain.glb"), folder.path().join("terrain.obj"));
        terrain.write_glb(BufWriter::new(File::create(&glb)?))?;
        terrain.write_obj(BufWriter::new(File::create(&obj)?))?;
        for path in [&glb, &obj] {
            for _ in 0..RUNS {
                if !Command::new(std::env::current_exe()?).arg(path).status()?.success() {
                    return Err("a load failed".into());
                }
            }
        }
    }
    Ok(())
}

fn measure(path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let start = Instant::now();
    let scene = antumbra_scene::load(path)?;
    let seconds = start.elapsed().as_secs_f64();
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).map_or("unknown", str::trim);
    let (name, bytes) = (path.file_name().unwrap_or_default().display(), fs::metadata(path)?.len());
    println!("{name}: {bytes} bytes, {} triangles, {seconds:.3} s, peak {peak}", scene.triangles());
    Ok(())
}

/// A rolling square grid with normals.
struct Terrain {
    /// Squares on a side, each of two triangles.
    cells: u32,
}

impl Terrain {
    /// Each vertex's position and normal.
    fn vertices(&self) -> impl ExactSizeIterator<Item = [[f32; 3]; 2]> {
        let side = self.cells + 1;
        (0..side * side).map(move |index| {
            let [x, z] = [index % side, index / side].map(|step| 9.0 * step as f32 / side as f32);
            [[x, x.sin() + z.sin(), z], Vec3::new(-x.cos(), 1.0, -z.cos()).normalize().into()]
        })
    }

    fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let (cells, side) = (self.cells, self.cells + 1);
        let corners = (0..cells * cells).map(move |cell| cell / cells * side + cell % cells);
        corners.flat_map(move |a| [[a, a + side, a + 1], [a + 1, a + side, a + side + 1]])
    }

    fn write_obj(&self, mut file: impl Write) -> io::Result<()> {
        for [[x, y, z], [i, j, k]] in self.vertices() {
            writeln!(file, "v {x:.6} {y:.6} {z:.6}\nvn {i:.4} {j:.4} {k:.4}")?;
        }
        for [a, b, c] in self.triangles().map(|triangle| triangle.map(|index| index + 1)) {
            writeln!(file, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
        file.flush()
    }

    fn write_glb(&self, mut file: impl Write) -> io::Result<()> {
        let (vertices, indices) = (self.vertices().len() as u32, 6 * self.cells * self.cells);
        let length = 24 * vertices + 4 * indices;
        let vectors = |offset| {
            json!({
                "bufferView": 0, "byteOffset": offset,
                "componentType": 5126, "type": "VEC3", "count": vertices,
            })
        };
        let document = json!({
            "asset": {"version": "2.0"},
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2}]}],
            "accessors": [
                vectors(0),
                vectors(12),
                {"bufferView": 1, "componentType": 5125, "type": "SCALAR", "count": indices},
            ],
            "bufferViews": [
                {"buffer": 0, "byteLength": 24 * vertices, "byteStride": 24},
                {"buffer": 0, "byteOffset": 24 * vertices, "byteLength": 4 * indices},
            ],
            "buffers": [{"byteLength": length}],
        });
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let (word, text_length) = (u32::to_le_bytes, text.len() as u32);
        let header = [*b"glTF", word(2), word(28 + text_length + length), word(text_length), *b"JSON"];
        file.write_all(&[header.as_flattened(), &text, &word(length), b"BIN\0"].concat())?;
        let numbers = self.vertices().flatten().flatten().map(f32::to_bits);
        numbers.chain(self.triangles().flatten()).try_for_each(|bits| file.write_all(&word(bits)))?;
        file.flush()
    }
}
