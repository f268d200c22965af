package dakotaraptor.vm.elf;

/** A function, a variable or a label. The size is 0 where the file gives none, as for most labels in assembly. */
public record Symbol(String name, long address, long size, boolean function) {}
