#!/bin/sh
# Installs the Debian packages that a job needs and this machine lacks.
#
#     scripts/setup.sh [build] [test] [lint] [install-check] [conformance] [drivers] [programs] [toolkits]
#         [cross] [windows] [wine] [32-bit] [i386] [hlsl] [wasm-linker] [browser] [adapter PATH_TO_TEXENV]
#
# Each need is probed by its effect, so a machine that has it from elsewhere is left alone.
set -eu

missing=

# need PACKAGE PROBE...: the package is missing if the probe fails.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}

has_header() { echo "#include <$1>" | cc -E -x c -; }
has_library() { PATH="$PATH:/sbin:/usr/sbin" ldconfig -p | grep -F "$1"; }
has_package() { dpkg-query -W -f '${Status}' "$1" | grep 'ok installed'; }

need_x11() {
    need xvfb command -v Xvfb
    need libx11-dev has_header X11/Xlib.h
    need libgl-dev has_header GL/glx.h
    need libegl-dev has_header EGL/egl.h
}

install_missing() {
    [ -n "$missing" ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get: install what Debian calls$missing, then try again." >&2
        exit 1
    fi
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo: as root, run 'apt-get install$missing', then try again." >&2
            exit 1
        fi
        as_root=sudo
    fi
    echo "Installing system packages${as_root:+ with sudo}:$missing"
    # One unreachable source must not stop the others from being used.
    $as_root apt-get update -qq || true
    # shellcheck disable=SC2086 # The list is meant to split into words.
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
    missing=
}

while [ $# -gt 0 ]; do
    case $1 in
    build)
        need gcc command -v cc
        need libc6-dev has_header stdio.h
        ;;
    adapter)
        texenv=${2:?adapter takes the path of the texenv program}
        shift
        if ! "$texenv" info >/dev/null 2>&1; then
            echo "No graphics adapter works yet. Lavapipe, Mesa's Vulkan driver for the CPU, will serve."
            need libvulkan1 has_library libvulkan.so.1
            need mesa-vulkan-drivers has_package mesa-vulkan-drivers
            install_missing
            "$texenv" info >/dev/null
        fi
        ;;
    test)
        need_x11
        need libgles-dev has_header GLES/gl.h
        need libx11-xcb1 has_library libX11-xcb.so.1
        need libxcursor1 has_library libXcursor.so.1
        need libxi6 has_library libXi.so.6
        need libxkbcommon-x11-0 has_library libxkbcommon-x11.so.0
        ;;
    lint)
        need python3-venv python3 -c 'import ensurepip, venv'
        need shellcheck command -v shellcheck
        # Even a check of the workspace compiles the example that is written in C.
        need libgl-dev has_header GL/gl.h
        ;;
    install-check)
        need_x11
        need git command -v git
        need mesa-utils command -v glxinfo
        need pkgconf command -v pkg-config
        need xauth command -v xauth
        ;;
    conformance)
        need_x11
        need python3-numpy /usr/bin/python3 -c 'import numpy'
        need libgl1-mesa-dri has_package libgl1-mesa-dri
        need piglit has_package piglit
        need mesa-utils command -v glxinfo
        need libwayland-dev has_header wayland-server-core.h
        ;;
    cross)
        for name in rustc-web cargo-web rust-web-clippy rust-web-src; do
            need "$name" has_package "$name"
        done
        ;;
    windows)
        need gcc-mingw-w64-x86-64-win32 command -v x86_64-w64-mingw32-gcc
        ;;
    32-bit)
        need gcc-mingw-w64-i686-win32 command -v i686-w64-mingw32-gcc
        need gcc-i686-linux-gnu command -v i686-linux-gnu-gcc
        need libc6-dev-i386-cross has_package libc6-dev-i386-cross
        ;;
    hlsl)
        need npm command -v npm
        ;;
    i386)
        need debootstrap has_package debootstrap
        ;;
    wine)
        need xvfb command -v Xvfb
        need python3-numpy /usr/bin/python3 -c 'import numpy'
        need python3-pip /usr/bin/python3 -c 'import pip'
        for name in wine wine64 fonts-wine fonts-dejavu-core libgl1 libgl1-mesa-dri libvulkan1 mesa-vulkan-drivers; do
            need "$name" has_package "$name"
        done
        ;;
    wasm-linker)
        need lld command -v wasm-ld
        ;;
    browser)
        need chromium command -v "${CHROMIUM:-chromium}"
        need python3-numpy /usr/bin/python3 -c 'import numpy'
        need python3-pil /usr/bin/python3 -c 'import PIL'
        ;;
    drivers)
        need libvulkan-dev has_header vulkan/vulkan.h
        need mesa-vulkan-drivers has_package mesa-vulkan-drivers
        # Debian ships SwiftShader only among its browser's files.
        need chromium-common test -e /usr/lib/chromium/vk_swiftshader_icd.json
        ;;
    programs)
        need python3-pil /usr/bin/python3 -c 'import PIL'
        for name in apitrace apitrace-tracers imagemagick libegl-mesa0 mesa-utils neverball openarena \
            xscreensaver-gl xscreensaver-gl-extra dreamchess torus-trooper rss-glx antigravitaattori billard-gl \
            brutalchess; do
            need "$name" has_package "$name"
        done
        ;;
    toolkits)
        need_x11
        for name in gir1.2-gtk-3.0 libglfw3-dev libglut-dev libsdl2-dev python3-gi python3-opengl python3-pil \
            python3-pyqt5 weston; do
            need "$name" has_package "$name"
        done
        ;;
    *)
        echo "scripts/setup.sh does not know the job '$1'." >&2
        exit 2
        ;;
    esac
    install_missing
    shift
done
