//! Tells the shared source which wgpu it is built on, and `lib.rs` where that source is.

fn main() {
    println!("cargo::rustc-cfg=wgpu_29");
    // A package holds a copy of what the link leads to. A checkout on Windows may have no links.
    if std::path::Path::new("shared/lib.rs").exists() {
        println!("cargo::rustc-cfg=has_link");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
