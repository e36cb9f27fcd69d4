# shellcheck shell=bash
# The Bevy plug-in and the comparison with Bevy. They share a workspace, and so one build of Bevy.

# Runs a cargo command on that workspace. Cargo would otherwise unite features differently for each of its packages.
bevy_cargo() {
    CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-target}/bevy \
        cargo "$1" --locked --manifest-path plugins/bevy/Cargo.toml --workspace "${@:2}"
}

warn_of_bevys_build() {
    say "the first run builds Bevy: up to half an hour on two cores"
}

bevy_checks() {
    cargo fmt --manifest-path plugins/bevy/Cargo.toml --package bevy_antumbra --package antumbra-bevy --check
    bevy_cargo clippy --all-targets -- -D warnings
    RUSTDOCFLAGS="-D warnings" bevy_cargo doc --no-deps --lib
}

# Each test has a process to itself: Mesa 22.3's lavapipe never frees the gigabytes that Bevy's PBR shader costs it.
bevy_test() {
    warn_of_bevys_build
    local names name failed=()
    names=$(bevy_cargo test --release --tests -- --list "$@" | sed -n 's/: test$//p')
    if [[ -z $names ]]; then
        say "no test matches $*"
        exit 1
    fi
    for name in $names; do
        if RUST_LOG=${RUST_LOG:-error} bevy_cargo test --release --tests --quiet -- --exact "$name" |
            sed '/^running\|^test result: ok\|^\.\?$/d'; then
            echo "ok $name"
        else
            failed+=("$name")
        fi
    done
    if [[ ${#failed[@]} -gt 0 ]]; then
        say "failed: ${failed[*]}"
        exit 1
    fi
}

bevy_example() {
    warn_of_bevys_build
    bevy_cargo build --release --example switch
    "${CARGO_TARGET_DIR:-target}/bevy/release/examples/switch"
}

bevy() {
    local scenes=("$@") target=${CARGO_TARGET_DIR:-target}
    [[ $# -gt 0 ]] || scenes=(town garden shapes interior night)
    warn_of_bevys_build
    cargo build --release --locked --package antumbra-cli --no-default-features
    bevy_cargo build --release
    echo '| scene | error %, ours / Bevy | shadow ms | shadow ratio | frame ratio | MiB | plug-in: error % | frame ratio, fresh / still |'
    echo '|---|---|---|---|---|---|---|---|'
    for scene in "${scenes[@]}"; do
        RUST_LOG=error "$target/bevy/release/antumbra-bevy" "$target/release/antumbra" "$scene"
    done
}
