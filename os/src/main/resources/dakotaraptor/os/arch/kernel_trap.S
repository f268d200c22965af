# Traps taken in supervisor mode. The address space stays, and a TrapFrame goes on the stack that was in use, so a
# trap inside a handler simply stacks another. Meanwhile sscratch holds the lowest sp that leaves room for that.

    .equ FRAME_SIZE, 34*8

    .balign 4
__kernel_trap:
    csrrw t0, sscratch, t0
    bltu sp, t0, stack_overflow     # pushing would only fault again, on the guard page
    csrrw t0, sscratch, t0

    addi sp, sp, -FRAME_SIZE
    .irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    sd x\n, \n*8(sp)
    .endr
    addi t0, sp, FRAME_SIZE
    sd t0, 2*8(sp)
    csrr t0, sstatus
    sd t0, 32*8(sp)
    csrr t0, sepc
    sd t0, 33*8(sp)

    mv a0, sp
    call kernel_trap_handler        # returns the frame to restore
    mv sp, a0

# Returns from the trap whose frame is at sp. A new or preempted kernel thread comes here from __switch.
__trapret:
    ld t0, 32*8(sp)
    csrw sstatus, t0
    ld t0, 33*8(sp)
    csrw sepc, t0
    .irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    ld x\n, \n*8(sp)
    .endr
    ld sp, 2*8(sp)
    sret
