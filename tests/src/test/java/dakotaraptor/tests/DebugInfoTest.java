package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dakotaraptor.debuginfo.Activation;
import dakotaraptor.debuginfo.Datum;
import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.debuginfo.GuestMemory;
import dakotaraptor.debuginfo.Range;
import dakotaraptor.debuginfo.Variable;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our reader of DWARF and of C++'s names, beside binutils, and on damaged files. */
class DebugInfoTest {
    private static final Path SOURCES = Dakota.ROOT.resolve("tests/programs/debuginfo");
    private static final int DAMAGED_FILES = Integer.getInteger("damagedFiles", 1500);

    @TempDir
    static Path folder;

    /** Flags are separated by spaces, and begin with the compiler. */
    private static Path shapes(String flags) {
        Path elf = folder.resolve("shapes" + flags.replaceAll("\\W", ""));
        List<Object> words = new ArrayList<>(List.of((Object[]) flags.split(" ")));
        boolean clang = words.remove(0).equals("clang");
        if (clang) {
            words.addAll(List.of("--target=riscv64-unknown-elf", "-march=rv64gc", "-mno-relax", "-fuse-ld=lld"));
        }
        words.addAll(List.of("-nostdlib", "-static", "-Wl,-e,main", "-o", elf, SOURCES.resolve("shapes.c")));
        if (!Files.exists(elf)) {
            (clang ? OutsideTool.require("clang") : OutsideTool.cross("gcc"))
                    .run(words.toArray())
                    .succeeded();
        }
        return elf;
    }

    private static Path names() {
        Path elf = folder.resolve("names");
        if (!Files.exists(elf)) {
            OutsideTool.linuxCross("g++")
                    .run("-Og", "-g", "-static", "-pthread", "-o", elf, SOURCES.resolve("names.cpp"))
                    .succeeded();
        }
        return elf;
    }

