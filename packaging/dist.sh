#!/usr/bin/env bash
# Builds into dist/, on Linux with Rust and Python:
#
#   dpartition-VERSION-*.whl            the Python package, for CPython 3.10 and later
#   dpartition-VERSION.tar.gz           its source distribution
#   dpartition_command-VERSION-*.whl    the dpart command, for pip
#   dpart-VERSION-TARGET.tar.gz         the same binary, with its manual and completions
#
# zig links the binaries to glibc 2.17, and cargo-about gathers the licences of their crates.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
tools=$checkout/target/packaging
target=$(rustc --print host-tuple)
licences=LICENSE-crates.txt

[[ -x $tools/bin/pip ]] || python3 -m venv "$tools"
PATH=$tools/bin:$PATH
pip install --quiet --disable-pip-version-check 'maturin[zig]>=1.9.4,<2' 'auditwheel>=6.8,<7'
# Fully optimised it takes minutes longer to build, and unoptimised minutes longer to run.
CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off \
    cargo install --quiet --locked --features cli --root "$tools" cargo-about@0.9.3

stage=$(mktemp -d)
trap 'rm -rf "$stage" "$checkout"/python/{,command/}"$licences"' EXIT
rm -f dist/dpart*

# Takes the folder of a pyproject.toml, and that of the crate which it packs.
wheel() {
    cargo fetch --quiet --locked --manifest-path "$2/Cargo.toml"
    cargo about generate --frozen --fail --config packaging/about.toml --target "$target" \
        --manifest-path "$2/Cargo.toml" --output-file "$1/$licences" packaging/about.hbs
    (cd "$1" && CARGO_PROFILE_RELEASE_STRIP=true maturin build --quiet --release --locked \
        --zig --compatibility manylinux2014 --target "$target" --target-dir "$checkout/target" \
        --out "$checkout/dist")
}

# The source holds no other crate, so it is packed before their licences are gathered.
(cd python && maturin sdist --out "$checkout/dist")
wheel python python
wheel python/command .

binary=target/$target/release/dpart
name=dpart-$("$binary" --version | awk 'NR == 1 { print $2 }')-$target
mkdir "$stage/$name"
cp -r "$binary" CHANGELOG.md LICENSE "python/command/$licences" README.md completions docs man \
    "$stage/$name"
tar --create --gzip --owner 0 --group 0 --file "dist/$name.tar.gz" --directory "$stage" "$name"
ls dist
