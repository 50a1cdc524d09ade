# shellcheck shell=bash
# Installs what a fresh Debian machine lacks, and says so. Sourced by the scripts beside it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/spindrift

say() { printf '==> %s\n' "$*" >&2; }

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

update_package_lists() {
    [ -n "${lists_updated:-}" ] || as_root apt-get update -qq >&2
    lists_updated=1
}

need_packages() {
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing Debian packages: ${missing[*]}"
    update_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

has_recent_rust() {
    local have
    have=$(rustc --version 2>/dev/null | cut -d' ' -f2 || true)
    printf '%s\n' "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")" "${have:-0}" | sort -CV
}

# Debian's plain rustc is too old. Debian 12 has a current one as rustc-web; later releases have rustup.
need_rust() {
    need_packages build-essential ca-certificates
    PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    has_recent_rust && return 0
    if ! command -v rustup >/dev/null; then
        update_package_lists
        if apt-cache show cargo-web >/dev/null 2>&1; then
            need_packages cargo-web rustc-web rustfmt-web rust-web-clippy
            hash -r
            has_recent_rust && return 0
            say "This Rust is older than the rust-version in Cargo.toml: install a newer one with rustup"
            return 1
        fi
        need_packages rustup
    fi
    say "Installing stable Rust with rustup"
    rustup toolchain install stable >&2
    export RUSTUP_TOOLCHAIN=stable
}

# Mesa brings the drivers for AMD and Intel GPUs, and lavapipe for machines that have none.
need_vulkan() { need_packages libvulkan1 mesa-vulkan-drivers; }

# Debian's own validation layer is too old to see hazards between shaders. Chromium's package has a
# current one, and SwiftShader; unpacking it gives both without installing a browser.
need_layer_and_swiftshader() {
    local folder=$cache/vulkan work
    export VK_LAYER_PATH=$folder
    [ ! -e "$folder/validation.json" ] || return 0
    say "Unpacking the validation layer and SwiftShader from Debian's chromium-common into $folder"
    update_package_lists
    work=$(mktemp -d)
    chmod a+rwx "$work"
    (cd "$work" && apt-get download -qq chromium-common && dpkg -x ./*.deb .) >&2
    mkdir -p "$folder/swiftshader"
    cp "$work"/usr/lib/chromium/{libvk_swiftshader.so,vk_swiftshader_icd.json} "$folder/swiftshader"
    cp "$work/usr/lib/chromium/libVkLayer_khronos_validation.so" "$folder"
    rm -r "$work"
    cp "$root/tools/validation.json" "$folder"
}

use_driver() {
    case $1 in
    lavapipe) VK_ICD_FILENAMES=$(echo /usr/share/vulkan/icd.d/lvp_icd*.json) ;;
    swiftshader) VK_ICD_FILENAMES=$cache/vulkan/swiftshader/vk_swiftshader_icd.json ;;
    *) say "Unknown driver '$1': choose lavapipe or swiftshader" && return 2 ;;
    esac
    export VK_ICD_FILENAMES
}

# Debian's libshaderc.so cannot be linked, and building shaderc takes a quarter of an hour. Debian's
# static archives, merged into one, work.
need_shaderc() {
    local archive folder
    export SHADERC_LIB_DIR=$cache/shaderc
    need_packages libshaderc-dev glslang-dev spirv-tools
    [ ! -e "$SHADERC_LIB_DIR/libshaderc_combined.a" ] || return 0
    say "Merging shaderc's static libraries into $SHADERC_LIB_DIR"
    mkdir -p "$SHADERC_LIB_DIR"
    folder=/usr/lib/$(gcc -print-multiarch)
    {
        echo "create merged.a"
        for archive in shaderc_combined glslang MachineIndependent OSDependent OGLCompiler GenericCodeGen \
            SPIRV SPIRV-Tools-opt SPIRV-Tools; do
            [ ! -e "$folder/lib$archive.a" ] || echo "addlib $folder/lib$archive.a"
        done
        printf 'save\nend\n'
    } | (cd "$SHADERC_LIB_DIR" && ar -M && mv merged.a libshaderc_combined.a)
}

need_python_linters() {
    linters=$cache/python/bin
    [ ! -e "$linters/mypy" ] || return 0
    need_packages python3-venv
    say "Installing ruff and mypy into $cache/python"
    /usr/bin/python3 -m venv "$cache/python"
    "$linters/pip" install --quiet ruff mypy >&2
}