    private static DebugInfo read(Path elf) throws Exception {
        return new DebugInfo(ElfFile.parse(Files.readAllBytes(elf)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gcc -O2 -gdwarf-5",
                "gcc -O0 -gdwarf-4",
                "gcc -O2 -gdwarf-4 -ffunction-sections",
                "gcc -Og -g -gz",
                "clang -O2 -gdwarf-4",
                "clang -O1 -gdwarf-5"
            })
    void linesAndVariablesAreRightWhateverTheCompiler(String flags) throws Exception {
        Path elf = shapes(flags);
        DebugInfo info = read(elf);
        // Binutils 2.40 loses some of DWARF 5's inlined calls and files, so there LLVM's is the witness.
        boolean old = flags.contains("dwarf-4");
        agreesWith(old ? OutsideTool.cross("addr2line") : OutsideTool.require("llvm-addr2line"), elf, info);
        assertThat(name(info, "seats", 2 * 32 + 8, 8).name()).isEqualTo("seats[2].price");
        assertThat(name(info, "seats", 3 * 32 + 26, 2))
                .isEqualTo(new Datum("seats[3].row[1]", Datum.Encoding.UNSIGNED, false));
        assertThat(name(info, "grid", 4 * 7, 4)).isEqualTo(new Datum("grid[1][2]", Datum.Encoding.SIGNED, false));
        assertThat(name(info, "ratio", 0, 4).encoding()).isEqualTo(Datum.Encoding.FLOAT);
        assertThat(name(info, "tickets", 0, 8).atomic() || flags.contains("dwarf-4"))
                .isTrue();
        assertThat(info.globals()).extracting(Variable::name).contains("sell::sold");
    }

    @Test
    void cxxIsNamedAsItIsWritten() throws Exception {
        DebugInfo info = read(names());
        agreesWith(OutsideTool.require("llvm-addr2line"), names(), info);
        String accounts = "_ZN4bank8accountsE";
        assertThat(name(info, accounts, 56 + 8, 4).name()).isEqualTo("bank::accounts[1].guard");
        assertThat(name(info, accounts, 56 + 48, 8).name()).isEqualTo("bank::accounts[1].balance");
        assertThat(name(info, accounts, 40, 4).atomic()).isTrue();
        assertThat(instructionsOf(info)
                        .mapToObj(info::ownFrameAt)
                        .filter(frame -> frame != null && frame.hasLine())
                        .map(Frame::describe))
                .contains("names.cpp:15 in bank::Account::withdraw", "names.cpp:22 in main::lambda")
                .allMatch(place -> place.startsWith("names.cpp:"));
        for (String library : List.of("malloc", "pthread_create", "_start", "_ZNSt6thread4joinEv")) {
            assertThat(info.isProgramCode(info.elf().symbols().address(library).orElseThrow()))
                    .as(library)
                    .isFalse();
        }
    }

    @Test
    void withoutDebugInformationSymbolsServe() throws Exception {
        Path elf = folder.resolve("bare");
        OutsideTool.cross("objcopy").run("--strip-debug", names(), elf).succeeded();
        DebugInfo info = read(elf);
        long withdraw =
                info.elf().symbols().address("_ZN4bank7AccountIlE8withdrawEl").orElseThrow();
        assertThat(info.ownFrameAt(withdraw + 4).describe()).isEqualTo("bank::Account::withdraw+0x4");
        assertThat(name(info, "_ZN4bank8accountsE", 16, 4).name()).isEqualTo("bank::accounts+0x10");
        assertThat(info.isProgramCode(info.elf().symbols().address("malloc").orElseThrow()))
                .isFalse();
    }

    @Test
    void everyFunctionOfTheCxxLibraryIsDemangledAsCxxfiltDoes() throws Exception {
        DebugInfo info = read(names());
        Map<String, Long> functions = new TreeMap<>();
        Matcher symbol = Pattern.compile("(?m)^(\\p{XDigit}+) [TtWw] (_Z\\w+)$")
                .matcher(OutsideTool.cross("nm").run(names()).succeeded());
        while (symbol.find()) {
            long address = Long.parseLong(symbol.group(1), 16);
            if (info.namesAt(address).indexOf(symbol.group(2)) == 0) {
                functions.put(symbol.group(2), address);
            }
        }
        List<String> theirs = filter(OutsideTool.cross("c++filt").command("-p"), String.join("\n", functions.keySet()));
        assertThat(functions.values().stream().map(info::functionAt))
                .hasSizeGreaterThan(300)
                .containsExactlyElementsOf(
                        theirs.stream().map(DebugInfoTest::spoken).toList());
    }

    /** Leaves out what we do: the arguments of templates and functions, and unspoken scopes. */
    private static String spoken(String name) {
        Matcher operator =
                Pattern.compile("operator(\\(\\)|<<=?|>>=?|->|[<>]=?)").matcher(name);
        String kept = operator.find() ? operator.group() : "";
        String rest =
                operator.replaceFirst("@").replaceAll("\\(anonymous namespace\\)::|__cxx11::|_V2::|\\[abi:\\w+]", "");
        for (String before = ""; !before.equals(rest); ) {
            before = rest;
            rest = rest.replaceAll(" ?<[^<>]*>|\\([^()]*\\)( const)?", "");
        }
        return rest.replaceAll("\\{lambda#\\d+}(::@)?", "lambda")
                .replaceAll("operator (?!new|delete).*", "operator cast")
                .replace("@", kept);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gcc -O2 -gdwarf-5", "gcc -O2 -gdwarf-4 -ffunction-sections", "clang -O1 -gdwarf-5"})
    void noDamageMakesItThrow(String flags) throws Exception {
        DebugInfo sound = read(shapes(flags));
        long[] instructions = instructionsOf(sound).toArray();
        byte[] original = sound.elf().bytes();
        int start = sound.elf().segments().stream()
                .filter(segment -> segment.executable())
                .mapToInt(segment -> segment.fileOffset() + segment.fileSize() - 2 * instructions.length)
                .min()
                .orElseThrow();
        for (int seed = 0; seed < DAMAGED_FILES; seed++) {
            Random random = new Random(seed);
            byte[] bytes = original.clone();
            for (int changes = 1 + random.nextInt(24); changes > 0; changes--) {
                int at = random.nextInt(start, bytes.length);
                int value = new int[] {0, 0xff, 0x80, bytes[at] + 1, random.nextInt()}[random.nextInt(5)];
                Arrays.fill(bytes, at, Math.min(bytes.length, at + (random.nextInt(8) == 0 ? 9 : 1)), (byte) value);
            }
            DebugInfo damaged = new DebugInfo(ElfFile.parse(bytes));
            assertThatCode(() -> askEverything(damaged, instructions, random))
                    .as("seed %d", seed)
                    .doesNotThrowAnyException();
        }
    }

    private static void askEverything(DebugInfo info, long[] instructions, Random random) {
        GuestMemory memory = address -> OptionalLong.of(instructions[random.nextInt(instructions.length)]);
        List<Variable> variables = new ArrayList<>(info.globals());
        for (int i = 0; i < 12; i++) {
            long pc = instructions[random.nextInt(instructions.length)];
            info.framesAt(pc).forEach(Frame::describe);
            for (Activation call : info.unwind(pc, random.longs(32, 0, 1 << 20).toArray(), memory, 4)) {
                variables.addAll(info.localsOf(call));
            }
        }
        for (Variable variable : variables) {
            long address = variable.memory().start() + random.nextInt(64);
            info.globalAt(address);
            info.partOf(variable, address, 4);
            info.partThrough(variable, memory, new Range(0, 1 << 20), 0x20000 + random.nextInt(64), 4);
        }
    }

    private static Datum name(DebugInfo info, String symbol, int offset, int size) {
        long address = info.elf().symbols().address(symbol).orElseThrow() + offset;
        return info.partOf(info.globalAt(address), address, size);
    }

    private static LongStream instructionsOf(DebugInfo info) {
        return info.elf().segments().stream()
                .flatMapToLong(segment ->
                        LongStream.range(0, segment.fileSize() / 2).map(i -> segment.virtualAddress() + 2 * i))
                .filter(pc -> info.isProgramCode(pc) && !info.namesAt(pc).isEmpty());
    }

    /** At each instruction of the program's code, the file and line of it and of each inlined call around it. */
    private static void agreesWith(OutsideTool addr2line, Path elf, DebugInfo info) {
        long[] instructions = instructionsOf(info).toArray();
        List<String> answer = filter(
                addr2line.command("-asi", "-e", elf),
                LongStream.of(instructions).mapToObj("0x%x"::formatted).collect(Collectors.joining("\n")));
        String[] theirs = (" " + String.join(" ", answer))
                .replaceAll(" \\(discriminator \\d+\\)", "")
                .replaceAll("\\S*:[0?]", "?")
                .split(" 0x\\p{XDigit}+ ");
        assertThat(instructions).hasSizeGreaterThan(20).hasSize(theirs.length - 1);
        for (int i = 0; i < instructions.length; i++) {
            assertThat(info.framesAt(instructions[i]).stream()
                            .map(frame -> frame.hasLine() ? frame.place() : "?")
                            .collect(Collectors.joining(" ")))
                    .as("at %x", instructions[i])
                    .isEqualTo(theirs[i + 1]);
        }
    }

    private static List<String> filter(ProcessBuilder tool, String lines) {
        return Child.run(tool, (lines + "\n").getBytes(StandardCharsets.US_ASCII))
                .succeeded()
                .lines()
                .toList();
    }
}
