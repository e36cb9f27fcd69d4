//! Tells the shared source which wgpu it is built on.

fn main() {
    println!("cargo::rustc-cfg=wgpu_29");
    println!("cargo::rerun-if-changed=build.rs");
}
