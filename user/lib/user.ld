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
        target/work.*(.text .text.*) /* the program's own code, by the folder that build.sh compiles it in */
        __library_start = .; /* dakota explore leaves the code from here on out of its explanations */
        *(.text .text.*)
    } :code
    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } :code

    . = ALIGN(4096);
    .data : {
        __constructors_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*))) KEEP(*(.init_array))
        __constructors_end = .;
        *(.data .data.* .sdata .sdata.*)
    } :data

    /* The pattern from which each thread makes its own copy of the _Thread_local variables. */
    .tdata : ALIGN(16) { __tls_start = .; *(.tdata .tdata.*) . = ALIGN(16); __tls_data_end = .; } :data :tls
    .tbss : ALIGN(16) { *(.tbss .tbss.*) } :data :tls
    __tls_end = __tls_data_end + SIZEOF(.tbss);

    .bss : { *(.sbss .sbss.* .bss .bss.*) } :data

    /DISCARD/ : { *(.eh_frame .comment .note .note.*) }
}
