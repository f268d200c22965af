# The kernel's first instructions, and its gates. A gate calls the Java function of the same name, which says where
# the hart goes on.

_start:
    la sp, boot_stack_top
kernel_main:            gate    # turns paging on and makes the first task. The boot flow then becomes the idle flow.

# The idle flow: it picks a task, and gets the hart back whenever that task gives it up.
run_tasks:              gate
idle:                   gate    # nothing is ready
wait_for_interrupt:
    wfi                         # wakes for a pending interrupt although SIE is clear, so none is missed
    csrsi sstatus, 2            # SIE: the interrupt is taken here
    csrci sstatus, 2
    j run_tasks
shutdown:               gate
halted:
    wfi
    j halted

# User threads.
trap_handler:           gate
trap_return:            gate
resume_syscall:         gate    # a thread that waited inside a system call goes on

# Kernel threads.
kernel_trap_handler:    gate
stack_overflow:         gate
kernel_thread_exit:     gate    # the return address of a RISC-V body
enter_java_thread:
    csrsi sstatus, 2            # Java runs with interrupts off, so take them between its steps
    csrci sstatus, 2
resume_java_thread:     gate

# Functions that a RISC-V body may call.
kprintf:                gate    # kprintf(format, a1, a2, a3), which knows %d, %x, %c and %s
ticks:                  gate    # returns the number of timer ticks so far
