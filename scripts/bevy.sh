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

# The pictures that `./dev test` draws: between them they run every kind of light, and each of the plug-in's shaders.
bevy_pictures=(
    lights::each_kind_of_light_matches_the_tracer_among_others
    lights::a_size_softens_the_shadow
    materials::deferred_shading_matches_the_tracer_under_a_normal_map
    poses::skins_that_share_a_mesh_each_cast_their_own_pose
    switching::shadows_follow_casters_and_switches_under_pipelined_rendering
)

bevy_checks() {
    warn_of_bevys_build
    cargo fmt --manifest-path plugins/bevy/Cargo.toml --package bevy_antumbra --package antumbra-bevy --check
    bevy_cargo clippy --all-targets -- -D warnings
    RUSTDOCFLAGS="-D warnings" bevy_cargo doc --no-deps --lib
    bevy_cargo test --lib
    on_mesa_26 run_bevy_tests "${bevy_pictures[@]}"
}

# shellcheck disable=SC2120 # `./dev bevy-test` passes the names of tests.
bevy_test() {
    warn_of_bevys_build
    local names
    names=$(bevy_cargo test --tests -- --list "$@" | sed -n 's/: test$//p')
    if [[ -z $names ]]; then
        say "no test matches $*"
        exit 1
    fi
    # shellcheck disable=SC2086 # A test's name is one word.
    on_mesa_26 run_bevy_tests $names
}

# Each test has a process to itself: Mesa 22.3's lavapipe never frees the gigabytes that Bevy's PBR shader costs it.
run_bevy_tests() {
    local name output failed=()
    bevy_cargo test --tests --no-run
    for name in "$@"; do
        # Cargo also succeeds when no test has the name.
        if output=$(RUST_LOG=${RUST_LOG:-error} bevy_cargo test --tests --quiet -- --exact "$name" 2>&1) &&
            [[ $output == *' 1 passed;'* ]]; then
            echo "ok $name"
        else
            echo "$output"
            failed+=("$name")
        fi
    done
    if [[ ${#failed[@]} -gt 0 ]]; then
        say "failed, or not found: ${failed[*]}"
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
