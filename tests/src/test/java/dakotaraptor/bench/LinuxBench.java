package dakotaraptor.bench;

import static dakotaraptor.bench.Bench.print;
import static dakotaraptor.bench.Host.dakota;

import java.io.IOException;
import java.util.List;

/** What it costs to be a Linux program, beside the book's kind and beside {@code qemu-riscv64}. */
final class LinuxBench {
    private static final String PROGRAM = "target/bench/linux_bench";

    private LinuxBench() {}

    static void run() throws IOException, InterruptedException {
        print("%nlinux: static glibc, in turns");
        Host.output(dakota("cc -O2 -Wall -Wextra -Werror -o " + PROGRAM + " tests/programs/linux/linux_bench.c"));
        double[] hello = Host.medians(
                15,
                () -> Host.seconds(dakota("exec hello_world")),
                () -> Host.seconds(dakota("exec " + PROGRAM + " hello")),
                () -> Host.seconds(List.of("qemu-riscv64", PROGRAM, "hello")));
        print("  hello world   book %6.3f s    Linux %6.3f s    qemu-riscv64 %6.3f s", hello[0], hello[1], hello[2]);
        String book = Host.compile("kernel_bench", "user.ld");
        double[] call = Host.medians(
                5,
                () -> micros(dakota("exec " + book + " syscall")),
                () -> micros(dakota("exec " + PROGRAM + " syscall")),
                () -> micros(List.of("qemu-riscv64", PROGRAM, "syscall")));
        print("  getpid        book %6.3f us   Linux %6.3f us   qemu-riscv64 %6.3f us", call[0], call[1], call[2]);
        print(
                "  %s",
                Host.output(dakota("exec --memory 128M " + PROGRAM + " threads"))
                        .strip());
    }

    private static double micros(List<String> command) throws IOException, InterruptedException {
        return Host.rows(command).get("syscall").microsEach();
    }
}
