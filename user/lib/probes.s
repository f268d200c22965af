# Stack probes. The assembler reads this file before the compiler's output.
#
# One guard page lies below each stack, and below that is another thread's stack, or the program's variables. A large
# array moves sp past the guard in one step, and then nothing faults. Some compilers can touch each page on the way,
# but GCC 12 and clang 14 cannot for RISC-V. So the instructions that move sp are macros here, which do that first.
# A function with under 1 KiB of variables, none of variable length, is assembled exactly as it was compiled.

# Reads a byte in each KiB from sp down to the address that `instruction` puts in t6. No register changes.
.macro __probe instruction:vararg
    sd t5, -8(sp)
    sd t6, -16(sp)
    \instruction
    mv t5, sp
.Lprobe\@:
    lb zero, -1(t5)
    addi t5, t5, -1024
    blt t6, t5, .Lprobe\@
    ld t6, -16(sp)
    ld t5, -8(sp)
.endm

# Each macro steps aside for the instruction of its name, and is then defined again.
.macro __define op
    .macro \op to, from, size:vararg
        .purgem \op
        .ifc \to\from, spsp
            .ifnc \op, addi
                __probe \op t6, sp, \size
            .elseif \size <= -1024
                __probe \op t6, sp, \size
            .endif
        .endif
        \op \to, \from, \size
        __define \op
    .endm
.endm

__define add
__define addi
__define sub

# clang works out the new sp in another register. build.sh puts this in place of its `mv sp`.
.macro __set_sp value
    __probe mv t6, \value
    mv sp, \value
.endm
