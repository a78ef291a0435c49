#!/bin/sh
# Usage: scripts/check-installs.sh [PROFILE]
#
# Installs texenv by each route into a scratch folder outside the checkout, and uses it there.
set -eu
cd "$(dirname "$0")/.."
checkout=$PWD

# Sharing the target folder spares each route its own build of wgpu.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
scripts/setup.sh build install-check

expect_png() {
    head -c 4 "$1" | grep -aq PNG
    rm "$1"
}

draws_a_scene() {
    "$1/bin/texenv" demo detail -o out.png
    expect_png out.png
}

# What is checked is that the sources are whole, so the build is the quickest there is.
cargo_install() {
    cargo install --locked --debug --config profile.dev.debug=false --config profile.dev.opt-level=0 \
        --config 'profile.dev.package."*".opt-level=0' "$@"
}

set -x
make install adapter PREFIX="$scratch/make" PROFILE="${1:-release}"
cargo package -p texenv --no-verify --allow-dirty
cd "$scratch"

draws_a_scene make
for route in vendor drop-in; do
    xvfb-run -a make/bin/texenv run --route "$route" -- glxinfo -B >glxinfo.txt
    grep 'OpenGL renderer string: texenv' glxinfo.txt
done
flags=$(PKG_CONFIG_PATH=make/lib/pkgconfig pkg-config --cflags --libs texenv)
printf '#include <texenv/texenv.h>\nint main(void) { glSelectTextureEXT(GL_TEXTURE0_EXT); }\n' >user.c
# shellcheck disable=SC2086 # The flags are meant to split into words.
cc -Werror user.c $flags -o user
make/bin/texenv run -- ./user

version=$(PKG_CONFIG_PATH=make/lib/pkgconfig pkg-config --modversion texenv)
tar -xzf "$CARGO_TARGET_DIR/package/texenv-$version.crate"
# Every link of the manual must lead to a file of the package.
for page in "texenv-$version/README.md" "texenv-$version"/docs/*.md; do
    grep -oE '\]\([^):#]+[)#]' "$page" | sed 's/^..//; s/.$//' | while read -r link; do
        test -e "$(dirname "$page")/$link"
    done
done
cargo_install --path "texenv-$version" --root package
draws_a_scene package

# Cargo cannot fetch from a shallow clone, so the URL names a fresh repository with the same files.
mkdir repository
git -C "$checkout" archive HEAD | tar -x -C repository
git -C repository init --quiet
git -C repository add --all
git -C repository -c user.name=check -c user.email=check@localhost commit --quiet --message 'Check the install'
cargo_install --git "file://$scratch/repository" --root git texenv
draws_a_scene git

# examples/embed.rs must build as the main.rs of a crate that knows nothing of ours.
mkdir -p host/src
cp "$checkout/examples/embed.rs" host/src/main.rs
cp "$checkout/Cargo.lock" host/
cat >host/Cargo.toml <<MANIFEST
[package]
name = "host"
edition = "2024"

[dependencies]
anyhow = "1"
bytemuck = { version = "1", features = ["derive"] }
image = { version = "0.25", default-features = false, features = ["png"] }
pollster = "1"
texenv = { path = "$checkout", default-features = false }
wgpu = "30"

[profile.dev]
debug = false
MANIFEST
cargo run --manifest-path host/Cargo.toml -- embed.png
expect_png embed.png
