#!/usr/bin/env bash
# Installs the committed source as users do, and runs the README's examples outside the checkout.
# Then builds it with the lowest version of each crate that Cargo.toml allows.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target

readme_examples() {
    awk '/^```/ { is_shown = /console/; next } is_shown' "$checkout/README.md"
}

check() (
    PATH=$scratch/$1/bin:$PATH
    [[ $(command -v dpart) == "$scratch/$1/bin/dpart" ]]
    readme_examples | grep '^\$ ' | while IFS= read -r line; do
        echo "$line"
        sh -c "${line#$ }" 2>&1 </dev/null
    done | diff - <(readme_examples)
    dpart --connected 4x4 --sizes 4 --skip 40 --limit 5 -f svg | cmp - "$checkout/docs/tilings.svg"
    [[ $(dpart -n 12 -d 2 --format blocks | wc -l) -eq 60105 ]]
    dpart --generate man | cmp - "$checkout/man/dpart.1"
    echo "installed from $1: ok"
)

cargo install --quiet --locked --git "file://$checkout" --root git
check git

git clone --quiet "$checkout" clone
cargo package --quiet --locked --no-verify --manifest-path clone/Cargo.toml
tar -xzf target/package/dpart-*.crate
if grep -rl 'A000110' dpart-*/ --exclude=install.sh; then
    echo "the crate file is under the MIT licence, and must not hold terms from the OEIS" >&2
    exit 1
fi
cargo install --quiet --locked --path dpart-*/ --root crate
check crate

library=$(cargo tree --manifest-path clone/Cargo.toml --no-default-features --edges normal)
if grep -E 'anyhow|clap|console|encoding_rs|indicatif|memmap2|signal-hook|unicode' <<<"$library"; then
    echo "the library alone must not need these crates" >&2
    exit 1
fi

# The flag is unstable, but only the choice of versions needs it.
cd clone
RUSTC_BOOTSTRAP=1 cargo generate-lockfile --quiet -Z direct-minimal-versions
cargo check --quiet --locked
cargo check --quiet --locked --no-default-features
echo "the lowest versions in Cargo.toml: ok"
