# shellcheck shell=bash
# The web page's tests, in Chromium and in Firefox.

need_chromium() {
    command -v "${CHROMIUM:-chromium}" >/dev/null || install "Chromium is missing" chromium
}

# One test at a time, since each has a whole browser on a software driver.
test_page() {
    build_page
    cargo test --locked --profile web --package antumbra-web --features serve --test browser -- --test-threads 1 "$@"
}

# shellcheck disable=SC2120 # `./dev browser` passes the names of tests.
browser() {
    need_chromium
    test_page --skip firefox "$@"
}

# Firefox ships no software driver, so it is given Mesa's.
check_firefox() {
    local pattern='/usr/share/vulkan/icd.d/lvp_icd*.json' manifests=${LAVAPIPE_ICD:-}
    command -v "${FIREFOX:-firefox-esr}" >/dev/null || install "Firefox is missing" firefox-esr
    if [[ -z $manifests ]]; then
        compgen -G "$pattern" >/dev/null || install "lavapipe is missing" mesa-vulkan-drivers
        manifests=$(compgen -G "$pattern" | paste -sd :)
    fi
    VK_ICD_FILENAMES=$manifests VK_DRIVER_FILES=$manifests test_page firefox
}
