#!/bin/sh
# Runs every lint, with warnings denied. `make lint` installs what it needs first.
set -eu
cd "$(dirname "$0")/.."

# The crates outside the workspace share its target folder, and so its checked dependencies.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"
tools=$CARGO_TARGET_DIR/python-lints

if ! cmp -s scripts/python-lints.txt "$tools/installed.txt"; then
    echo "Installing ruff and mypy into $tools"
    python3 -m venv "$tools"
    "$tools/bin/pip" install --quiet --disable-pip-version-check -r scripts/python-lints.txt
    cp scripts/python-lints.txt "$tools/installed.txt"
fi

set -x
shellcheck scripts/*.sh capi/*.sh web/build.sh conformance/on-driver .ci/run
"$tools/bin/ruff" check --no-cache conformance
"$tools/bin/ruff" format --no-cache --check conformance
"$tools/bin/mypy" --config-file conformance/pyproject.toml --cache-dir "$tools/cache" conformance

for manifest in Cargo.toml fuzz/Cargo.toml hosts/Cargo.toml; do
    cargo fmt --manifest-path "$manifest" --all --check
    cargo clippy --manifest-path "$manifest" --workspace --all-targets -- -D warnings
done
# The code for Windows. Leaving out the backends spares the bindings of Direct3D and Vulkan.
scripts/cross.sh x86_64-pc-windows-gnu clippy -p texenv-capi --no-default-features --no-deps -- -D warnings
# Even a check of Bevy takes too long.
cargo fmt --manifest-path hosts/bevy/Cargo.toml --check
RUSTDOCFLAGS='-D warnings' cargo doc --workspace --no-deps --lib

# This is also the check of the library for the web, and of the library without its default features.
cargo fmt --manifest-path web/Cargo.toml --all --check
scripts/cross.sh wasm32-unknown-unknown clippy --manifest-path web/Cargo.toml -- -D warnings

# A host that turns the default features off gets no window, image or command-line crate, and no wgpu backend.
tree=$(cargo tree -p texenv --no-default-features --edges normal --prefix none)
if echo "$tree" | grep -E '^(winit|image|clap|ash|glow) '; then
    echo "With default-features = false, texenv must not depend on the crates above." >&2
    exit 1
fi
