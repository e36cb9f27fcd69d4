# shellcheck shell=bash
# A newer lavapipe than Debian's. It skips the branches that are not taken, and needs far less memory for Bevy.

source scripts/common.sh

# Runs a command on Mesa 26 from conda-forge; without micromamba, on the machine's driver.
on_mesa_26() {
    if [[ $(uname) != Linux ]] || ! command -v micromamba >/dev/null; then
        say "Mesa 26 needs Linux and micromamba, so this runs on the machine's driver"
        "$@"
        return
    fi
    local prefix=$target_dir/mesa-26
    if [[ ! -f $prefix/installed ]]; then
        say "installing Mesa 26 into $prefix"
        rm -rf "$prefix"
        micromamba create -y -q -p "$prefix" -c conda-forge mesa-lavapipe=26 mesalib=26
        touch "$prefix/installed"
    fi
    local manifests=("$prefix"/share/vulkan/icd.d/lvp_icd*.json)
    local -x VK_ICD_FILENAMES=${manifests[0]} VK_DRIVER_FILES=${manifests[0]} WGPU_BACKEND=vulkan
    "$@"
}
