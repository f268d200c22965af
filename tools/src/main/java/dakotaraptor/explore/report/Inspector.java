package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.run.Hash;
import dakotaraptor.explore.run.Inspection;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Remark;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Looks at every run of a search for warnings, and at its output. It only notes which there are: {@link Inquiry} finds
 * the words afterwards, in a replay.
 */
final class Inspector implements Inspection {
    /** The kinds of remark for a run's output, for its lines in any order, and for output that was not expected. */
    static final String OUTPUT = "printed";

    static final String LINES = "lines";
    static final String UNEXPECTED = "output";

    private final Demands demands;
    private final DebugInfoCache programs;
    private final Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());
    private final Map<Remark, Long> latest = new ConcurrentHashMap<>();

    Inspector(Demands demands, DebugInfoCache programs) {
        this.demands = demands;
        this.programs = programs;
    }

    List<String> notices() {
        return List.copyOf(notices);
    }

    /** No run has needed more instructions to draw this warning. */
    long instructionsFor(Remark warning) {
        return latest.getOrDefault(warning, Long.MAX_VALUE);
    }

    @Override
    public Observer observe(Consumer<Remark> remarks) {
        return new OneRun(remarks);
    }

    private final class OneRun implements Observer {
        private final Consumer<Remark> remarks;
        private long whole;
        private long line;
        private long anyOrder;
        /** How many bytes were as expected, or -1 once one was not. */
        private int matched;

        OneRun(Consumer<Remark> remarks) {
            this.remarks = remarks;
        }

        @Override
        public BootOptions attach(Machine machine, Calls calls, BootOptions options) {
            Sources sources = new Sources(machine, programs);
            Checks.Listener listener = new Checks.Listener() {
                @Override
                public void warns(Warning.Kind kind, String key, Supplier<Warning> words) {
                    Remark remark = new Remark(kind.label(), key, demands.fails(kind));
                    latest.merge(remark, machine.hart().executed(), Math::max);
                    remarks.accept(remark);
                }

                @Override
                public void notices(String notice) {
                    notices.add(notice);
                }
            };
            Checks.Effort effort = demands.fails(Warning.Kind.RACE) ? Checks.Effort.FIND : Checks.Effort.GLANCE;
            return Checks.attach(machine, calls, sources, effort, listener, options.withEvents(sources));
        }

        @Override
        public void prints(int value) {
            if (value == '\r') {
                return;
            }
            whole = Hash.of(whole, value);
            line = Hash.of(line, value);
            if (value == '\n') {
                anyOrder += line;
                line = 0;
            }
            Expectation expected = demands.expected();
            if (expected != null && matched >= 0 && !expected.hasAt(matched++, value)) {
                unexpected();
            }
        }

        @Override
        public void ends(Verdict verdict) {
            if (verdict instanceof Verdict.Exited && !verdict.isFailure()) {
                remarks.accept(new Remark(OUTPUT, Long.toString(whole), false));
                remarks.accept(new Remark(LINES, Long.toString(anyOrder + line), false));
                Expectation expected = demands.expected();
                if (expected != null && matched >= 0 && matched < expected.length()) {
                    unexpected();
                }
            }
        }

        private void unexpected() {
            matched = -1;
            remarks.accept(new Remark(UNEXPECTED, "", true));
        }
    }
}
