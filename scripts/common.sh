# shellcheck shell=bash
# Folders, messages and packages, for `dev` and the scripts beside this one.

target_dir=${CARGO_TARGET_DIR:-target}
[[ $target_dir == /* ]] || target_dir=$PWD/$target_dir

say() { printf 'dev: %s\n' "$*" >&2; }

# Installs Debian packages; the first argument says why.
install() {
    local reason=$1 sudo=()
    shift
    if ! command -v apt-get >/dev/null; then
        say "$reason; install your system's equivalent of Debian's $*"
        exit 1
    fi
    say "$reason, so installing Debian's $*"
    [[ $EUID -eq 0 ]] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

need_linters() {
    if ! cargo fmt --version >/dev/null 2>&1 || ! cargo clippy --version >/dev/null 2>&1; then
        say "rustfmt or clippy is missing, so adding both"
        rustup component add rustfmt clippy
    fi
}
