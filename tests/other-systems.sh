#!/usr/bin/env bash
# Runs dpart as built for other systems, on an x86-64 Debian that needs no Rust of its own.
#
#   tests/other-systems.sh [aarch64] [windows]     with neither, both
#
# aarch64 runs the tests of the kernels and the library under qemu. Both binaries must then give
# the bytes and the exit statuses that this system's gives.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
built=$checkout/target/other-systems
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export LC_ALL=C.UTF-8
failures=0

install() {
    dpkg --status "$@" >/dev/null 2>&1 && return
    local sudo=()
    [[ $EUID == 0 ]] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# Debian has no standard library for these targets, but it has the source to build one from.
debian_cargo() {
    (cd "$checkout" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$built \
        /usr/bin/cargo --locked "$@")
}

here() { "$built/release/dpart" "$@"; }

on_aarch64() {
    qemu-aarch64 -L /usr/aarch64-linux-gnu "$built/aarch64-unknown-linux-gnu/debug/dpart" "$@"
}

on_windows() {
    WINEPREFIX=$built/wine WINEDEBUG=-all \
        /usr/lib/wine/wine64 "$built/x86_64-pc-windows-gnu/release/dpart.exe" "$@"
}

prepare_aarch64() {
    install gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    # The kernels are vector code only when they are fully optimised.
    CARGO_PROFILE_TEST_OPT_LEVEL=3 \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu' \
        debian_cargo test -Zbuild-std --target aarch64-unknown-linux-gnu --lib --test library
}

prepare_windows() {
    install gcc-mingw-w64-x86-64 wine64
    debian_cargo build -Zbuild-std --release --target x86_64-pc-windows-gnu
    # Debian's Wine lacks the library that Rust asks for random bytes, but has an older one.
    x86_64-w64-mingw32-gcc -shared -x c - -ladvapi32 \
        -o "$built/x86_64-pc-windows-gnu/release/bcryptprimitives.dll" <<'END'
#include <stddef.h>
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *out, size_t n) { return SystemFunction036(out, n); }
END
    # The first run sets Wine up, and says so.
    on_windows --version
}

fail() {
    echo "$system differs: $*" >&2
    failures=$((failures + 1))
}

# Takes the exit status to expect, and the arguments. Standard input is the file `input`.
same() {
    local status=$1 run
    shift
    for run in here "on_$system"; do
        "$run" "$@" <input >"$run.out" 2>"$run.err" && echo 0 >"$run.status" || echo $? >"$run.status"
    done
    if [[ $(<here.status) != "$status" ]] || [[ $status == 0 && ! -s here.out ]]; then
        fail "even here, the status is $(<here.status) or the output empty: $*"
    fi
    for part in status out err; do
        cmp --quiet "here.$part" "on_$system.$part" || fail "in its $part: $*"
    done
}

# A reader that leaves early ends dpart quietly, with 141.
closes() {
    local status=0
    "on_$system" "$@" 2>closed.err | head -n 1 >closed.out || status=$?
    if [[ $status != 141 || -s closed.err ]] || ! here "$@" --limit 1 | cmp --quiet - closed.out; then
        fail "behind a closed pipe, with status $status: $*"
    fi
}

compare() {
    local class=(--items class.csv --column 'First,Last') format
    local names=(Zoë Łukasz 李明 'Ann Lee' 🙂 'a"b' Émile)
    cp "$checkout/tests/data/class.csv" .
    printf 'Näme;Höhe\r\nZoë;1,5\r\nŁukasz;2\r\n李明;3\r\nÉmile;2,5\r\n' >'größe 表.csv'
    printf 'Zoë\r\nÉmile\r\nAnn\r\n' | iconv -t UTF-16 >utf-16.txt
    printf 'Zoë\r\nÉmile\r\nAnn\r\n' | iconv -t WINDOWS-1252 >windows.txt
    : >input

    # Formats. The label 10 is a line feed, and 26 ends a text file on Windows.
    for format in rgs blocks json bytes; do
        same 0 -n 13 -d 1 -f "$format"
        same 0 -n 40 -k 27 --limit 300000 -j 2 -f "$format"
        same 0 -n 100 -d 9 --shard 1/3 --limit 100000 -f "$format"
    done
    same 0 --connected 4x4 --sizes 4 -f svg
    same 0 -n 12 --noncrossing -f blocks
    same 0 a a b b c c d --multiset -f blocks
    same 0 -n 3000 -d 2 --count
    same 0 -n 0-300 -d 2 --count
    seq 4095 >factors.txt
    same 0 --factors factors.txt --by blocks
    same 0 -n 12 --by shape
    same 0 --generate powershell

    # Tables, and names outside ASCII in arguments, files, file names and messages.
    for format in blocks json csv svg; do
        same 0 "${names[@]}" --groups Röd,青 --equal --apart Zoë,李明 -f "$format"
    done
    same 0 --items 'größe 表.csv' --column Näme --level Höhe --sizes 2 -f csv
    same 0 --items utf-16.txt -f blocks
    same 0 --items windows.txt --encoding windows-1252 -f blocks
    same 0 "${class[@]}" --sizes 4 --weights Score --balance --limit 20 -f csv
    same 2 "${names[@]}" --apart Zoe,Lukasz

    # Seeded draws and searches, by each method.
    same 0 -n 30 -d 2 --sample 1000 --seed 1
    same 0 -n 50000 -d 2 --sample 5 --seed 1
    same 0 -n 300 -k 20 --apart 1,2,3 --sample 20 --seed 2
    same 0 "${class[@]}" --sizes 4 --spread Gender --spread Level --sample 5 --seed 3 -f csv
    same 0 "${class[@]}" --sizes 4 --weights Score --sum 267-287 --sample 5 --seed 4
    same 0 --connected 5x5 -k 5 --sample 100 --seed 5
    same 0 -n 50 --noncrossing --sample 100 --seed 6
    same 0 -n 15 --sizes 3 --rounds 7 --seed 7
    same 0 -n 12 --sizes 3 --rounds 7 --repeats --seed 8
    same 0 "${class[@]}" --sizes 7 --level Score --find --seed 9 --effort 0.05

    # Standard input.
    printf '{4,2} {3,1}\r\n1 1 2 2\r\n' >input
    same 0 -n 4 -d 1 --rank
    printf '2\n9\n' >input
    same 1 -n 4 -d 1 --unrank
    cp class.csv input
    same 0 --items - --column First,Last -k 2 --limit 3 -f json

    closes -n 30
    closes -n 30 -j 2 -f blocks
    closes -n 30 --sample 1000000000 --seed 1
}

(($#)) || set -- aarch64 windows
for system; do
    [[ $system == aarch64 || $system == windows ]] || { echo "no system $system" >&2 && exit 2; }
done
install ca-certificates cargo-web gcc libc6-dev rust-web-src rustc-web
debian_cargo build --release
cd "$scratch"
for system; do
    if [[ $system == aarch64 ]]; then prepare_aarch64; else prepare_windows; fi
    compare
done
((failures == 0)) && echo "$*: ok"
