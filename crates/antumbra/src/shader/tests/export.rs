//! Writes every shader to a folder, for the compilers that `./dev portable` runs.

use std::{fs, path::PathBuf};

use super::{has_automatic_layout, variants};

/// A file is named as `12-maps-cull-cull.wgsl`, or ends in `.auto.wgsl` if its layout is automatic.
#[test]
#[ignore = "writes to the folder that ANTUMBRA_SHADERS names"]
fn every_shader_is_written_to_a_file() {
    let folder = PathBuf::from(std::env::var_os("ANTUMBRA_SHADERS").expect("ANTUMBRA_SHADERS is not set"));
    fs::create_dir_all(&folder).unwrap();
    let variants = variants();
    for (index, (source, (shader, settings))) in variants.iter().enumerate() {
        let mark = if has_automatic_layout(source) { ".auto" } else { "" };
        let name = format!("{index}-{}{mark}.wgsl", shader.root().replace('/', "-"));
        fs::write(folder.join(name), format!("{source}\n// {shader:?}, with {settings:?}\n")).unwrap();
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), variants.len(), "the folder holds other files");
}
