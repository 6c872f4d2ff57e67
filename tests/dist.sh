#!/usr/bin/env bash
# Builds dist/, installs each of its files outside the checkout, and runs the main job with it. Then
# installs the Python package from a clone of the committed source, and from its git URL.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$checkout/packaging/dist.sh"
cd "$scratch"

check_command() {
    [[ $("$1" -n 12 -d 2 --format blocks | wc -l) -eq 60105 ]]
    "$1" --generate man | cmp - "$checkout/man/dpart.1"
}

check_package() {
    "$1/bin/python" - <<'END'
import pathlib
import dpartition

assert sum(1 for _ in dpartition.set_partitions(range(12), min_size=3)) == 60105
assert dpartition.Family(12, delta=2).count() == 60105
assert all((pathlib.Path(dpartition.__file__).parent / name).exists()
           for name in ("py.typed", "_native.pyi"))
END
}

# Takes a folder, and crates whose licences must be in it.
check_licences() {
    local file crate
    file=$(find "$1" -name LICENSE-crates.txt)
    for crate in "${@:2}"; do grep --quiet "^$crate [0-9]" "$file"; done
    # A blank form stands in for a licence whose file was not recognised.
    if grep --before-context 4 '<copyright holders>' "$file"; then
        echo "$file lacks the copyright of a crate" >&2
        exit 1
    fi
}

install() {
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check --no-cache-dir "${@:2}"
}

tar -xzf "$checkout"/dist/dpart-*.tar.gz
check_command dpart-*/dpart
check_licences dpart-* microlp encoding_rs
cmp dpart-*/man/dpart.1 "$checkout/man/dpart.1"
diff -r dpart-*/completions "$checkout/completions"
echo "the archive: ok"

for wheel in "$checkout"/dist/*.whl; do
    "$checkout/target/packaging/bin/auditwheel" show --json "$wheel" |
        jq --exit-status '.overall_tag | startswith("manylinux_2_17_")'
done
python3 -m venv wheels
# The one dependency comes from the index, and nothing else may.
install wheels narwhals
# Nothing is on this PATH but what the wheels install, so neither is Rust.
PATH=$scratch/wheels/bin install wheels --no-index "$checkout"/dist/*.whl
PATH=$scratch/wheels/bin check_package wheels
check_command wheels/bin/dpart
# So what auditwheel says of the wheel holds for the archive too.
cmp wheels/bin/dpart dpart-*/dpart
check_licences wheels/lib/*/site-packages/dpartition-*.dist-info microlp pyo3
check_licences wheels/lib/*/site-packages/dpartition_command-*.dist-info microlp encoding_rs
echo "the wheels: ok"

# These test the packaging, so they need no optimised build.
export CARGO_TARGET_DIR=$scratch/target MATURIN_PEP517_ARGS="--profile dev"
git clone --quiet "$checkout" clone
for source in "$checkout"/dist/dpartition-*.tar.gz ./clone/python \
    "git+file://$checkout#subdirectory=python"; do
    rm -rf built
    python3 -m venv built
    install built "$source"
    check_package built
    echo "pip install $source: ok"
done
