#!/bin/sh
# Usage: scripts/i386.sh COMMAND [ARGUMENT...]
#
# Runs a command as root in a 32-bit Debian with Mesa and Wine, which is made in target/i386 at first use. That spares
# this system the i386 packages, which would replace many of its own. The command sees the checkout and /tmp.
set -eu

if [ $# -lt 1 ]; then
    echo "usage: $0 COMMAND [ARGUMENT...]" >&2
    exit 2
fi
if [ "$(id -u)" -ne 0 ]; then
    echo "$0 needs root for debootstrap and chroot. Where the i386 packages are installed, make takes I386= instead." >&2
    exit 1
fi
checkout=$(realpath "$(dirname "$0")/..")
root=$checkout/target/i386

if [ ! -e "$root/is-ready" ]; then
    "$checkout/scripts/setup.sh" i386
    rm -rf "$root"
    debootstrap --arch=i386 --variant=minbase bookworm "$root" >"$root.log"
    # This system's apt fetches the rest, since only it knows the way through a proxy.
    apt="apt-get -qq -o Dir=$root -o Dir::State::status=$root/var/lib/dpkg/status -o APT::Architecture=i386"
    $apt -o APT::Architectures=i386 update
    $apt -o APT::Architectures=i386 install --yes --download-only --no-install-recommends \
        wine wine32 fonts-wine fonts-dejavu-core libgl1 libegl1 libgl1-mesa-dri libvulkan1 mesa-vulkan-drivers mesa-utils
    chroot "$root" sh -c 'export DEBIAN_FRONTEND=noninteractive
        apt-get install --yes --no-download --no-install-recommends /var/cache/apt/archives/*.deb' >>"$root.log"
    touch "$root/is-ready"
fi

# The mounts are the command's own, and end with it.
# shellcheck disable=SC2016 # The inner shells expand these.
exec unshare --mount sh -ec '
    root=$1 checkout=$2
    shift 2
    for folder in /proc /dev /tmp "$checkout"; do
        mkdir -p "$root$folder"
        mount --bind "$folder" "$root$folder"
    done
    exec chroot "$root" env --chdir="$PWD" "$@"' sh "$root" "$checkout" "$@"
