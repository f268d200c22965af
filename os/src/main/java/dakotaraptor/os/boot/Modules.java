package dakotaraptor.os.boot;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.task.Timer;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Program;
import dakotaraptor.vm.isa.Reg;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Loads RISC-V code into the running kernel, such as the body of a kernel thread, and serves the calls it can make. */
public final class Modules {
    private static final List<String> EXPORTS = List.of("kprintf", "ticks");

    private final Hardware hardware;
    private final Memory memory;
    private final Console console;
    private final Timer timer;
    private long next = KernelImage.MODULES;

    Modules(Memory memory, Console console, Timer timer) {
        this.hardware = memory.hardware();
        this.memory = memory;
        this.console = console;
        this.timer = timer;
    }

    /** Assembles {@code source}, which may call {@code kprintf} and {@code ticks}. Its pages are also writable. */
    public Program load(String source) throws Failure {
        // The definitions go last so that an error's line number is the source's own.
        StringBuilder text = new StringBuilder(source);
        for (String name : EXPORTS) {
            text.append("\n.equ ").append(name).append(", ").append(KernelImage.address(name));
        }
        Program module = Assembler.assemble(text.toString(), next);
        byte[] bytes = module.bytes();
        if (next + bytes.length > KernelImage.MODULES_END) {
            throw new Failure("no room for another kernel module");
        }
        hardware.writeBytes(next, bytes, 0, bytes.length);
        next = Layout.ceil(next + bytes.length);
        return module;
    }

    /** The {@code kprintf} gate. */
    long kprintf() {
        String format = stringAt(hardware.register(Reg.A0));
        StringBuilder text = new StringBuilder();
        int argument = Reg.A1;
        for (int i = 0; i < format.length(); i++) {
            if (format.charAt(i) != '%' || i + 1 == format.length()) {
                text.append(format.charAt(i));
                continue;
            }
            char conversion = format.charAt(++i);
            switch (conversion) {
                case 'd' -> text.append(hardware.register(argument++));
                case 'x' -> text.append(Long.toHexString(hardware.register(argument++)));
                case 'c' -> text.append((char) hardware.register(argument++));
                case 's' -> text.append(stringAt(hardware.register(argument++)));
                default -> text.append(conversion);
            }
        }
        console.print(text.toString());
        return hardware.register(Reg.RA);
    }

    /** The {@code ticks} gate. */
    long ticks() {
        hardware.setRegister(Reg.A0, timer.ticks());
        return hardware.register(Reg.RA);
    }

    private String stringAt(long address) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (true) {
            int next = (int) hardware.load(memory.kernelSpace().translate(address + bytes.size()), 1);
            if (next == 0) {
                return bytes.toString(StandardCharsets.UTF_8);
            }
            bytes.write(next);
        }
    }
}
