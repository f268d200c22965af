package dakotaraptor.bench;

import static dakotaraptor.bench.Bench.print;
import static dakotaraptor.bench.Host.dakota;

import dakotaraptor.bench.Host.Row;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The kernel's paths, beside the book's kernel under QEMU if the variable {@code BOOK} names a folder that has it. */
final class KernelBench {
    private static final List<String> WORKLOADS = List.of(
            "syscall",
            "thread_yield",
            "semaphore_round_trip",
            "thread_create_join",
            "fork_wait",
            "fork_exec_wait",
            "pipe_4k",
            "file_write_4k");
    private static final List<String> BOOK_FILES = List.of("rustsbi-qemu.bin", "os.bin", "fs.img");
    private static final String DISK = "target/bench/book.img";
    private static final int ROUNDS = 5;
    private static final int PATIENCE_SECONDS = 60;

    private KernelBench() {}

    static void run() throws IOException, InterruptedException {
        print("%nkernel: each operation, averaged over 2 s from a cold start, in turns, %d runs", ROUNDS);
        String book = System.getenv().getOrDefault("BOOK", "");
        if (book.isEmpty()) {
            print("  The book's kernel is not in this run: BOOK=FOLDER gives its %s.", String.join(", ", BOOK_FILES));
        }
        for (String file : BOOK_FILES) {
            if (!book.isEmpty() && !Files.isRegularFile(Path.of(book, file))) {
                throw new IOException("BOOK has no " + file + ": " + book);
            }
        }
        String program = Host.compile("kernel_bench", "user.ld");
        double[][] ours = new double[WORKLOADS.size()][ROUNDS];
        double[][] theirs = new double[WORKLOADS.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < WORKLOADS.size(); i++) {
                String name = WORKLOADS.get(i);
                ours[i][round] = micros(name, Host.output(dakota("exec " + program + " " + name)));
                theirs[i][round] = book.isEmpty() ? 0 : micros(name, onTheBooks(Path.of(book), program, name));
            }
        }
        for (int i = 0; i < WORKLOADS.size(); i++) {
            double median = Host.median(ours[i]);
            double best = Arrays.stream(ours[i]).min().orElseThrow();
            String row = "  %-22s median %8.3f us   best %8.3f us" + (book.isEmpty() ? "" : "   book %9.3f us   %.1fx");
            print(row, WORKLOADS.get(i), median, best, Host.median(theirs[i]), Host.median(theirs[i]) / median);
        }
    }

    /** Types the program's name at the book's shell, on a fresh copy of its disk, and returns what follows. */
    private static String onTheBooks(Path book, String program, String workload)
            throws IOException, InterruptedException {
        Files.copy(book.resolve("fs.img"), Path.of(DISK), StandardCopyOption.REPLACE_EXISTING);
        Host.output(dakota("fs put " + DISK + " " + program));
        Process qemu = Host.start(List.of(
                "qemu-system-riscv64",
                "-M",
                "virt",
                "-nographic",
                "-nic",
                "none",
                "-monitor",
                "none",
                "-bios",
                book.resolve("rustsbi-qemu.bin").toString(),
                "-device",
                "loader,addr=0x80200000,file=" + book.resolve("os.bin"),
                "-drive",
                "if=none,format=raw,id=x0,file=" + DISK,
                "-device",
                "virtio-blk-device,drive=x0,bus=virtio-mmio-bus.0"));
        CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS).execute(qemu::destroy);
        try {
            Host.await(qemu, Bench.PROMPT);
            qemu.getOutputStream().write(("kernel_bench " + workload + "\n").getBytes(StandardCharsets.UTF_8));
            qemu.getOutputStream().flush();
            return Host.await(qemu, "ok " + workload); // That kernel may panic as the program ends.
        } finally {
            Host.stop(qemu);
        }
    }

    private static double micros(String workload, String output) throws IOException {
        Row row = Host.rowsIn(output).get(workload);
        if (row == null) {
            throw new IOException("there is no figure for " + workload + " in: " + output);
        }
        return row.microsEach();
    }
}
