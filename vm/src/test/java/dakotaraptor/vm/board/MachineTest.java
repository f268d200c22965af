package dakotaraptor.vm.board;

import static dakotaraptor.vm.board.Guests.board;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.vm.device.FakeLine;
import dakotaraptor.vm.device.MemoryDisk;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.firmware.BootException;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class MachineTest {
    private static final Halt SUCCESS = new Halt.PoweredOff(0);

    /** Sets the timer to s0, runs the rest, and on the interrupt leaves the time in s1. */
    private static final String TIMER = """
                la t0, handler
                csrw stvec, t0
                li t0, 0x20
                csrw sie, t0
                csrsi sstatus, 2
                mv a0, s0
                li a7, 0x54494d45
                li a6, 0
                ecall
            1:  %s
                j 1b
                .balign 4
            handler:
                csrr s1, time
            """;

    @ParameterizedTest
    @EnumSource
    void theVirtualTimerInterruptsOnTheExactInstruction(EngineKind engine) {
        Machine machine = Guests.own(board().engine(engine), TIMER.formatted("addi s2, s2, 1"));
        machine.hart().setRegister(Reg.S0, 123_456);

        assertThat(machine.run()).isEqualTo(SUCCESS);
        assertThat(machine.hart().register(Reg.S1)).isEqualTo(123_456);
        assertThat(machine.hart().executed()).isBetween(1_234_560L, 1_234_569L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"wfi", "addi s2, s2, 1"})
    void aGuestCannotTellThatItWasStoppedAfterEveryInstruction(String waiting) {
        Machine whole = Guests.own(board(), TIMER.formatted(waiting));
        Machine stepped = Guests.own(board(), TIMER.formatted(waiting));
        whole.hart().setRegister(Reg.S0, 50);
        stepped.hart().setRegister(Reg.S0, 50);
        whole.run();

        List<Long> pcs = new ArrayList<>();
        for (long count = 0; stepped.runUntil(count) == null; count++) {
            assertThat(stepped.hart().executed()).isEqualTo(count);
            pcs.add(stepped.hart().pc());
        }
        assertThat(pcs).contains(stepped.hart().csr(Csr.STVEC));
        assertThat(stepped.hart().executed()).isEqualTo(whole.hart().executed());
        assertThat(stepped.hart().register(Reg.S1)).isEqualTo(whole.hart().register(Reg.S1));
        assertThat(stepped.hart().register(Reg.S2)).isEqualTo(whole.hart().register(Reg.S2));
    }

    @Test
    void runningToACountReturnsWhenNothingCanWakeTheHart() {
        Machine machine = Guests.own(board(), "nop\nwfi\n");

        assertThat(machine.runUntil(1000)).isNull();
        assertThat(machine.hart().executed()).isEqualTo(2);
    }

    @Test
    void theVirtualClockSkipsIdleTime() {
        long day = 86_400L * 10_000_000;
        Machine machine = Guests.own(board(), TIMER.formatted("wfi"));
        machine.hart().setRegister(Reg.S0, day);

        assertThat(machine.run()).isEqualTo(SUCCESS);
        assertThat(machine.hart().register(Reg.S1)).isEqualTo(day);
        assertThat(machine.hart().executed()).isLessThan(50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"wfi", "nop"})
    void theRealTimerNeverInterruptsEarly(String waiting) {
        Machine machine = Guests.own(board().clock(ClockKind.REAL), TIMER.formatted(waiting));
        long due = machine.hardware().csr(Csr.TIME) + 200_000;
        machine.hart().setRegister(Reg.S0, due);

        assertThat(machine.run()).isEqualTo(SUCCESS);
        assertThat(machine.hart().register(Reg.S1)).isGreaterThanOrEqualTo(due);
    }

    @Test
    void theClintWakesMachineMode() throws BootException {
        Machine machine = Guests.firmware(board(), """
                li t0, 0x2004000
                li t1, 5000
                sd t1, 0(t0)
                li t0, 0x80
                csrw mie, t0
                wfi
                csrr s0, mip
                li t0, 0x200bff8
                ld s1, 0(t0)
                """);

        assertThat(machine.run()).isEqualTo(SUCCESS);
        assertThat(machine.hart().register(Reg.S0)).isEqualTo(0x80);
        assertThat(machine.hart().register(Reg.S1)).isEqualTo(5000);
    }

    @ParameterizedTest
    @CsvSource({"0x5555, 0", "0x2a3333, 42", "0x3333, 1", "0x7777, 0"})
    void thePowerDeviceGivesTheStatusAndNothingRunsAfterIt(String command, int status) {
        Machine machine = Guests.own(board(), "li t0, 0x100000\n li t1, " + command + "\n sw t1, 0(t0)\n li s0, 1");

        assertThat(machine.run()).isEqualTo(new Halt.PoweredOff(status));
        assertThat(machine.hart().register(Reg.S0)).isZero();
    }

    @Test
    void aStuckGuestIsStoppedWithItsFirstFault() {
        Halt halt = Guests.own(board(), "li t0, 0x40\n ld t1, 0(t0)").run();

        assertThat(halt)
                .isInstanceOfSatisfying(
                        Halt.Failed.class,
                        failed -> assertThat(failed.reason()).contains("load access fault", "0x80200004", "tval 0x40"));
    }

    @ParameterizedTest
    @CsvSource({"REAL, wfi", "REAL, nop", "VIRTUAL, wfi", "VIRTUAL, nop"})
    void otherThreadsCanPostAndStop(ClockKind clock, String body) {
        Machine machine = Guests.own(board().clock(clock).serial(FakeLine.pipe()), "1: " + body + "\n j 1b");
        CompletableFuture<Halt> halt = CompletableFuture.supplyAsync(machine::run, task -> new Thread(task).start());
        for (int i = 0; i < 3; i++) {
            CompletableFuture<Thread> ran = new CompletableFuture<>();
            machine.post(() -> ran.complete(Thread.currentThread()));
            assertThat(ran.join()).isNotSameAs(Thread.currentThread());
        }
        machine.stop(new Halt.TimedOut());
        machine.stop(new Halt.Quit());

        assertThat(halt.join()).isEqualTo(new Halt.TimedOut());
    }

    @Test
    void aPauseRunsPostedTasksWithTimeStopped() {
        Machine machine = Guests.own(board().clock(ClockKind.REAL), "gate");
        List<Long> times = new ArrayList<>();
        AtomicBoolean resumed = new AtomicBoolean();
        machine.hardware().registerGate(MemoryMap.SUPERVISOR_ENTRY, () -> {
            machine.post(() -> times.add(machine.nanos()));
            machine.post(() -> times.add(machine.nanos()));
            machine.post(() -> resumed.set(true));
            assertThat(machine.pauseUntil(resumed::get)).isTrue();
            return MemoryMap.SUPERVISOR_ENTRY + 4;
        });

        assertThat(machine.run()).isEqualTo(SUCCESS);
        assertThat(times).hasSize(2).containsOnly(times.get(0));
    }

    @Test
    void hardwareReachesRamDevicesAndFirmware() {
        FakeLine line = FakeLine.pipe();
        Hardware hardware = board().serial(line).build().hardware();
        hardware.storeWord(Hardware.RAM_BASE, 0x1122_3344_5566_7788L);
        hardware.store(MemoryMap.UART, 1, 'a');
        hardware.setRegister(Reg.A0, 7);

        assertThat(hardware.sbiCall(1, 0, 'b', 0)).isZero();
        assertThat(hardware.load(Hardware.RAM_BASE + 2, 2)).isEqualTo(0x5566);
        assertThat(hardware.register(Reg.A0)).isEqualTo(7);
        assertThat(line.output()).isEqualTo("ab");
        assertThatThrownBy(() -> hardware.load(0x40, 4)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void oneRamServesMachineAfterMachine() {
        Ram ram = new Ram(4 << 20);
        for (int i = 1; i <= 3; i++) {
            Machine machine = Guests.own(board().ram(ram), "li s0, " + i);
            assertThat(machine.run()).isEqualTo(SUCCESS);
            assertThat(machine.hart().register(Reg.S0)).isEqualTo(i);
            ram.clear();
        }
    }

    @ParameterizedTest
    @CsvSource({"nop, 1", "'sw zero, 0x70(t0)', 0"})
    void aDriverThatReadsTheVersionAndGivesUpEarnsAHint(String next, int hints) throws BootException {
        List<String> notices = new ArrayList<>();
        Machine.Builder board = board().disk(new MemoryDisk(new byte[0], 8)).notices(notices::add);

        Guests.kernel(board, "li t0, 0x10001000\n lw t1, 4(t0)\n" + next).run();

        assertThat(notices).hasSize(hints).allMatch(notice -> notice.contains("--virtio modern"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 7})
    void theDiskIsInItsSlotAndInterruptsByItsNumber(int slot) {
        Hardware board = board().disk(new MemoryDisk(new byte[0], 8))
                .diskSlot(slot)
                .build()
                .hardware();
        for (int i = 0; i < MemoryMap.VIRTIO_SLOTS; i++) {
            assertThat(board.load(MemoryMap.VIRTIO + 0x1000L * i + 8, 4)).isEqualTo(i == slot ? 2 : 0);
        }

        long disk = MemoryMap.VIRTIO + 0x1000L * slot;
        board.store(disk + 0x40, 4, 1); // A queue outside RAM, which the device complains of.
        board.store(disk + 0x50, 4, 0);

        assertThat(board.load(MemoryMap.PLIC + 0x1000, 4)).isEqualTo(2L << slot);
    }

    @Test
    void theHintComesEvenIfTheGuestThenSpinsForEver() throws BootException {
        List<Machine> machine = new ArrayList<>();
        Machine.Builder board = board().disk(new MemoryDisk(new byte[0], 8))
                .notices(notice -> machine.get(0).stop(new Halt.Failed(notice)));
        machine.add(Guests.kernel(board, "li t0, 0x10001000\n lw t1, 4(t0)\n 1: j 1b"));

        assertThat(machine.get(0).run().toString()).contains("--virtio modern");
    }
}
