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

export CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER="${CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER:-i686-linux-gnu-gcc}"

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
if [ "$target" = i686-pc-windows-gnu ]; then
    # These two objects set up unwinding there. Rustup ships them, and cargo does not build them.
    startup=$(realpath -m "${CARGO_TARGET_DIR:-$(dirname "$0")/../target}/$target/startup")
    mkdir -p "$startup"
    for name in rsbegin rsend; do
        $RUSTC --target "$target" -O --emit obj -o "$startup/$name.o" \
            "$($RUSTC --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$name.rs"
    done
    export CARGO_TARGET_I686_PC_WINDOWS_GNU_RUSTFLAGS="-Lnative=$startup"
fi
exec "$program" "$command" -Zbuild-std="$crates" --target "$target" "$@"
