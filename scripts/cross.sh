#!/bin/sh
# Usage: scripts/cross.sh TARGET COMMAND [ARGUMENT...]
#
# Runs a cargo command for another platform. Where rustup lacks the target, Debian's compiler
# builds the standard library from source.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: $0 TARGET COMMAND [ARGUMENT...]" >&2
    exit 2
fi
target=$1 command=$2
shift 2

if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
    exec cargo "$command" --target "$target" "$@"
fi

"$(dirname "$0")/setup.sh" cross
case $target in
wasm32-*)
    crates=std,panic_abort
    # A module has no use for backtraces, and Debian's compiler brings no linker.
    set -- -Zbuild-std-features= --config "target.$target.linker='wasm-ld'" "$@"
    ;;
*) crates=std ;;
esac
# Cargo looks for `cargo clippy` among rustup's programs first, and that one belongs to another compiler.
program="/usr/bin/cargo"
[ "$command" != clippy ] || program=/usr/bin/cargo-clippy
export CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
exec "$program" "$command" -Zbuild-std="$crates" --target "$target" "$@"
