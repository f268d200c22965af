package dakotaraptor.cli;

import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.memory.Ram;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flags that say what machine to build. */
final class MachineFlags {
    private static final long MEBIBYTE = 1 << 20;
    private static final long MIN_MEMORY = 4 * MEBIBYTE;

    @Spec
    private @Nullable CommandSpec command;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = MemorySize.class,
            description = "The guest's RAM, such as 256M or 1G (default: 128M).")
    private long memory = Machine.DEFAULT_MEMORY;

    @Option(
            names = "--engine",
            paramLabel = "ENGINE",
            description = "jit (the default) or interpreter. A search or a replay of schedules always interprets.")
    private EngineKind engine = EngineKind.JIT;

    long memory() {
        return memory;
    }

    Machine.Builder builder() {
        Main main = (Main) Objects.requireNonNull(command)
                .commandLine()
                .getCommandSpec()
                .root()
                .userObject();
        return Machine.builder().ram(main.headStart().takeRam(memory)).engine(engine);
    }

    /** A size in whole pages. A bare number too small to be bytes counts mebibytes, as it does for QEMU. */
    static final class MemorySize implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            long size = new SizeConverter().convert(text);
            if (size < MIN_MEMORY && Character.isDigit(text.charAt(text.length() - 1))) {
                size *= MEBIBYTE;
            }
            if (size < MIN_MEMORY || size > Ram.MAX_SIZE) {
                throw new TypeConversionException("'" + text + "' is not from " + SizeConverter.format(MIN_MEMORY)
                        + " to " + SizeConverter.format(Ram.MAX_SIZE));
            }
            return size - size % Ram.PAGE_SIZE;
        }
    }
}
