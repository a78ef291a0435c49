#!/bin/sh
# Usage: web/build.sh page|checks FOLDER
#
# Builds one of the two WebAssembly modules, and fills FOLDER with the static site that runs it.
set -eu

if [ $# -ne 2 ]; then
    echo "usage: $0 page|checks FOLDER" >&2
    exit 2
fi
module=$1 folder=$2
root=$(cd "$(dirname "$0")/.." && pwd)
manifest=$root/web/Cargo.toml
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$root/target}"
target=wasm32-unknown-unknown
most_kilobytes=2000

"$root/scripts/setup.sh" build
# rustup's compiler brings its own linker, and Debian's does not.
[ -d "$(rustc --print target-libdir --target "$target")" ] || "$root/scripts/setup.sh" wasm-linker
"$root/scripts/cross.sh" "$target" build --release --manifest-path "$manifest" --package "$module"
cargo run --profile tool --manifest-path "$manifest" --package bindgen -- \
    "$CARGO_TARGET_DIR/$target/release/$module.wasm" "$folder"

if [ "$module" = checks ]; then
    cp "$root/web/checks/index.html" "$folder"
    exit
fi

kilobytes=$((($(gzip -9 <"$folder/page_bg.wasm" | wc -c) + 999) / 1000))
cp "$root"/web/site/* "$root/assets/gallery.png" "$folder"
sed "s/@SIZE@/$kilobytes kB/" "$root/web/site/index.html" >"$folder/index.html"
echo "The page is in $folder. Its module is $kilobytes kB with gzip. To see it:"
echo "    python3 -m http.server --bind 127.0.0.1 --directory $folder"
if [ "$kilobytes" -gt "$most_kilobytes" ]; then
    echo "The module must stay under $most_kilobytes kB." >&2
    exit 1
fi
