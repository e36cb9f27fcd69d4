# shellcheck shell=bash
# The tests on a second driver, on other versions of wgpu, and in a browser.

need_chromium() {
    command -v "${CHROMIUM:-chromium}" >/dev/null || install "Chromium is missing" chromium
}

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
    cargo test --locked --manifest-path versions/Cargo.toml --target-dir "${CARGO_TARGET_DIR:-target}/versions" --test gpu -- "$@"
}

# One test at a time, since each has a whole browser on a software driver.
# shellcheck disable=SC2120 # `./dev browser` passes the names of tests.
browser() {
    need_chromium
    build_page
    cargo test --locked --profile web --package antumbra-web --features serve --test browser -- --test-threads 1 "$@"
}

# The code that `./dev test` does not compile.
lint_web() {
    need_linters
    wasm_cargo clippy --no-deps -- -D warnings
    cargo clippy --locked --profile web --package antumbra-web --features serve --all-targets -- -D warnings
}

portable() {
    swiftshader
    versions
    lint_web
    browser
}
