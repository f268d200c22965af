package dakotaraptor.bench;

import static dakotaraptor.bench.Bench.print;
import static dakotaraptor.bench.Host.dakota;

import java.io.IOException;
import java.util.List;

/** How many schedules a search gets through, beside starting the same program under {@code qemu-riscv64}. */
final class ExploreBench {
    private static final String PROGRAM = "target/bench/script";

    /** Two threads each read and write a word under a mutex. Then main prints what they saw. */
    private static final String SMALL = PROGRAM + " L0r0w0U0 L0r0w0U0";

    private static final String BOOK = "adder_mutex_blocking 2 2";

    private ExploreBench() {}

    static void run() throws IOException, InterruptedException {
        print("%nexplore: schedules a second of a small correct program, on every core, from a cold start");
        print("  book    %,6.0f in 10 s", rate(BOOK, 10));
        Host.output(dakota("cc -O2 -o " + PROGRAM + " tests/programs/explore/script.c"));
        print("  glibc   %,6.0f in 10 s   %,6.0f in 30 s", rate(SMALL, 10), rate(SMALL, 30));
        double[] launch = Host.medians(25, () -> Host.seconds(List.of(("qemu-riscv64 " + SMALL).split(" "))));
        print("  glibc under qemu-riscv64, one run after another   %,.0f", 1 / launch[0]);
    }

    private static double rate(String words, int seconds) throws IOException, InterruptedException {
        String json = Host.output(dakota("explore --json --runs 10000000 --timeout " + seconds + " " + words));
        return Bench.number(json, "runs") / Bench.number(json, "seconds");
    }
}
