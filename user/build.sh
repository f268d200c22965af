#!/bin/sh
# The recipes behind the Makefile, which runs this in user/ with one word: all, app, debug or verify.
#
# make judges by time stamps, and a fresh clone's mean nothing. So bin.sha256 records the hash of every source and of
# every ELF as of the last complete build, and whatever differs from it is built again.
set -eu
export LC_ALL=C

MACHINE='-march=rv64gc -mabi=lp64d -mcmodel=medany'
# In DWARF 5, objdump 2.40 takes a header's lines for those of the file that includes it.
COMPILE='-std=gnu11 -gdwarf-4 -Wall -Wextra -Wframe-larger-than=6144 -nostdinc -Iinclude -fno-pie -fno-common
    -fno-stack-protector -fno-asynchronous-unwind-tables -fno-math-errno -ftls-model=local-exec
    -ffunction-sections -fdata-sections'
LINK='-nostdlib -static -T lib/user.ld -Wl,--gc-sections,--nmagic,--discard-locals,--build-id=none'
GCC_COMPILE='-Xassembler lib/probes.s'
GCC_LINK='-no-pie'
CLANG_MACHINE='--target=riscv64-unknown-elf -mno-relax'
CLANG_LINK='-fuse-ld=lld'
# As with any C library, a program may have a function of its own named like one of ours.
MAY_REDEFINE=-Wl,--allow-multiple-definition
# Freestanding, so that the compiler does not turn memset into a call of memset.
LIBRARY_FLAGS='-O2 -ffreestanding'
# -Og keeps functions, variables and memory accesses where the source has them, for the debugger and the explorer.
PROGRAM_FLAGS='-Og'
GNU_PREFIXES='riscv64-unknown-elf riscv64-elf riscv64-none-elf riscv-none-elf riscv64-linux-gnu
    riscv64-unknown-linux-gnu riscv64-linux-musl riscv64-unknown-linux-musl riscv32-unknown-elf'
MAX_NAME_BYTES=27

