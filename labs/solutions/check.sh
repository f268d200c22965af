#!/bin/sh
# sh labs/solutions/check.sh [LAB...]
# After `make build` on an untouched kernel, proves of each lab that this kernel scores low, that the solution gets full
# marks, and that the wrong solution fails the test which its patch names. The checkout is left as it is.
set -eu
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
make -s target/grade
solutions=$PWD/labs/solutions

fail() {
    cat "$work/sheet"
    echo "$lab: $1" >&2
    exit 1
}

# Applies the patch $1 to the copy of the kernel, and compiles the files that it names.
apply() {
    patch -s -d "$work/tree" -p1 --no-backup-if-mismatch <"$solutions/$1.patch"
    sed -n "s|^+++ b/|$work/tree/|p" "$solutions/$1.patch" >"$work/files"
    javac -J-XX:TieredStopAtLevel=1 -proc:none -d "$work/classes" \
        -cp "$work/classes:target/dakota.jar:$work/nullness" "@$work/files"
}

# Sets score and maximum.
grade() {
    java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp "$work/classes:target/grade:target/dakota.jar" \
        dakotaraptor.grade.Grade "$lab" >"$work/sheet" || true
    score=$(sed -n '$s|^Score: \(.*\)/.*|\1|p' "$work/sheet")
    maximum=$(sed -n '$s|^Score: .*/||p' "$work/sheet")
    [ -n "$score" ] || fail "the grader gave no score for $1"
    echo "$lab: $score/$maximum for $1"
}

# The jar lacks the annotations, which only the type checker reads.
echo 'package org.jspecify.annotations; import java.lang.annotation.*;
    @Target(ElementType.TYPE_USE) public @interface Nullable {}' >"$work/Nullable.java"
javac -d "$work/nullness" "$work/Nullable.java"

[ $# -gt 0 ] || set -- $(ls labs/*/tests.txt | cut -d / -f 2)
for lab; do
    rm -rf "$work/tree" "$work/classes"
    mkdir -p "$work/tree/os/src" "$work/classes"
    cp -R os/src/main "$work/tree/os/src"
    grade 'the untouched kernel'
    [ $((score * 5)) -le "$maximum" ] || fail 'the untouched kernel gets over a fifth of the marks'
    apply "$lab"
    grade 'the solution'
    [ "$score" = "$maximum" ] || fail 'the solution does not get full marks'
    apply "$lab-wrong"
    grade 'the wrong solution'
    grep -q "^FAIL .* $(sed -n 's/^Fails: //p' "$solutions/$lab-wrong.patch"):" "$work/sheet" ||
        fail 'the wrong solution passes the test that should catch it'
done
