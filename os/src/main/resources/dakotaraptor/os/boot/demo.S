# The kernel threads of `dakota demo kthreads`. Each is an ordinary function: it gets its argument in a0, and returning
# ends the thread. None is called by other code, so each keeps its return address in s0 rather than on the stack.

    .equ LAST_TICK, 100
    .equ TURNS_SHOWN, 3

hello_thread:
    mv s0, ra
    mv a1, a0
    la a0, hello
    call kprintf
    jr s0

step_over_breakpoints:
    mv s0, ra
    ebreak
    c.ebreak
    c.nop
    la a0, stepped
    call kprintf
    jr s0

trap_inside_a_handler:
    mv s0, ra
    .word 0xffffffff            # an illegal instruction
    la a0, unwound
    call kprintf
    jr s0

# The handler for that exception: a0 is the trap frame, and it returns the frame to restore.
skip_illegal_instruction:
    mv s0, ra
    mv s1, a0
    la a0, in_handler
    call kprintf
    ebreak                      # a second frame goes under the first
    ld t0, 33*8(s1)             # sepc
    addi t0, t0, 4
    sd t0, 33*8(s1)
    mv a0, s1
    jr s0

overflow_the_stack:
    addi sp, sp, -16
    sd ra, 0(sp)
    call overflow_the_stack

# Never yields. It knows that it was preempted when it finds the other spinner's letter in last_spinner.
spin:
    mv s0, ra
    mv s1, a0                   # this spinner's letter
    li s2, 0                    # the turns it has had
    la s3, last_spinner
1:  amoswap.d t0, s1, (s3)
    beq t0, s1, 2f
    addi s2, s2, 1
    li t0, TURNS_SHOWN
    bgt s2, t0, 2f
    call ticks
    mv a3, a0
    mv a2, s2
    mv a1, s1
    la a0, turn
    call kprintf
2:  call ticks
    li t0, LAST_TICK
    blt a0, t0, 1b

    la t0, finished             # the first one here says so
    amoswap.d t0, s1, (t0)
    bnez t0, 3f
    li a1, LAST_TICK
    la a0, ticked
    call kprintf
3:  mv a2, s2
    mv a1, s1
    la a0, turns
    call kprintf
    jr s0

hello:      .string "hello thread\narg is %d\n"
stepped:    .string "stepped over a 4-byte and a 2-byte ebreak\n"
in_handler: .string "in the handler for an illegal instruction\n"
unwound:    .string "back from both traps\n"
turn:       .string "spinner %c has the processor: turn %d, tick %d\n"
ticked:     .string "%d ticks!\n"
turns:      .string "spinner %c had %d turns\n"

    .balign 4096                # data on a page of its own, so that storing to it leaves translated code alone
last_spinner: .dword 0
finished:     .dword 0
