package dakotaraptor.inspect.gdb;

import dakotaraptor.os.arch.KernelImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Puts the kernel's symbols and assembly where a gdb on this host can read them: in a temporary folder, which lasts as
 * long as the JVM. gdb is told of the file as of a shared library, and so loads it by itself.
 */
final class KernelSymbolFile {
    private KernelSymbolFile() {}

    /** The file and its number of sections of code; or nothing, on a host with no room for it. */
    static Map<String, Integer> write() {
        try {
            Path folder = temporary(Files.createTempDirectory("dakota-kernel"));
            for (String file : KernelImage.FILES) {
                Files.writeString(temporary(folder.resolve(file)), KernelImage.source(KernelImage.class, file));
            }
            Path elf = Files.write(temporary(folder.resolve("kernel")), KernelElf.describing(folder.toString()));
            return Map.of(elf.toString(), KernelElf.CODE_SECTIONS);
        } catch (IOException e) {
            return Map.of();
        }
    }

    private static Path temporary(Path path) {
        path.toFile().deleteOnExit();
        return path;
    }
}
