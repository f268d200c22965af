package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * What a program finds on its stack.
 *
 * <pre>
 * sp -&gt; argc, argv..., 0, envp..., 0, the auxiliary vector, 0 0, ... random bytes, the strings
 * </pre>
 */
final class InitialStack {
    private static final List<String> DEFAULT_ENVIRONMENT = List.of("PATH=/", "HOME=/", "USER=root", "TERM=xterm");

    private static final int AT_NULL = 0;
    private static final int AT_PHDR = 3;
    private static final int AT_PHENT = 4;
    private static final int AT_PHNUM = 5;
    private static final int AT_PAGESZ = 6;
    private static final int AT_BASE = 7;
    private static final int AT_ENTRY = 9;
    private static final int AT_UID = 11;
    private static final int AT_EUID = 12;
    private static final int AT_GID = 13;
    private static final int AT_EGID = 14;
    private static final int AT_HWCAP = 16;
    private static final int AT_CLKTCK = 17;
    private static final int AT_SECURE = 23;
    private static final int AT_RANDOM = 25;
    private static final int AT_EXECFN = 31;

    /** A bit for each of the letters of IMAFDC. */
    private static final int EXTENSIONS = 0x112d;

    private static final int ALIGNMENT = 16;

    private final UserMemory memory;
    private final LongArrayList words = new LongArrayList();
    private long sp = AddressSpace.STACK_TOP - Long.BYTES;

    private InitialStack(UserMemory memory) {
        this.memory = memory;
    }

    /** Returns the stack pointer. */
    static long push(
            UserMemory memory,
            ElfFile elf,
            String name,
            List<byte[]> args,
            @Nullable List<byte[]> environment,
            Random random)
            throws Failure {
        InitialStack stack = new InitialStack(memory);
        try {
            stack.words.add(args.size());
            long path = stack.pushBytes(utf8(name + '\0'));
            List<byte[]> variables = environment != null
                    ? environment
                    : DEFAULT_ENVIRONMENT.stream().map(InitialStack::utf8).toList();
            stack.pushVectors(List.of(args, variables));
            byte[] seed = new byte[16];
            random.nextBytes(seed);
            stack.describe(elf, path, stack.pushBytes(seed));
            return stack.pushWords();
        } catch (Failure failure) {
            boolean starved = failure.kind() == Failure.Kind.STARVED;
            throw starved ? Errno.ENOMEM.failure(failure.reason()) : Errno.E2BIG.failure("the arguments are too long");
        }
    }

    /** The strings lie in their order, with no gaps. */
    private void pushVectors(List<List<byte[]>> vectors) throws Failure {
        for (List<byte[]> strings : vectors) {
            for (byte[] string : strings) {
                sp -= string.length + 1;
            }
        }
        long next = sp;
        for (List<byte[]> strings : vectors) {
            for (byte[] string : strings) {
                memory.write(next, string);
                words.add(next);
                next += string.length + 1;
            }
            words.add(0);
        }
    }

    private void describe(ElfFile elf, long path, long seed) {
        ProgramHeaders headers = new ProgramHeaders(elf);
        words.addAll(AT_PHDR, headers.address(), AT_PHENT, ProgramHeaders.SIZE, AT_PHNUM, headers.count());
        words.addAll(AT_PAGESZ, Layout.PAGE_SIZE, AT_HWCAP, EXTENSIONS, AT_CLKTCK, TimeCalls.TICKS_PER_SECOND);
        words.addAll(AT_BASE, 0, AT_ENTRY, elf.entry(), AT_EXECFN, path, AT_RANDOM, seed);
        words.addAll(AT_UID, 0, AT_EUID, 0, AT_GID, 0, AT_EGID, 0, AT_SECURE, 0, AT_NULL, 0);
    }

    private long pushWords() throws Failure {
        byte[] block = new byte[words.size() * Long.BYTES];
        UserMemory.fields(block).asLongBuffer().put(words.toArray());
        sp = (sp - block.length) & -ALIGNMENT;
        memory.write(sp, block);
        return sp;
    }

    private long pushBytes(byte[] bytes) throws Failure {
        sp -= bytes.length;
        memory.write(sp, bytes);
        return sp;
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
