package dakotaraptor.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts, times and reads the processes that the benchmarks measure. Paths are from the top of the checkout. */
final class Host {
    private static final String DAKOTA = "target/dakota";
    private static final String COMPILE = "-march=rv64gc -mabi=lp64d -mcmodel=medany -O2 -ffreestanding -nostdlib"
            + " -static -mno-relax -Wall -Wextra -Werror";
    private static final Pattern ROW = Pattern.compile("^(\\w+) (\\d+) (\\d+)\\r?$", Pattern.MULTILINE);

    /** A line {@code NAME VALUE MILLISECONDS} from a guest. The value is a count of operations or a checksum. */
    record Row(String value, long millis) {
        double microsEach() {
            return 1000.0 * millis / Long.parseLong(value);
        }
    }

    /** Takes one sample. */
    interface Trial {
        double run() throws IOException, InterruptedException;
    }

    private Host() {}

    /** The command {@code dakota} with these space-separated words. */
    static List<String> dakota(String words) {
        return List.of((DAKOTA + " " + words).split(" "));
    }

    /** Compiles a program of tests/programs with one of the linker scripts there, and returns its path. */
    static String compile(String name, String script) throws IOException, InterruptedException {
        String elf = "target/bench/" + name;
        List<String> command = new ArrayList<>();
        command.add(System.getenv().getOrDefault("RISCV_CC", "riscv64-unknown-elf-gcc"));
        command.addAll(List.of(COMPILE.split(" ")));
        command.addAll(List.of("-T", "tests/programs/" + script, "tests/programs/" + name + ".c", "-o", elf));
        output(command);
        return elf;
    }

    static Process start(List<String> command) throws IOException {
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    /** Runs a command with no input, and returns what it printed. It must succeed. */
    static String output(List<String> command) throws IOException, InterruptedException {
        Process process = start(command);
        process.getOutputStream().close();
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(Path.of(command.get(0)).getFileName() + " ended with status " + process.exitValue()
                    + ": " + text.substring(Math.max(0, text.length() - 300)));
        }
        return text;
    }

    static Map<String, Row> rows(List<String> command) throws IOException, InterruptedException {
        return rowsIn(output(command));
    }

    static Map<String, Row> rowsIn(String text) {
        Map<String, Row> rows = new LinkedHashMap<>();
        Matcher matcher = ROW.matcher(text);
        while (matcher.find()) {
            rows.put(matcher.group(1), new Row(matcher.group(2), Long.parseLong(matcher.group(3))));
        }
        return rows;
    }

    static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        output(command);
        return secondsSince(start);
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    /** The samples of each trial. They take turns, so that a change in the host's load falls on all alike. */
    static double[][] samples(int rounds, Trial... trials) throws IOException, InterruptedException {
        double[][] samples = new double[trials.length][rounds];
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < trials.length; i++) {
                samples[i][round] = trials[i].run();
            }
        }
        return samples;
    }

    static double[] medians(int rounds, Trial... trials) throws IOException, InterruptedException {
        return Arrays.stream(samples(rounds, trials)).mapToDouble(Host::median).toArray();
    }

    static double median(double[] samples) {
        return Arrays.stream(samples).sorted().toArray()[samples.length / 2];
    }

    /** Reads a process's output up to and with {@code text}, and returns that much. */
    static String await(Process process, String text) throws IOException {
        StringBuilder seen = new StringBuilder();
        InputStream output = process.getInputStream();
        while (seen.indexOf(text, seen.length() - text.length()) < 0) {
            int value = output.read();
            if (value < 0) {
                throw new IOException("the output ended before '" + text + "': " + seen);
            }
            seen.append((char) value);
        }
        return seen.toString();
    }

    static double cpuSeconds(Process process) {
        return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
    }

    static long residentMebibytes(Process process) throws IOException, InterruptedException {
        String kibibytes = output(List.of("ps", "-o", "rss=", "-p", Long.toString(process.pid())));
        return Long.parseLong(kibibytes.strip()) / 1024;
    }

    static void stop(Process process) throws InterruptedException {
        process.destroy();
        process.waitFor();
    }
}
