package dakotaraptor.os;

import java.util.Random;

/**
 * A random relay of threads that wait only by polling. Each polls for its flag, lets some time go by in a way of its
 * own, prints its letter and raises the next flag. It prints a ! if that flag is seen late.
 */
final class PollingProgram {
    /** Where a counter or a flag lives. The threads keep pointers to the shared places in s1 to s3. */
    private enum Place {
        DATA("li t0, buffer + 1024"),
        HEAP("mv t0, s2"),
        CREATORS_STACK("mv t0, s1"),
        BLOCKED_THREADS_STACK("mv t0, s3"),
        OWN_STACK("mv t0, sp"),
        BELOW_OWN_STACK_POINTER("addi t0, sp, -1024");

        private static final int SHARED = 4;

        private final String base;

        Place(String base) {
            this.base = base;
        }

        String slot(int number) {
            return base + "\naddi t0, t0, " + 8 * number + "\n";
        }
    }

    private static final String[] POLLS = {
        "sys yield",
        "sys waittid, 1\nsys yield",
        "sys waitpid, -1, 0\nsys yield",
        "sys semaphore_trydown, 0\nsys yield",
        "call first\ncall second"
    };

    /** Leaves no trace of a counter or a clock in the registers. */
    private static final String FORGET = "li t0, 0\nli t1, 0\nli t2, 0\nli a0, 0\n";

    private static final String POINTERS = "li t0, buffer\nld s1, 0(t0)\nld s2, 8(t0)\nld s3, 16(t0)\n";

    private final Random random;
    private final int threads;
    private final String[] flags;

    PollingProgram(long seed) {
        random = new Random(seed);
        threads = 1 + random.nextInt(4);
        flags = new String[threads + 1];
        for (int i = 0; i <= threads; i++) {
            flags[i] = Place.values()[random.nextInt(Place.SHARED)].slot(i);
        }
    }

    String output() {
        return "abcd".substring(0, threads);
    }

    /** The program. If it is {@code broken}, the last flag is never raised. */
    String source(boolean broken) {
        StringBuilder text = new StringBuilder("""
                addi sp, sp, -512
                li s0, buffer
                sd sp, 0(s0)
                sys sbrk, 4096
                sd a0, 8(s0)
                sys semaphore_create, 0
                sys thread_create, idle, 0
                sys yield
                """);
        for (int i = 0; i < threads; i++) {
            text.append("sys thread_create, runner" + i + ", 0\n");
        }
        text.append(POINTERS + raise(0) + await(threads) + "---\n");
        for (int i = 0; i < threads; i++) {
            text.append("runner" + i + ": addi sp, sp, -512\n" + POINTERS + await(i) + delay(threads + 1 + i));
            text.append("sys write, 1, letters + " + i + ", 1\n");
            text.append((broken && i == threads - 1 ? "" : raise(i + 1)) + "sys exit, 0\n");
        }
        return text + """
                idle: addi sp, sp, -512
                li t0, buffer
                sd sp, 16(t0)
                sys semaphore_down, 0
                first: sd ra, -8(sp)
                sys waittid, 1
                ld ra, -8(sp)
                ret
                second: sd ra, -8(sp)
                sys yield
                ld ra, -8(sp)
                ret
                letters: .string "abcd!"
                """;
    }

    /** Polls for a flag, and lowers it to show that it has been seen. */
    private String await(int flag) {
        return "1: " + poll() + flags[flag] + "ld t1, 0(t0)\nbeqz t1, 1b\nsd zero, 0(t0)\n";
    }

    private String raise(int flag) {
        return flags[flag] + "sd sp, 0(t0)\n" + "sys yield\n".repeat(3) + flags[flag]
                + "ld t1, 0(t0)\nbeqz t1, 1f\nsys write, 1, letters + 4, 1\n1:\n";
    }

    private String delay(int slot) {
        int tries = 200 + random.nextInt(1500);
        String counter = Place.values()[random.nextInt(Place.values().length)].slot(slot);
        return switch (random.nextInt(8)) {
            case 0 -> "sys sleep, " + (5 + random.nextInt(20)) + "\n";
            case 1 -> until("addi s4, s4, 1\nmv t1, s4\nli t2, " + tries);
            case 2 -> until("fmv.x.d t1, fs0\naddi t1, t1, 1\nfmv.d.x fs0, t1\nli t2, " + tries);
            case 3 -> {
                String clock = new String[] {"time", "cycle", "instret"}[random.nextInt(3)];
                yield "csrr s4, " + clock + "\n" + until("csrr t1, " + clock + "\nsub t1, t1, s4\nli t2, 400000");
            }
            case 4 -> "sys get_time\nmv s4, a0\n" + until("sys get_time\nsub t1, a0, s4\nli t2, 9");
            default -> until(counter + "ld t1, 0(t0)\naddi t1, t1, 1\nsd t1, 0(t0)\nli t2, " + tries);
        };
    }

    /** Polls until {@code measure} leaves t1 at t2 or more. */
    private String until(String measure) {
        return "1: " + FORGET + poll() + measure + "\nblt t1, t2, 1b\n";
    }

    private String poll() {
        return POLLS[random.nextInt(POLLS.length)] + "\n";
    }
}
