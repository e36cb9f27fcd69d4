# shellcheck shell=bash
# The Bevy plug-in on each version of Bevy, and the comparison, which shares 0.19's workspace and so its build of Bevy.

source scripts/common.sh

read -ra bevy_versions <<<"${BEVY_VERSIONS:-0.19 0.20}"
bevy_version=0.19

# Runs a cargo command on the workspace of `bevy_version`. With one package, cargo would unite features differently.
bevy_cargo() {
    local folder=bevy flags=(--locked --workspace)
    if [[ $bevy_version != 0.19 ]]; then
        folder=bevy-$bevy_version
        flags+=(--ignore-rust-version)
    fi
    CARGO_TARGET_DIR=$target_dir/$folder cargo "$1" "${flags[@]}" --manifest-path "plugins/$folder/Cargo.toml" "${@:2}"
}

warn_of_bevys_build() {
    say "the first run builds Bevy: up to half an hour for each version on two cores"
}

# The pictures that `./dev test` draws: between them they run every kind of light, and each of the plug-in's shaders.
bevy_pictures=(
    area_lights::a_rectangle_casts_while_it_has_the_component
    area_lights::the_sky_shades_a_multisampled_cameras_ambient_light
    controls::glass_and_fog_keep_our_shadows_beside_a_spot_of_bevys
    custom_shaders::a_terrain_and_an_awning_cast_as_their_shaders_say_under_a_sun
    lights::each_kind_of_light_matches_the_tracer_among_others
    lights::a_size_softens_the_shadow
    materials::deferred_shading_matches_the_tracer_under_a_normal_map
    poses::skins_that_share_a_mesh_each_cast_their_own_pose
    switching::shadows_follow_casters_and_switches_under_pipelined_rendering
)

bevy_checks() {
    warn_of_bevys_build
    cargo fmt --manifest-path plugins/bevy/Cargo.toml --package bevy_antumbra --package antumbra-bevy --check
    rustfmt --edition 2024 --check plugins/bevy-0.20/build.rs versions/*/build.rs
    local bevy_version
    for bevy_version in "${bevy_versions[@]}"; do
        bevy_cargo clippy --all-targets -- -D warnings
        # With the example, Bevy has the features that clippy has just checked it with.
        RUSTDOCFLAGS="-D warnings" bevy_cargo doc --no-deps --lib --examples
        bevy_cargo test --lib
        on_mesa_26 run_bevy_tests "${bevy_pictures[@]}"
    done
}

# shellcheck disable=SC2120 # `./dev bevy-test` passes the names of tests.
bevy_test() {
    warn_of_bevys_build
    local bevy_version names
    for bevy_version in "${bevy_versions[@]}"; do
        [[ $# -gt 0 ]] || bevy_cargo test --doc
        names=$(bevy_cargo test --tests -- --list "$@" | sed -n 's/: test$//p')
        if [[ -z $names ]]; then
            say "no test matches $*"
            exit 1
        fi
        # shellcheck disable=SC2086 # A test's name is one word.
        on_mesa_26 run_bevy_tests $names
    done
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
        say "on Bevy $bevy_version, failed or not found: ${failed[*]}"
        exit 1
    fi
}

bevy_example() {
    warn_of_bevys_build
    bevy_cargo build --release --example switch
    "$target_dir/bevy/release/examples/switch"
}

bevy() {
    local scenes=("$@")
    [[ $# -gt 0 ]] || scenes=(town garden shapes interior night)
    warn_of_bevys_build
    cargo build --release --locked --package antumbra-cli --no-default-features
    bevy_cargo build --release
    echo '| scene | error %, ours / Bevy | shadow ms | shadow ratio | frame ratio | MiB | plug-in: error % | frame ratio, fresh / still |'
    echo '|---|---|---|---|---|---|---|---|'
    for scene in "${scenes[@]}"; do
        RUST_LOG=error "$target_dir/bevy/release/antumbra-bevy" "$target_dir/release/antumbra" "$scene"
    done
}