die() {
    printf 'user: %s\n' "$*" >&2
    exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

sha256() { if have sha256sum; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

# Prints the hash of each source and each ELF, in the format of bin.sha256.
hashes() {
    set --
    for file in build.sh *.[ch] */*.[ch] include/*/*.h lib/*.ld lib/*.s bin/*; do
        if [ -f "$file" ]; then set -- "$@" "$file"; fi
    done
    sha256 -- "$@" | sort -k 2
}

# Prints the name of each program: NAME.c, or a folder NAME of C files.
programs() {
    for file in *.c */*.c; do
        case $file in lib/* | include/* | bin/* | target/*) continue ;; esac
        if [ -f "$file" ]; then
            name=${file%%/*}
            printf '%s\n' "${name%.c}"
        fi
    done | sort -u
}

sources_of() { if [ -f "$1.c" ]; then echo "$1.c"; else echo "$1"/*.c; fi; }

check_names() {
    programs | while IFS= read -r name; do
        case $name in
            -* | *[[:space:]*?[\\]*) die "rename '$name': a program's name has no space, wildcard or leading dash" ;;
        esac
        [ ${#name} -le $MAX_NAME_BYTES ] || die "rename '$name': a name on the disk has at most $MAX_NAME_BYTES bytes"
        for file in "$name"/*.c; do
            if [ -f "$file" ] && [ -f "$name.c" ]; then die "$name.c and $name/ would be the same program"; fi
        done
    done
}

# Sets cc, and the flags that depend on its family. $1 says why a compiler is needed.
find_compiler() {
    cc=${RISCV_CC:-}
    for prefix in $GNU_PREFIXES; do
        if [ -z "$cc" ] && have "$prefix-gcc"; then cc=$prefix-gcc; fi
    done
    if [ -z "$cc" ] && have ld.lld && clang --print-targets 2>/dev/null | grep -q riscv64; then cc=clang; fi
    [ -n "$cc" ] || die "$1, and there is no RISC-V C compiler: 'make tools' installs one"
    have "$cc" || die "$1, and there is no compiler named $cc: 'make tools' installs one"
    version=$("$cc" --version)
    case $version in
        *clang*)
            family=clang
            MACHINE="$MACHINE $CLANG_MACHINE"
            LINK="$LINK $CLANG_LINK"
            compiler_headers=$("$cc" -print-resource-dir)/include
            compiler_library=
            ;;
        *)
            family=gcc
            LINK="$LINK $GCC_LINK"
            compiler_headers=$("$cc" -print-file-name=include)
            compiler_library=-lgcc
            ;;
    esac
}

# compile OBJECT FLAGS... FILE
compile() { "compile_with_$family" "$@"; }

compile_with_gcc() { "$cc" $MACHINE $COMPILE $GCC_COMPILE -isystem "$compiler_headers" -c -o "$@"; }

# clang's own code passes no assembler, so it goes through a file to meet lib/probes.s. Inline assembly stays as it is.
compile_with_clang() {
    object=$1
    shift
    "$cc" $MACHINE $COMPILE -isystem "$compiler_headers" -S -o "$work/assembly" "$@"
    sed '/#APP/,/#NO_APP/!s/^[[:space:]]mv[[:space:]]sp,/__set_sp/' lib/probes.s "$work/assembly" |
        "$cc" -Qunused-arguments $MACHINE -c -x assembler -o "$object" -
}

# Finds a compiler, makes the folder $work for this run, and compiles the library into $library unless it is there.
# Results are made in $work and then renamed, so builds may run side by side and an interrupted one leaves no half.
prepare() {
    find_compiler "$1"
    mkdir -p target
    work=$(mktemp -d target/work.XXXXXX)
    trap 'rm -rf "$work"' EXIT
    trap 'exit 1' HUP INT TERM
    key=$({ hashes | grep -E '  (build\.sh|lib/|include/)'; echo "$version"; pwd; } | sha256 | cut -c 1-16)
    library=target/lib-$key
    [ ! -d "$library" ] || return 0
    mkdir "$work/lib"
    for file in lib/*.c; do
        compile "$work/${file%.c}.o" $LIBRARY_FLAGS $WERROR "$file"
    done
    [ -d "$library" ] || mv "$work/lib" "$library"
}

# link OUTPUT FLAGS...: links the objects in $work/objects with the library.
link() {
    output=$1
    shift
    "$cc" $MACHINE $LINK "$@" "$work"/objects/*.o "$library"/*.o $compiler_library -o "$work/linked"
    chmod 644 "$work/linked"
    mkdir -p "${output%/*}"
    mv -f "$work/linked" "$output"
}

# Compiles the program $1 into $work/objects, and sets link_flags.
compile_program() {
    case " $OURS " in
        *" $1 "*) strict=$WERROR link_flags= ;;
        *) strict= link_flags=$MAY_REDEFINE ;;
    esac
    rm -rf "$work/objects"
    mkdir "$work/objects"
    for file in $(sources_of "$1"); do
        compile "$work/objects/${file##*/}.o" $PROGRAM_FLAGS $strict "$file"
    done
}

# Prints the source lines of bin/$1, whose objects are in $work, for `dakota view`: the ELF's hash, and then each address
# at which the line changes, with the new file and line unless they are the library's. Without objdump there are none.
line_table() {
    sha256 "bin/$1" | cut -c 1-64
    objdump=$("$cc" -print-prog-name=objdump)
    link "$work/described" $link_flags
    "$objdump" -d -l "$work/described" 2>/dev/null | HERE="$PWD/" awk '
        /^[0-9a-f]+ </ { place = "" }
        /^[^ ].*:[0-9]+( \(discriminator [0-9]+\))?$/ {
            sub(/ \(discriminator.*/, "")
            place = index($0, ENVIRON["HERE"]) == 1 ? " " substr($0, length(ENVIRON["HERE"]) + 1) : ""
            if (place ~ /^ (lib|include)\//) place = ""
            sub(/:/, " ", place)
        }
        /^ +[0-9a-f]+:/ && place != shown { print substr($1, 1, length($1) - 1) place; shown = place }'
}

# Is the program $1 touched by any of the files in $changed?
is_stale() {
    [ -f "bin/$1" ] || return 0
    for file in $changed; do
        case $file in
            build.sh | lib/* | include/* | "$1.c" | "$1"/* | "bin/$1") return 0 ;;
            bin/*) ;;
            *.h) if grep -q '# *include *"' $(sources_of "$1"); then return 0; fi ;;
            *.c) if grep -q '# *include *".*\.c"' $(sources_of "$1"); then return 0; fi ;;
        esac
    done
    return 1
}

build_all() {
    before=$(hashes)
    recorded=$(cat bin.sha256 2>/dev/null || true)
    [ "$before" != "$recorded" ] || return 0
    check_names
    changed=$(printf '%s\n%s\n' "$before" "$recorded" | sort | uniq -u | cut -c 67- | sort -u)
    stale=
    for program in $(programs); do
        if is_stale "$program"; then stale="$stale $program"; fi
    done
    if [ -n "$stale" ]; then
        cause=$(echo "$changed" | grep -v '^bin/' | head -n 1)
        prepare "user/${cause:-bin} has changed"
    fi
    for program in $stale; do
        compile_program "$program"
        link "bin/$program" $link_flags -Wl,--strip-debug
        mkdir -p lines
        line_table "$program" >"lines/$program"
    done
    current=" $(programs | tr '\n' ' ')"
    for file in bin/* lines/*; do
        case $current in *" ${file#*/} "*) ;; *) rm -f "$file" ;; esac
    done
    # The sources as they were before compiling, so that one saved meanwhile is compiled next time.
    { printf '%s\n' "$before" | grep -v '^[0-9a-f]*  bin/'; sha256 bin/*; } | sort -k 2 >bin.sha256
}

build_app() {
    source=${SRC:-}
    case $source in
        '') die 'name the file: make app SRC=path/to/file.c' ;;
        /*) ;;
        '~/'*) source=$HOME/${source#??} ;;
        *) if [ -e "$CALLER/$source" ]; then source=$CALLER/$source; else source=$PWD/$source; fi ;;
    esac
    [ -f "$source" ] || die "there is no file $SRC"
    case $source in *.c) ;; *) die "$SRC is not a C file: its name must end in .c" ;; esac
    prepare "$SRC must be compiled"
    mkdir "$work/objects"
    program=${source##*/}
    program=${program%.c}
    compile "$work/objects/app.o" $PROGRAM_FLAGS $APP_FLAGS "-fmacro-prefix-map=${source%/*}/=" "$source"
    # A folder for each source, so that two students' lab1.c do not share an ELF.
    elf=target/app/$(printf '%s' "$source" | sha256 | cut -c 1-8)/$program
    link "$elf" $MAY_REDEFINE
    printf '%s\n' "$PWD/$elf"
}

build_debug() {
    program=${APP:-}
    [ -n "$program" ] || die 'name the program: make debug APP=threads'
    programs | grep -qxF -- "$program" || die "there is no program $program in user/"
    build_all
    [ -n "${work:-}" ] || prepare "debug information for $program must be compiled"
    compile_program "$program"
    link "target/debug/$program" $link_flags
    link "$work/stripped" $link_flags -Wl,--strip-debug
    cmp -s "$work/stripped" "bin/$program" ||
        echo "user: bin/$program came from another compiler, so run this ELF itself under the debugger" >&2
    printf '%s\n' "$PWD/target/debug/$program"
}

verify() {
    check_names
    hashes | cmp -s - bin.sha256 || die "bin.sha256 does not match the files: run 'make -C user'"
    [ "$(programs)" = "$(ls bin)" ] || die "bin/ does not hold one ELF for each program: run 'make -C user'"
    RISCV_CC=${RISCV_CC:-riscv64-unknown-elf-gcc}
    prepare 'verifying compiles every program'
    for program in $(programs); do
        compile_program "$program"
        link "$work/stripped" $link_flags -Wl,--strip-debug
        cmp -s "$work/stripped" "bin/$program" ||
            die "bin/$program is not what $cc makes of its source: remove it and run 'make -C user'"
        line_table "$program" | cmp -s - "lines/$program" ||
            die "lines/$program does not describe bin/$program: remove that and run 'make -C user'"
    done
}

case ${1:-} in
    all) build_all ;;
    app) build_app ;;
    debug) build_debug ;;
    verify) verify ;;
    *) die 'run this through make' ;;
esac
