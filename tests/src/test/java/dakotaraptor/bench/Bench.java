package dakotaraptor.bench;

import static dakotaraptor.bench.Host.compile;
import static dakotaraptor.bench.Host.dakota;

import dakotaraptor.bench.Host.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code make bench [SECTIONS="launch cpu"]}. It prints figures and judges none; run it on a quiet machine. */
public final class Bench {
    static final String PROMPT = ">> ";
    private static final String QEMU = "qemu-system-riscv64 -M virt -nographic -nic none -monitor none -kernel ";

    private interface Section {
        void run() throws IOException, InterruptedException;
    }

    private Bench() {}

    public static void main(String[] arguments) throws InterruptedException {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("launch", Bench::launch);
        sections.put("idle", Bench::idle);
        sections.put("cold", () -> besideQemu("cold", "1,024 functions and no hot loop"));
        sections.put("cpu", () -> besideQemu("cpu", "small loops"));
        sections.put("kernel", KernelBench::run);
        sections.put("linux", LinuxBench::run);
        sections.put("view", Bench::view);
        sections.put("short", Bench::shortRuns);
        sections.put("threads", Bench::threads);
        sections.put("memory", Bench::memory);
        sections.put("explore", ExploreBench::run);
        List<String> wanted = arguments.length == 0 ? List.copyOf(sections.keySet()) : List.of(arguments);
        if (!sections.keySet().containsAll(wanted)) {
            System.err.println("bench: the sections are " + String.join(", ", sections.keySet()));
            System.exit(2);
        }
        print(
                "Java %s on %s %s, %d cores",
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        boolean failed = false;
        for (String name : wanted) {
            try {
                sections.get(name).run();
            } catch (IOException e) {
                System.err.println("bench: " + name + ": " + e.getMessage());
                failed = true;
            }
        }
        System.exit(failed ? 1 : 0);
    }

    private static void launch() throws IOException, InterruptedException {
        print("%nlaunch: to the prompt, median of 9");
        double[] seconds = Host.medians(9, () -> toPrompt("run"), () -> toPrompt("run --telnet 0"));
        print("  %-22s %8.3f s%n  %-22s %8.3f s", "run", seconds[0], "run --telnet 0", seconds[1]);
    }

    private static double toPrompt(String words) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = Host.start(dakota(words));
        try {
            Host.await(process, PROMPT);
            return Host.secondsSince(start);
        } finally {
            Host.stop(process);
        }
    }

    private static void idle() throws IOException, InterruptedException {
        print("%nidle: 5 s at the prompt, from 1 s after it appears");
        Process process = Host.start(dakota("run --telnet 0"));
        try {
            Host.await(process, PROMPT);
            Thread.sleep(1000);
            long start = System.nanoTime();
            double before = Host.cpuSeconds(process);
            Thread.sleep(5000);
            double share = (Host.cpuSeconds(process) - before) / Host.secondsSince(start);
            print("  %.1f%% of a core, %d MiB resident", 100 * share, Host.residentMebibytes(process));
        } finally {
            Host.stop(process);
        }
    }

    private static void besideQemu(String section, String what) throws IOException, InterruptedException {
        print("%n%s: %s, in supervisor mode under Sv39, from a cold start, in turns, median of 3", section, what);
        String guest = compile(section + "_bench", "kernel.ld");
        List<Map<String, Row>> qemu = new ArrayList<>();
        List<Map<String, Row>> ours = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            qemu.add(Host.rows(List.of((QEMU + guest).split(" "))));
            ours.add(Host.rows(dakota("boot " + guest)));
        }
        double product = 1;
        for (String name : qemu.get(0).keySet()) {
            String checksum = qemu.get(0).get(name).value();
            if (!ours.stream()
                    .allMatch(run ->
                            run.containsKey(name) && run.get(name).value().equals(checksum))) {
                throw new IOException("the checksum of " + name + " differs from QEMU's");
            }
            double theirs = medianMillis(qemu, name);
            double millis = medianMillis(ours, name);
            product *= theirs / millis;
            print("  %-10s QEMU %6.0f ms   dakota %6.0f ms   %5.2fx", name, theirs, millis, theirs / millis);
        }
        print("  geometric mean %.2fx", Math.pow(product, 1.0 / qemu.get(0).size()));
    }

    private static double medianMillis(List<Map<String, Row>> runs, String name) {
        return Host.median(
                runs.stream().mapToDouble(run -> run.get(name).millis()).toArray());
    }

    private static void view() throws IOException, InterruptedException {
        print("%nview: in headless Chromium, which is already running; medians");
        System.out.print(Host.output(List.of("node", "tests/browser/bench.js", compile("scale_bench", "user.ld"))));
    }

    private static void shortRuns() throws IOException, InterruptedException {
        print("%nshort: whole runs on each engine, in turns");
        compareEngines("threads", 15);
        compareEngines("usertests", 3);
    }

    private static void compareEngines(String program, int rounds) throws IOException, InterruptedException {
        double[] seconds = Host.medians(
                rounds,
                () -> Host.seconds(dakota("exec --engine jit " + program)),
                () -> Host.seconds(dakota("exec --engine interpreter " + program)));
        print("  %-10s jit %6.2f s   interpreter %6.2f s   (median of %d)", program, seconds[0], seconds[1], rounds);
    }

    private static void threads() throws IOException, InterruptedException {
        print("%nthreads: create, block, wake and join, for each thread");
        String program = compile("scale_bench", "user.ld");
        Row few = Host.rows(dakota("exec " + program + " threads 4000")).get("threads");
        Row many = Host.rows(dakota("exec --memory 1G " + program + " threads 40000"))
                .get("threads");
        print("   4,000 at once, in 128M %8.2f us", few.microsEach());
        print("  40,000 at once, in 1G   %8.2f us   %.2fx", many.microsEach(), many.microsEach() / few.microsEach());
    }

    private static void memory() throws IOException, InterruptedException {
        print("%nmemory: resident, while running programs whose code always differs");
        Process process = Host.start(dakota("exec " + compile("scale_bench", "user.ld") + " changing_programs 10000"));
        try {
            for (int runs : new int[] {1000, 2000, 4000, 6000, 8000, 10_000}) {
                Host.await(process, "ran " + runs + "\n");
                print("  after %,6d execs %5d MiB", runs, Host.residentMebibytes(process));
            }
        } finally {
            Host.stop(process);
        }
    }

    static double number(String json, String key) throws IOException {
        Matcher matcher = Pattern.compile('"' + key + "\": ?([\\d.]+)").matcher(json);
        if (!matcher.find()) {
            throw new IOException("there is no " + key + " in " + json);
        }
        return Double.parseDouble(matcher.group(1));
    }

    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
