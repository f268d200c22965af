#!/bin/sh
# What `make gdb` runs: with-gdb.sh ELF COMMAND... starts a dakota COMMAND that has --gdb, and gdb on the port it names.
# gdb gets the keyboard, the guest prints to the same terminal, and both end together.
# GDB names the debugger, and GDBFLAGS gives it more flags.

elf=$1
shift

for candidate in ${GDB:-} gdb-multiarch riscv64-unknown-elf-gdb riscv64-elf-gdb riscv64-linux-gnu-gdb gdb; do
    gdb=$(command -v "$candidate") && "$gdb" -nx -batch -ex 'set architecture riscv:rv64' >/dev/null 2>&1 && break
    gdb=
done
if [ -z "$gdb" ]; then
    echo "make gdb: no gdb here knows RISC-V: install gdb-multiarch, or name one with GDB=..." >&2
    exit 1
fi

folder=$(mktemp -d) || exit 1
mkfifo "$folder/errors"

# A background command ignores Ctrl-C, which is thus gdb's alone.
"$@" </dev/null 2>"$folder/errors" &
machine=$!
trap 'kill $machine 2>/dev/null; wait; rm -r "$folder"' EXIT
trap 'exit 1' HUP TERM
trap : INT

exec 3<"$folder/errors"
while read -r line <&3; do
    case $line in
        'gdb: listening on '*)
            cat <&3 >&2 &
            eval '"$gdb" -q -iex "set sysroot" "$elf" -ex "target remote ${line##* }"' "${GDBFLAGS:-}"
            exit
            ;;
        *) echo "$line" >&2 ;;
    esac
done
exit 1
