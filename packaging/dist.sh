#!/usr/bin/env bash
# Builds into dist/, on Linux with Rust and Python:
#
#   dpartition-VERSION-*.whl            the Python package, for CPython 3.10 and later
#   dpartition-VERSION.tar.gz           its source distribution
#   dpartition_command-VERSION-*.whl    the dpart command, for pip
#   dpart-VERSION-TARGET.tar.gz         the same static binary, with its manual and completions
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
tools=$checkout/target/packaging
target=$(rustc --print host-tuple)

[[ -x $tools/bin/pip ]] || python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check 'maturin>=1.9.4,<2'
maturin() { PATH=$tools/bin:$PATH command maturin "$@" --out "$checkout/dist"; }
rm -f dist/dpart*

(cd python && maturin build --quiet --release --locked && maturin sdist)

# With --target, the flag does not reach the macros that the compiler itself must load.
(
    cd python/command
    export RUSTFLAGS="-C target-feature=+crt-static" CARGO_PROFILE_RELEASE_STRIP=true
    maturin build --quiet --release --locked --target "$target" --target-dir "$checkout/target"
)

binary=target/$target/release/dpart
name=dpart-$("$binary" --version | awk 'NR == 1 { print $2 }')-$target
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/$name"
cp -r "$binary" CHANGELOG.md LICENSE README.md completions docs man "$stage/$name"
tar --create --gzip --owner 0 --group 0 --file "dist/$name.tar.gz" --directory "$stage" "$name"
ls dist
