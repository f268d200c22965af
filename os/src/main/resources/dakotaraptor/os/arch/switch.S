# __switch(a0 = where to save this flow's TaskContext, a1 = the TaskContext to go on from)
#
# To its caller this is an ordinary function that takes long to return, so it keeps only the registers that a function
# must keep. It leaves satp alone: every flow switches while in the kernel's address space.

__switch:
    sd ra, 0(a0)
    sd sp, 8(a0)
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11
    sd s\n, (\n+2)*8(a0)
    .endr

    ld ra, 0(a1)
    ld sp, 8(a1)
    .irp n, 0,1,2,3,4,5,6,7,8,9,10,11
    ld s\n, (\n+2)*8(a1)
    .endr
    ret
