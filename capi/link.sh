#!/bin/sh
# Usage: capi/link.sh DIR [PROFILE]
#
# Fills DIR with the C library that cargo has built in PROFILE (release, unless given), under every
# name that programs load or link. All the names are one file, so a process has one copy and one state.
set -eu

if [ $# -lt 1 ] || [ $# -gt 2 ]; then
    echo "usage: $0 DIR [PROFILE]" >&2
    exit 2
fi
dir=$1
profile=${2:-release}
[ "$profile" = debug ] && profile=dev
[ "$profile" = dev ] && folder=debug || folder=$profile
built=${CARGO_TARGET_DIR:-$(dirname "$0")/../target}/$folder/libtexenv_gl.so

if [ ! -f "$built" ]; then
    echo "$0: $built is missing; run 'cargo build --profile $profile -p texenv-capi' first" >&2
    exit 1
fi

mkdir -p "$dir"
# A rename leaves running programs the copy that they have mapped.
install -m 755 "$built" "$dir/.libGL.so.1.$$"
mv -f "$dir/.libGL.so.1.$$" "$dir/libGL.so.1"
for name in libGL.so libOpenGL.so.0 libOpenGL.so libGLX.so.0 libGLX.so libEGL.so.1 libEGL.so; do
    ln -sf libGL.so.1 "$dir/$name"
done
