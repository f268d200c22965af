/* Every program's layout: code and constants at 0x10000, then variables on pages of their own.
   The kernel puts the threads' stacks above them, and the heap far above those. */
ENTRY(_start)

PHDRS {
    code PT_LOAD FLAGS(5); /* read, execute */
    data PT_LOAD FLAGS(6); /* read, write */
    tls PT_TLS;
}

SECTIONS {
    . = 0x10000;
    .text : {
        *(.text._start)
        /* The program's own code: all but the library's, whose folder is lib- and a hash, and the compiler's. */
        *(EXCLUDE_FILE(*/lib-????????????????/* *libgcc.a:*) .text
          EXCLUDE_FILE(*/lib-????????????????/* *libgcc.a:*) .text.*)
        __library_start = .; /* dakota explore leaves the code from here on out of its explanations */
        *(.text .text.*)
    } :code
    .rodata : ALIGN(8) {
        __thread_locals = .; /* a struct of start.c */
        QUAD(ADDR(.tdata)) QUAD(SIZEOF(.tdata)) QUAD(ADDR(.tbss) + SIZEOF(.tbss) - ADDR(.tdata))
        QUAD(MAX(ALIGNOF(.tdata), ALIGNOF(.tbss)))
        *(.rodata .rodata.* .srodata .srodata.*)
    } :code

    . = ALIGN(4096);
    .data : {
        __constructors_start = .;
        KEEP(*(.preinit_array)) KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array))
        __constructors_end = .;
        __destructors_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*))) KEEP(*(.fini_array))
        __destructors_end = .;
        *(.data .data.* .sdata .sdata.*)
    } :data

    /* The pattern from which each thread makes its own copy of the _Thread_local variables. */
    . = ALIGN(MAX(ALIGNOF(.tdata), ALIGNOF(.tbss)));
    .tdata : { *(.tdata .tdata.*) . = ALIGN(16); } :data :tls
    .tbss : { *(.tbss .tbss.*) } :data :tls

    .bss : { *(.sbss .sbss.* .bss .bss.*) } :data

    /DISCARD/ : { *(.eh_frame .comment .note .note.*) }
}
