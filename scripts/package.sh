# shellcheck shell=bash
# Packs all that can be published, and builds each from its package alone.

source scripts/common.sh

packages=$target_dir/packages

# Where cargo unpacked a package to verify it, or `package_plugin` did.
unpacked() {
    compgen -G "$packages/package/$1-[0-9]*/"
}

# The arguments are the plug-in's folder and name, and the library that it needs, which no registry may have yet.
# Bevy takes long to check, so one check for wasm32 with WebGPU stands for the native one too.
package_plugin() {
    local folder=$1 name=$2 library=$3 patch
    patch=patch.crates-io.$library.path=\"$(unpacked "$library")\"
    cargo package --allow-dirty --no-verify --manifest-path "$folder/Cargo.toml" --package "$name" \
        --target-dir "$packages" --config "$patch"
    tar -xzf "$packages/package/$name"-[0-9]*.crate -C "$packages/package"
    wasm_cargo check --manifest-path "$(unpacked "$name")/Cargo.toml" --features bevy/webgpu --ignore-rust-version \
        --target-dir "$packages" --config "$patch"
}

package() {
    rm -rf "$packages/package"
    cargo package --locked --allow-dirty --package antumbra --target-dir "$packages"
    cargo package --locked --allow-dirty --manifest-path versions/Cargo.toml --workspace --target-dir "$packages"
    package_plugin plugins/bevy bevy_antumbra antumbra-wgpu29
    package_plugin plugins/bevy-0.20 bevy_antumbra_0_20 antumbra
}
