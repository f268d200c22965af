# The trampoline. This page is mapped at the top of every address space, so the hart keeps fetching from it while satp
# changes. Spaces carry ASIDs, so nothing is flushed. The word numbers are those of TrapContext.

    .balign 4096
strampoline:

# A trap from user mode. While a thread runs, sscratch holds the address of its TrapContext.
__alltraps:
    csrrw sp, sscratch, sp
    .irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    sd x\n, \n*8(sp)
    .endr
    csrr t0, sscratch
    sd t0, 2*8(sp)
    csrr t0, sepc
    sd t0, 33*8(sp)

    csrr t0, sstatus
    bgez t0, 1f                 # the sign bit, SD, says that the floating-point registers have changed
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    fsd f\n, (37+\n)*8(sp)
    .endr
    csrr t0, fcsr
    sd t0, 69*8(sp)
    li t0, 1 << 13
    csrc sstatus, t0            # FS goes from dirty to clean
    csrr t0, sstatus
1:  sd t0, 32*8(sp)

    ld t0, 34*8(sp)             # kernel_satp
    ld t1, 36*8(sp)             # trap_handler
    ld sp, 35*8(sp)             # kernel_sp
    csrw satp, t0
    jr t1

# __restore(a0 = the TrapContext in user space, a1 = user satp, a2 = whether to load the floating-point registers)
__restore:
    csrw satp, a1
    csrw sscratch, a0
    mv sp, a0
    ld t0, 33*8(sp)
    csrw sepc, t0

    ld t0, 32*8(sp)
    beqz a2, 1f
    csrw sstatus, t0            # turns the floating-point unit on
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    fld f\n, (37+\n)*8(sp)
    .endr
    ld t1, 69*8(sp)
    csrw fcsr, t1
1:  csrw sstatus, t0

    .irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
    ld x\n, \n*8(sp)
    .endr
    ld sp, 2*8(sp)
    sret

    .balign 4096
etext:
