# shellcheck shell=bash
# The tests on a second driver, on other versions of wgpu, on other shader compilers, and in browsers.

source scripts/browsers.sh
source scripts/shaders.sh
source scripts/dawn.sh
source scripts/dxc.sh

# The GPU tests and `antumbra check`, on the Vulkan driver that Chromium ships.
swiftshader() {
    local manifest=${SWIFTSHADER_ICD:-/usr/lib/chromium/vk_swiftshader_icd.json}
    [[ -f $manifest ]] || need_chromium
    if [[ ! -f $manifest ]]; then
        say "there is no $manifest; set SWIFTSHADER_ICD to the vk_swiftshader_icd.json of your Chromium"
        exit 1
    fi
    # With the adapter named, the check fails on any other driver.
    local -x VK_ICD_FILENAMES=$manifest VK_DRIVER_FILES=$manifest WGPU_BACKEND=vulkan WGPU_ADAPTER_NAME=SwiftShader
    cargo test --locked --workspace --test cli check_passes -- --nocapture
    cargo test --locked --workspace --test gpu --test reference
}

# The library's GPU tests on wgpu 29 and 31. One build serves both, so what they share is compiled once.
# shellcheck disable=SC2120 # `./dev versions` passes the names of tests.
versions() {
    cargo test --locked --manifest-path versions/Cargo.toml --target-dir "$target_dir/versions" --test gpu -- "$@"
}

# The code that `./dev test` does not compile.
lint_web() {
    need_linters
    page_cargo clippy --no-deps -- -D warnings
    cargo clippy --locked --profile web --package antumbra-web --features serve --all-targets -- -D warnings
}

portable() {
    check_dawn
    swiftshader
    versions
    lint_web
    browser
    check_firefox
    check_dxc
}
