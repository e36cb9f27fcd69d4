# shellcheck shell=bash
# Hands the library's shaders to compilers outside the build.

# Writes every variant to a folder, in place of what it held.
export_shaders() {
    rm -rf "$1"
    ANTUMBRA_SHADERS=$1 cargo test --locked --workspace --lib --quiet -- --ignored --exact \
        shader::tests::export::every_shader_is_written_to_a_file | sed '/^running\|^test result: ok\|^\.\?$/d'
    if ! compgen -G "$1/*.wgsl" >/dev/null; then
        say "no shader was written to $1"
        exit 1
    fi
}
