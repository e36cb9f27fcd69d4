# shellcheck shell=bash
# What AMD's compiler makes of each shader, with no GPU.

source scripts/common.sh

# The driver counts waves of 32 lanes, and compiles fragment and compute shaders for 64. The renderer's own pipelines, which
# are the host's shaders, are named by a `Key`.
# shellcheck disable=SC2016 # The dollars are awk's.
register_table='
BEGIN { FS = ": "; print "| pipeline | registers | waves of 16 | instructions | spills |\n|---|---|---|---|---|" }
/Shader.*:$/ { is_vertex = /^Vertex/ }
/^[A-Za-z ]+: [0-9]+$/ { figure[$1] = $2 }
/^error/ { print > "/dev/stderr" }
/^Pipeline: / && !is_vertex && !/wgpu internal/ {
    name = substr($0, length("Pipeline: ") + 1)
    gsub(/, [a-z_]+: (false|None)| }/, "", name)
    sub(/^Key { /, "the host, ", name)
    spills = figure["Spilled VGPRs"] + figure["Spilled SGPRs"]
    printf "| %s | %d | %d | %d | %d |\n", name, figure["VGPRs"], figure["Subgroups per SIMD"] / 2, figure["Instructions"], spills
}'

# Takes a scene and the flags of `antumbra bench`. RADV_FORCE_FAMILY names the GPU, by default one of RDNA 2.
registers() {
    has_manifest 'icd.d/radeon*.json' || install "AMD's driver is missing" mesa-vulkan-drivers
    local folder=$target_dir/registers
    mkdir -p "$folder"
    cargo build --release --locked --package antumbra-cli --no-default-features
    cc -std=gnu2x -shared -fPIC scripts/compile_only.c -o "$folder/driver.so" -ldl
    echo '{"file_format_version": "1.0.0", "ICD": {"library_path": "./driver.so", "api_version": "1.3.0"}}' >"$folder/driver.json"
    VK_ICD_FILENAMES=$folder/driver.json VK_DRIVER_FILES=$folder/driver.json WGPU_BACKEND=vulkan WGPU_DEBUG=1 \
        RADV_FORCE_FAMILY=${RADV_FORCE_FAMILY:-navi21} RADV_DEBUG=shaderstats,nocache \
        "$target_dir/release/antumbra" bench "${@:-town}" --frames 1 2>&1 >/dev/null | awk "$register_table"
}
