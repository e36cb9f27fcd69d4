# shellcheck shell=bash
# Finds a compiler for wasm32, and builds the web page with it.

source scripts/common.sh

wasm_target=wasm32-unknown-unknown
debian_rust=$target_dir/debian-rust

has_wasm_target() {
    compgen -G "$(rustc --print target-libdir --target $wasm_target)/libstd-*.rlib" >/dev/null
}

add_wasm_target() {
    local limit=()
    command -v rustup >/dev/null || return 1
    say "the $wasm_target target is missing, so asking rustup for it"
    # Where its server cannot be reached, rustup hangs.
    ! command -v timeout >/dev/null || limit=(timeout 45)
    ${limit[@]+"${limit[@]}"} rustup target add $wasm_target && has_wasm_target
}

# Debian's newer compiler and the source of its standard library, unpacked so that they replace nothing.
unpack_debian_rust() {
    local draft=$debian_rust.part runtime llvm package
    install "rustup has no $wasm_target target, and Debian's compiler needs libraries" \
        libcurl4 libgit2-1.5 libsqlite3-0 libssh2-1
    runtime=$(dependency_of libstd-rust-web-dev libstd-rust-web-)
    llvm=$(dependency_of "$runtime" libllvm)
    install "it also needs LLVM" "$llvm"
    say "unpacking that compiler into $debian_rust"
    rm -rf "$draft"
    mkdir -p "$draft"
    (cd "$draft" && apt-get download -qq rustc-web cargo-web rust-web-clippy rust-web-src libstd-rust-web-dev "$runtime")
    for package in "$draft"/*.deb; do
        dpkg -x "$package" "$draft"
        rm "$package"
    done
    mv "$draft" "$debian_rust"
}

# The package that the first argument depends on, and whose name starts with the second.
dependency_of() {
    apt-cache depends "$1" | awk -v start="$2" '$1 == "Depends:" && index($2, start) == 1 && !found++ { print $2 }'
}

debian_cargo() {
    local command=$1 linker
    shift
    linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
    PATH=$debian_rust/usr/bin:$PATH RUSTC=$debian_rust/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        LD_LIBRARY_PATH=$debian_rust/usr/lib/$(gcc -print-multiarch):$debian_rust/usr/lib \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker \
        "$debian_rust/usr/bin/cargo" "$command" -Zbuild-std=std,panic_abort "$@"
}

# Runs a cargo command for wasm32. Once Debian's compiler is unpacked, it is the one that is used.
wasm_cargo() {
    local command=$1 cargo=cargo
    shift
    [[ -d $debian_rust ]] || has_wasm_target || add_wasm_target || unpack_debian_rust
    [[ ! -d $debian_rust ]] || cargo=debian_cargo
    $cargo "$command" --target $wasm_target "$@"
}

page_cargo() {
    wasm_cargo "$1" --locked --profile web --package antumbra-web --lib "${@:2}"
}

# Builds the page's module, and names it in ANTUMBRA_WASM.
build_page() {
    page_cargo build
    export ANTUMBRA_WASM=$target_dir/$wasm_target/web/antumbra_web.wasm
}
