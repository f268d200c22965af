package dakotaraptor.vm.jit;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.locks.LockSupport;

/**
 * Gets HotSpot to compile each {@link Tier} in its own way, and before the hart runs it.
 *
 * <p>Left alone, HotSpot gives every method code that profiles itself, at a third of the speed, and queues it for its
 * optimising compiler. Thousands of regions keep that queue full for longer than most runs last. So we add <i>compiler
 * directives</i>, as {@code jcmd Compiler.directives_add} would. They bar quick regions from that compiler, whereupon
 * HotSpot compiles them without profiling, and they make the thread that asks for a region's code wait for it.
 *
 * <p>HotSpot asks for its optimising compiler straight from its interpreter only if a method has room for a profile.
 * Compiling a caller makes that room, so each quick region has {@link CompiledRegion#idle}, which the launcher's flags
 * have compiled at its first call. Without them a quick region is compiled twice.
 *
 * <p>This needs the jar's manifest, and a temporary file for a moment. Without either, regions are only slower to warm.
 */
enum JvmCompilers {
    DIRECTED,
    LEFT_ALONE;

    /** The first that matches holds. The translator's own Java would only take the optimising compiler's time. */
    private static final String DIRECTIVES = """
            [{match: "dakotaraptor/vm/jit/Quick*.*", c1: {BackgroundCompilation: false}, c2: {Exclude: true}},
             {match: "dakotaraptor/vm/jit/Optimised*.run", c1: {BackgroundCompilation: false}, c2: {Exclude: false}},
             {match: ["dakotaraptor/vm/jit/Calls.*", "dakotaraptor/vm/jit/RawMemory.*"], c2: {Exclude: false}},
             {match: ["dakotaraptor/vm/jit/*.*", "org/objectweb/asm/*.*"], c2: {Exclude: true}}]
            """;

    /** Enough for the quick compiler, which by default starts at 200 and looks every 128. */
    private static final int CALLS_TO_PROFILE = 260;

    /** Enough to ask twice for the optimising compiler, which starts at 5,000 and looks every 1,024. */
    private static final int CALLS_TO_SETTLE = 8500;

    private static final long COMPILE_NANOS_PER_STEP = 20_000;

    /** An odd pc, which no region has an entry for. */
    private static final long NO_ENTRY = 1;

    /** Directives belong to the JVM, so they are added once, however many machines it runs. */
    private static final class Once {
        static final JvmCompilers RESULT = direct();
    }

    static JvmCompilers ofThisJvm() {
        return Once.RESULT;
    }

    /** Calls a fresh region idly until it has been compiled. Any thread may do so, as such a call touches nothing. */
    void compile(CompiledRegion region) {
        boolean settles = this == DIRECTED && region.tier == Tier.QUICK;
        region.idle(NO_ENTRY, Calls.MAX_HOPS);
        for (int i = settles ? CALLS_TO_SETTLE : CALLS_TO_PROFILE; i > 0; i--) {
            region.run(NO_ENTRY, Calls.MAX_HOPS);
        }
        if (this == LEFT_ALONE) {
            LockSupport.parkNanos(COMPILE_NANOS_PER_STEP * region.size);
        }
    }

    /** The public way to the same method starts an MBean server, which takes longer than a short run does. */
    private static JvmCompilers direct() {
        try {
            Class<?> commands = Class.forName("com.sun.management.internal.DiagnosticCommandImpl");
            Method getInstance = commands.getDeclaredMethod("getDiagnosticCommandMBean");
            Method execute = commands.getDeclaredMethod("executeDiagnosticCommand", String.class);
            getInstance.setAccessible(true);
            execute.setAccessible(true);
            // These two load the native libraries.
            Class.forName("java.lang.management.ManagementFactory");
            Class.forName("com.sun.management.internal.PlatformMBeanProviderImpl");
            Object instance = getInstance.invoke(null);

            Path file = Path.of(System.getProperty("java.io.tmpdir"), "dakota-" + System.nanoTime() + ".json");
            Files.writeString(file, DIRECTIVES, StandardOpenOption.CREATE_NEW);
            try {
                Object answer = execute.invoke(instance, "Compiler.directives_add \"" + file + '"');
                return String.valueOf(answer).contains("added") ? DIRECTED : LEFT_ALONE;
            } finally {
                Files.delete(file);
            }
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
            return LEFT_ALONE;
        }
    }
}
