package dakotaraptor.debuginfo;

import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Walks a thread's stack. It follows the compiler's call-frame information where there is any, and elsewhere reads the
 * code: GCC 12 writes none for most of glibc, and a stripped program has none at all. Threads may share it.
 */
final class Unwinder {
    /** A bit for each register that a call preserves: sp, gp, tp, and s0 to s11. */
    static final int PRESERVED = 0x0ffc_031c;

    private final Sections sections;
    private final Functions functions;
    private final CallFrames described;
    private final Map<Long, FrameRule> rules = new ConcurrentHashMap<>();

    Unwinder(Sections sections, Functions functions) {
        this.sections = sections;
        this.functions = functions;
        described = new CallFrames(sections);
    }

    List<Activation> unwind(long innermost, long[] innermostRegisters, GuestMemory memory, int most) {
        List<Activation> calls = new ArrayList<>();
        long pc = innermost;
        long[] registers = innermostRegisters.clone();
        int known = -1;
        while (calls.size() < most) {
            FrameRule rule = rules.computeIfAbsent(sections.isCode(pc) ? pc : 0, this::ruleAt);
            long top = registers[rule.base] + rule.offset;
            calls.add(new Activation(pc, top, registers, known));
            boolean returns = calls.size() == 1 || rule.savedAt[Reg.RA] != 0;
            if (rule.outermost || !returns || top < registers[Reg.SP]) {
                break;
            }
            registers = callersRegisters(rule, top, registers, memory);
            known = PRESERVED;
            pc = registers[Reg.RA] - 1;
            if (!sections.isCode(pc)) {
                break;
            }
        }
        return calls;
    }

    private static long[] callersRegisters(FrameRule rule, long top, long[] registers, GuestMemory memory) {
        long[] callers = registers.clone();
        for (int i = 0; i < FrameRule.REGISTERS; i++) {
            if (rule.savedAt[i] != 0) {
                OptionalLong saved = memory.word(top + rule.savedAt[i]);
                callers[i] = saved.orElse(0);
            }
        }
        callers[Reg.SP] = top;
        return callers;
    }

    /** Outside any function, as after a call through a null pointer, nothing has been saved yet. */
    private FrameRule ruleAt(long pc) {
        FrameRule rule = described.ruleAt(pc);
        if (rule != null) {
            return rule;
        }
        Functions.Function function = functions.at(pc);
        return function == null ? new FrameRule() : Prologues.ruleAt(sections, function.code(), pc);
    }
}
