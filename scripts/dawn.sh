# shellcheck shell=bash
# Every shader on the Dawn of September 2025, which refuses pipelines that wgpu and newer browsers take.

dawn_dir=${target_dir:?}/dawn

# Copies the validator beside its packages, lints it, and compiles it.
build_dawn_validator() {
    command -v npm >/dev/null || install "Node.js is missing" nodejs npm
    mkdir -p "$dawn_dir"
    cp scripts/dawn/* "$dawn_dir"
    (
        cd "$dawn_dir" || exit
        if ! cmp -s package-lock.json node_modules/installed-lock.json; then
            say "installing npm's webgpu, TypeScript and Biome into $dawn_dir"
            npm ci --include=dev --ignore-scripts --no-audit --no-fund
            cp package-lock.json node_modules/installed-lock.json
        fi
        node_modules/.bin/biome check --error-on-warnings --indent-style=space --indent-width=4 --line-width=110 validate.ts
        node_modules/.bin/tsc
    )
}

check_dawn() {
    build_dawn_validator
    export_shaders "$dawn_dir/wgsl"
    node "$dawn_dir/validate.js" "$dawn_dir"/wgsl/*.wgsl
}
