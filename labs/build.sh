#!/bin/sh
# sh labs/build.sh          compiles each tests.c into tests, which is checked in so that grading needs no compiler
# sh labs/build.sh verify   proves that the checked-in programs are what the sources give
set -eu
cd "$(dirname "$0")"
built=$(mktemp)
trap 'rm -f "$built"' EXIT
for source in */tests.c; do
    elf=$(make -s -C ../user app "SRC=$PWD/$source" "CFLAGS=-Werror -fmacro-prefix-map=$PWD/=")
    "${RISCV_OBJCOPY:-riscv64-unknown-elf-objcopy}" --strip-debug "$elf" "$built"
    if [ "${1:-}" != verify ]; then
        cat "$built" >"${source%.c}"
    elif ! cmp -s "$built" "${source%.c}"; then
        echo "labs/${source%.c} is not what its source gives: run 'sh labs/build.sh'" >&2
        exit 1
    fi
done
