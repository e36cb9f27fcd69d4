# shellcheck shell=bash
# Packs all that can be published, and builds each from its package alone.

source scripts/common.sh

packages=$target_dir/packages

# Unpacks a package into a folder outside any workspace, and prints where.
unpack() {
    tar -xzf "$packages/package/$1"-[0-9]*.crate -C "$2"
    compgen -G "$2/$1-[0-9]*"
}

# The arguments are the folder and the name of the plug-in, and of its library, which no registry may have yet.
# Bevy takes long to check, so one check for wasm32 with WebGPU stands for the native one too.
package_plugin() {
    local folder=$1 name=$2 patch=patch.crates-io.$4.path scratch
    cargo package --locked --allow-dirty --no-verify --manifest-path "$folder/Cargo.toml" --package "$name" \
        --target-dir "$packages" --config "$patch=\"$PWD/$3\""
    scratch=$(mktemp -d)
    wasm_cargo check --manifest-path "$(unpack "$name" "$scratch")/Cargo.toml" --features bevy/webgpu \
        --ignore-rust-version --target-dir "$packages" --config "$patch=\"$(unpack "$4" "$scratch")\""
    rm -r "$scratch"
}

package() {
    rm -rf "$packages/package"
    cargo package --locked --allow-dirty --package antumbra --target-dir "$packages"
    cargo package --locked --allow-dirty --manifest-path versions/Cargo.toml --workspace --target-dir "$packages"
    package_plugin plugins/bevy bevy_antumbra versions/wgpu29 antumbra-wgpu29
    package_plugin plugins/bevy-0.20 bevy_antumbra_0_20 crates/antumbra antumbra
}
