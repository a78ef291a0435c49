#!/bin/sh
# Usage: capi/link.sh DIR [PROFILE]
#
# Fills DIR with the C library that cargo has built in PROFILE (release, unless given), under every
# name that programs load or link. All the names are one file, so a process has one copy and one state.
# DIR/vendor gets the same library as a vendor's, for libglvnd to load.
# For another architecture, CARGO_TARGET_DIR names its folder in the target folder, and CC its C compiler.
set -eu

if [ $# -lt 1 ] || [ $# -gt 2 ]; then
    echo "usage: $0 DIR [PROFILE]" >&2
    exit 2
fi
dir=$1 cc=${CC:-cc}
profile=${2:-release}
[ "$profile" = debug ] && profile=dev
[ "$profile" = dev ] && folder=debug || folder=$profile
built=${CARGO_TARGET_DIR:-$(dirname "$0")/../target}/$folder/libtexenv_gl.so

if [ ! -f "$built" ]; then
    echo "$0: $built is missing; run 'cargo build --profile $profile --workspace' first" >&2
    exit 1
fi

# links FOLDER TARGET NAME...
links() {
    folder=$1 target=$2
    shift 2
    for name; do ln -sf "$target" "$folder/$name"; done
}

vendor=$dir/vendor
mkdir -p "$vendor"
# A rename leaves running programs the copy that they have mapped.
new=$dir/.new.$$
install -m 755 "$built" "$new"
mv -f "$new" "$dir/libGL.so.1"
links "$dir" libGL.so.1 libGL.so libOpenGL.so.0 libOpenGL.so libGLX.so.0 libGLX.so libEGL.so.1 libEGL.so \
    libGLESv1_CM.so.1 libGLESv1_CM.so

# The loader would take a library whose soname is libGL.so.1 for libglvnd's own. Changing the name in a copy spares
# a second link of everything. The first such string in the file is the soname, and the new one is no longer.
install -m 755 "$built" "$new"
offset=$(grep -aboF -m 1 libGL.so.1 "$new" | sed -n '1s/:.*//p')
printf 'texenv.so\0' | dd of="$new" bs=1 seek="$offset" conv=notrunc 2>/dev/null
mv -f "$new" "$vendor/libGLX_texenv.so.0"
links "$vendor" libGLX_texenv.so.0 libEGL_texenv.so.0
echo '{"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_texenv.so.0"}}' >"$vendor/texenv.json"

# libglvnd's libGL lacks the drafts' functions, and EGL's, which programs have linked through ours. So `texenv run`
# offers a libGL with no code, which only loads the system's libGL and libEGL and then ours for the names that are left.
bridge=$vendor/bridge
rm -rf "$bridge"
system=$(dirname "$(realpath "$($cc -print-file-name=libGLdispatch.so.0)")")
if [ -e "$system/libGLdispatch.so.0" ] && [ -e "$system/libGL.so.1" ] && [ -e "$system/libEGL.so.1" ]; then
    mkdir "$bridge"
    # The linker names a library by its file if it has no soname, so empty ones stand in for the three.
    needed="libGL_system.so.1 libEGL.so.1 libGLX_texenv.so.0"
    (
        cd "$bridge"
        for name in $needed; do $cc -shared -nostdlib -x c /dev/null -o "$name"; done
        # shellcheck disable=SC2086 # The list is meant to split into words.
        $cc -shared -nostdlib -x c /dev/null -x none -Wl,-soname,libGL.so.1,--no-as-needed $needed -o libGL.so.1
        # shellcheck disable=SC2086
        rm $needed
    )
    links "$bridge" "$system/libGL.so.1" libGL_system.so.1
    links "$bridge" "$system/libEGL.so.1" libEGL.so
    links "$bridge" libGL.so.1 libGL.so libOpenGL.so.0 libOpenGL.so libGLX.so libGLESv1_CM.so.1 libGLESv1_CM.so
fi
