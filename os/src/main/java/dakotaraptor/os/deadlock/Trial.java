package dakotaraptor.os.deadlock;

import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.cpu.UserWatch;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to see every ready thread go round, as {@link Standstill} describes. Values are compared whole, never by
 * a hash. Memory is known by physical address, so what processes share is covered too.
 */
final class Trial implements UserWatch {
    /** Pollers that use more words than this between them are left to run. */
    private static final int MOST_WORDS = 1 << 20;

    /** How many accesses a thread may make on its way round, for each call that it may make. */
    private static final int ACCESSES_PER_CALL = 256;

    private final Hardware hardware;
    private final long mostCalls;
    private final boolean watchesMemory;
    private final Map<TaskControlBlock, Round> rounds = new LinkedHashMap<>();

    /** The first thread to use each word. */
    private final LongObjectHashMap<Round> users = new LongObjectHashMap<>();

    private final LongHashSet sharedWords = new LongHashSet();
    private final LongHashSet changedWords = new LongHashSet();
    private final LongHashSet executedPages = new LongHashSet();
    private Round running = new Round();
    private int goneRound;
    private boolean failed;

    /** One thread's way from a poll back to it. */
    private static final class Round {
        /** What the words that it has changed held at the start. */
        final LongLongHashMap originals = new LongLongHashMap(0);

        byte @Nullable [] registers;
        Blocker polled = Poll.SIBLINGS;
        long calls;
        long accesses;
        boolean closed;
    }

    Trial(Hardware hardware, long mostCalls, boolean watchesMemory) {
        this.hardware = hardware;
        this.mostCalls = mostCalls;
        this.watchesMemory = watchesMemory;
    }

    boolean watchesMemory() {
        return watchesMemory;
    }

    boolean hasFailed() {
        return failed;
    }

    /** Gives the verdict, once that many threads have gone round. */
    boolean hasPassed(int readyTasks) {
        if (failed || goneRound != readyTasks) {
            return false;
        }
        failed = changedWords.anySatisfy(
                word -> sharedWords.contains(word) || executedPages.contains(Layout.floor(word)));
        return !failed;
    }

    /** What each thread polls for. */
    Map<TaskControlBlock, Blocker> polls() {
        Map<TaskControlBlock, Blocker> polls = new LinkedHashMap<>();
        rounds.forEach((task, round) -> polls.put(task, round.polled));
        return polls;
    }

    void running(TaskControlBlock task) {
        running = roundOf(task);
    }

    /** The thread's poll for {@code target} returns. Its first starts its round. */
    void polled(TaskControlBlock task, Blocker target) {
        Round round = roundOf(task);
        if (round.closed) {
            return;
        }
        round.polled = Poll.moreTelling(round.polled, target);
        byte[] registers = new byte[TrapContext.WORDS * Long.BYTES];
        hardware.readBytes(task.trapCx().physicalAddress(), registers, 0, registers.length);
        if (round.registers == null) {
            round.registers = registers;
            round.originals.clear();
        } else if (Arrays.equals(registers, round.registers) && hasRestoredMemory(round)) {
            round.closed = true;
            goneRound++;
        } else {
            failed |= ++round.calls > mostCalls;
        }
    }

    @Override
    public void accesses(long word, boolean changes) {
        failed |= users.size() >= MOST_WORDS || (!running.closed && ++running.accesses > mostCalls * ACCESSES_PER_CALL);
        if (failed) {
            return;
        }
        if (users.getIfAbsentPut(word, running) != running) {
            sharedWords.add(word);
        }
        if (changes) {
            changedWords.add(word);
            running.originals.getIfAbsentPut(word, hardware.loadWord(word));
        }
    }

    @Override
    public void executes(long page) {
        executedPages.add(page);
    }

    @Override
    public void sensesTime() {
        failed = true;
    }

    private Round roundOf(TaskControlBlock task) {
        return rounds.computeIfAbsent(task, unused -> new Round());
    }

    private boolean hasRestoredMemory(Round round) {
        return round.originals.keySet().allSatisfy(word -> hardware.loadWord(word) == round.originals.get(word));
    }
}
