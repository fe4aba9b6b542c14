# shellcheck shell=bash
# Vulkan for the tests and the benchmark: the system's packages where they are new enough, or else conda-forge's.
# It follows tools/lib.sh.

CONDA_VULKAN=$CACHE/vulkan

# FFmpeg 9.0 asks for headers of this version.
system_offers_vulkan() {
    local version
    pkg-config --exists 'vulkan >= 1.3.277' 2>/dev/null && return
    version=$(apt-cache policy libvulkan-dev 2>/dev/null | sed -n 's/^ *Candidate: \([0-9]\)/\1/p')
    [[ $version ]] && dpkg --compare-versions "$version" ge 1.3.277
}

uses_conda_vulkan() { [[ -f $CONDA_VULKAN/headers/complete ]] && ! system_offers_vulkan; }

# Installs the headers, a shader compiler, lavapipe and the validation layer, or fails and says why.
install_vulkan() {
    if system_offers_vulkan; then
        "$ROOT/tools/install-packages" vulkan
    elif uses_conda_vulkan; then
        return 0
    elif ! have micromamba; then
        say "The system's Vulkan headers are too old, and there is no micromamba to get conda-forge's"
        return 1
    else
        rm -rf "$CONDA_VULKAN"
        step "Installing Vulkan from conda-forge" "$ROOT/build/logs/conda-vulkan.log" \
            micromamba create -y -p "$CONDA_VULKAN" --override-channels -c conda-forge \
            libvulkan-headers libvulkan-loader shaderc mesa-lavapipe vulkan-validation-layers || return
        # The other headers there must not hide the system's.
        mkdir "$CONDA_VULKAN/headers" &&
            ln -s ../include/vulkan ../include/vk_video "$CONDA_VULKAN/headers" &&
            touch "$CONDA_VULKAN/headers/complete"
    fi
}

# What configure needs to find them, an option a line.
vulkan_options() {
    ! uses_conda_vulkan || printf '%s\n' "--extra-cflags=-I$CONDA_VULKAN/headers" "--glslc=$CONDA_VULKAN/bin/glslc"
}

# Lets the programs that start from here on find them, beside the system's drivers.
use_vulkan_runtime() {
    uses_conda_vulkan || return 0
    export LD_LIBRARY_PATH=$CONDA_VULKAN/lib VK_ADD_LAYER_PATH=$CONDA_VULKAN/share/vulkan/explicit_layer.d
    export VK_ADD_DRIVER_FILES=$CONDA_VULKAN/share/vulkan/icd.d
}
