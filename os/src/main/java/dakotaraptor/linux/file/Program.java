package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.ENOENT;
import static dakotaraptor.linux.abi.Errno.ENOEXEC;
import static dakotaraptor.linux.abi.Errno.ENOMEM;
import static dakotaraptor.linux.file.Flags.AT_FDCWD;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A file that {@code execve} is to run, and what its process will be called. */
public record Program(String name, String path, Executable.Source source) {
    /** A file that is larger is not read onto the JVM's heap. */
    private static final int MOST_BYTES = 64 << 20;

    private static final String SHELL = "user_shell";

    /** Finds the program at the path that lies at {@code address}. */
    public static Program at(Client client, long address) throws Failure {
        Place place = client.find(AT_FDCWD, address, true);
        return isShell(client, place)
                ? at(client, Place.of(client, client.tree().root, SHELL, true))
                : at(client, place);
    }

    /** {@code system} and {@code popen} ask for {@code /bin/sh}, which is ours unless the disk has another. */
    private static boolean isShell(Client client, Place place) {
        return place.node() == null
                && place.directory() == client.tree().root
                && place.name().equals("sh");
    }

    private static Program at(Client client, Place place) throws Failure {
        Node node = place.existing();
        // The disk has no permissions, so a file there that is no program fails as the wrong format.
        if (!(node instanceof RegularFile file) || (!(node instanceof DiskFile) && (node.mode() & 0111) == 0)) {
            throw EACCES.failure("it may not be executed");
        }
        String name = new String(place.name().getBytes(ISO_8859_1), StandardCharsets.UTF_8);
        ElfFile fromHost = file instanceof FixedFile fixed ? fixed.elf : null;
        if (fromHost != null) {
            return new Program(name, place.path(), () -> fromHost);
        } else if (file instanceof DiskFile) {
            // By name, since nothing keeps the inode from being given to another file.
            RootDirectory root = client.tree().root;
            return new Program(name, place.path(), () -> parse(root.find(place.name())));
        }
        return new Program(name, place.path(), () -> parse(file));
    }

    private static ElfFile parse(@Nullable Node node) throws Failure {
        if (!(node instanceof RegularFile file)) {
            throw ENOENT.failure("the program has been removed");
        }
        ENOMEM.when(file.size() > MOST_BYTES, "the program is too large");
        try {
            return ElfFile.parse(file.readAll());
        } catch (BadElfException bad) {
            throw ENOEXEC.failure(String.valueOf(bad.getMessage()));
        }
    }
}
