package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.cpu.Platform;
import dakotaraptor.vm.cpu.Stuck;
import dakotaraptor.vm.device.Clint;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.device.Uart;
import dakotaraptor.vm.device.VirtioVersion;
import dakotaraptor.vm.firmware.BootException;
import dakotaraptor.vm.firmware.Guest;
import dakotaraptor.vm.firmware.HostInterface;
import dakotaraptor.vm.firmware.Sbi;
import dakotaraptor.vm.jit.Translator;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A RISC-V computer: build one, put a kernel in it through {@link #hardware}, and {@link #run} it once.
 *
 * <p>The thread that calls {@code run} is the machine's, and harts, devices and a Java kernel all run on it. It lets
 * the harts run for a slice, then looks at the timers, the console and the mailbox, and so on until the machine halts.
 * Other threads may call only {@link #post} and {@link #stop}.
 */
public final class Machine {
    public static final long DEFAULT_MEMORY = 128L << 20;

    private static final long FLUSH_INTERVAL_NANOS = 2_000_000;

    /** How long a guest that only polls is left asleep. It still runs now and then, in case it counts its tries. */
    private static final long NAP_NANOS = 100_000_000;

    private final Ram ram;
    private final Harts harts;
    private final Hart hart;
    private final GuestClock clock;
    private final Clint clint;
    private final Uart uart;
    private final Sbi sbi;
    private final boolean builtInSbi;
    private final Hardware hardware;
    private final SerialLine serial;
    private final Consumer<String> notices;
    private final Power power = new Switches();
    private final Mailbox mailbox;
    private final Feed feed;
    private final Pacer pacer;
    private final DriverWatch driverWatch;

    private long flushedAt = System.nanoTime();

    private Machine(Builder parts, @Nullable Guest guest) {
        Bus bus = new Bus();
        ram = parts.ram != null ? parts.ram : new Ram(parts.memory);
        harts = new Harts(parts.harts, ram, bus, new Surroundings(), parts.seed, parts.clock == ClockKind.VIRTUAL);
        hart = harts.hart();
        hart.useEngine(engine(parts.engine));
        clock = parts.clock == ClockKind.REAL ? new RealClock() : new VirtualClock(hart);
        serial = parts.serial;
        notices = parts.notices;
        mailbox = new Mailbox(serial);
        pacer = new Pacer(hart);

        Devices devices = Devices.wire(parts, harts, ram, bus, clock, power);
        clint = devices.clint();
        uart = devices.uart();
        driverWatch = new DriverWatch(devices.disk());
        if (guest != null) {
            feed = new PoliteFeed(uart, mailbox, new UartPollWatch(hart::executed), serial.isScripted(), parts.clock);
        } else if (parts.clock == ClockKind.VIRTUAL && serial.isScripted()) {
            feed = new LockstepFeed(uart, hart, serial, mailbox);
        } else {
            feed = new EagerFeed(uart);
        }
        uart.onDemand(feed);
        serial.onInput(mailbox::wake);

        sbi = new Sbi(harts, ram, uart, power);
        hardware = new MachineHardware(hart, ram, bus, sbi, pacer);
        builtInSbi = guest == null || guest.usesBuiltInSbi();
        if (builtInSbi) {
            sbi.start();
        }
    }

    private static Engine engine(EngineKind kind) {
        return switch (kind) {
            case JIT -> Translator.fromProperties();
            case INTERPRETER -> Engine.INTERPRETER;
        };
    }

    public static Builder builder() {
        return new Builder();
    }

    public Hardware hardware() {
        return hardware;
    }

    /** The hart, or of several the one whose turn it is. */
    public Hart hart() {
        return hart;
    }

    public Harts harts() {
        return harts;
    }

    public Ram ram() {
        return ram;
    }

    /** The guest's time since the machine was built. */
    public long nanos() {
        return clock.nanos();
    }

    /** On the machine's thread: moves the virtual clock ahead, for a guest that is only waiting. The real one stays. */
    public void skip(long nanos) {
        if (clock instanceof VirtualClock virtual) {
            virtual.skip(nanos);
        }
    }

    /** Runs until the guest powers off or gets stuck, or someone calls {@link #stop}. */
    public Halt run() {
        mailbox.claim();
        try {
            while (true) {
                runTasks();
                Halt halt = mailbox.halt();
                if (halt != null) {
                    return halt;
                }
                feed.service();
                if (feed.holdsGuest()) {
                    mailbox.sleep(Clint.NEVER);
                } else {
                    runSlice(Long.MAX_VALUE);
                }
            }
        } finally {
            serial.flush();
            driverWatch.stopped();
        }
    }

    /**
     * In place of {@link #run}, under the virtual clock: runs until the hart has {@linkplain Hart#executed executed}
     * {@code count} instructions and taken any interrupt that is then due, or until only the host could make it go on.
     * It never sleeps, and the guest cannot tell where it was stopped. Returns null unless the machine has halted.
     */
    public @Nullable Halt runUntil(long count) {
        mailbox.claim();
        for (feed.service(); mailbox.halt() == null && !feed.holdsGuest(); feed.service()) {
            long before = clock.nanos();
            if (hart.executed() >= count) {
                fireTimers(before);
                harts.run(0); // Executes nothing, but selects the hart that is next.
                hart.takeInterrupt();
                break;
            }
            mailbox.wake(); // So that an idle hart does not put this thread to sleep.
            runSlice(count);
            if (clock.nanos() == before && harts.awake() == 0) {
                break;
            }
        }
        return mailbox.halt();
    }

    /** From any thread: makes {@link #run} return this, unless the machine has already halted. */
    public void stop(Halt reason) {
        mailbox.halt(reason);
        endRunIfInside();
    }

    /** From any thread: runs a task on the machine's thread, between instructions, with the guest's time stopped. */
    public void post(Runnable task) {
        mailbox.post(task);
        endRunIfInside();
    }

    /**
     * On the machine's thread: holds the guest still, its time included, and runs posted tasks until one of them makes
     * {@code resumed} true. Returns false if the machine was stopped meanwhile.
     */
    public boolean pauseUntil(BooleanSupplier resumed) {
        clock.excluding(() -> {
            serial.flush();
            while (!resumed.getAsBoolean() && mailbox.halt() == null) {
                Runnable task = mailbox.nextTask();
                if (task != null) {
                    task.run();
                } else {
                    mailbox.sleep(Clint.NEVER);
                }
            }
        });
        mailbox.wake(); // A sleep here may have swallowed news of input.
        return mailbox.halt() == null;
    }

    private void endRunIfInside() {
        if (mailbox.isOwner()) {
            hart.endRun();
        }
    }

    private void runTasks() {
        for (Runnable task = mailbox.nextTask(); task != null; task = mailbox.nextTask()) {
            clock.excluding(task);
        }
    }

    private void runSlice(long limit) {
        long now = clock.nanos();
        long deadline = fireTimers(now);
        harts.run(Math.min(limit, clock.limitFor(deadline, pacer)));
        long hostTime = pacer.finish();
        if (hostTime - flushedAt > FLUSH_INTERVAL_NANOS) {
            flushedAt = hostTime;
            serial.flush();
            driverWatch.running(hart.executed());
        }
        Stuck stuck = hart.stuck();
        if (stuck != null) {
            stop(new Halt.Failed(describe(stuck)));
        } else if (harts.awake() == 0) {
            idleUntil(deadline); // Still the next deadline, since setting a timer ends the run.
        } else if (deadline != Clint.NEVER && clock.nanos() >= deadline) {
            pacer.timerFired();
        } else if (feed.isAwaited() && clock instanceof RealClock && Integer.bitCount(harts.awake()) == 1) {
            idleUntil(Math.min(deadline, now + NAP_NANOS));
        }
    }

    private String describe(Stuck stuck) {
        String who = harts.count() == 1 ? "the guest" : "hart " + harts.selected();
        return who + " is stuck faulting at its own trap vector; it began with " + Cause.describe(stuck.cause())
                + " (cause " + stuck.cause() + ") at pc 0x" + Long.toHexString(stuck.pc()) + ", tval 0x"
                + Long.toHexString(stuck.tval());
    }

    /** Fires the timers that are due, and returns the time of the next. */
    private long fireTimers(long now) {
        clint.update(now);
        long deadline = Clint.NEVER;
        for (int id = 0; id < harts.count(); id++) {
            harts.pollTimer(id);
            deadline = Math.min(deadline, clint.when(harts.timerDeadline(id), now));
        }
        return Math.min(deadline, clint.deadline());
    }

    private void idleUntil(long deadline) {
        if (deadline == Clint.NEVER) {
            serial.flush();
            driverWatch.stopped();
            feed.idle();
        }
        if (!feed.holdsGuest() && !mailbox.hasTasks()) {
            clock.idleUntil(deadline, mailbox);
        }
    }

    /** What the hart needs of the rest of the board. */
    private final class Surroundings implements Platform {
        @Override
        public long time() {
            return clint.time();
        }

        @Override
        public boolean supervisorCall() {
            if (builtInSbi) {
                sbi.serve();
            }
            return builtInSbi;
        }
    }

    private final class Switches implements Power {
        @Override
        public void off(int status) {
            stop(new Halt.PoweredOff(status));
        }

        @Override
        public void reboot() {
            notices.accept("the guest asked for a reboot, which powers this machine off");
            off(0);
        }

        @Override
        public void suspend(Runnable resume) {
            harts.suspend(resume);
        }
    }

    /** Chooses a machine's parts. Left alone, it has one hart, 128 MiB, the real clock, and no console or disk. */
    public static final class Builder {
        long memory = DEFAULT_MEMORY;

        @Nullable
        Ram ram;

        SerialLine serial = new Unplugged();

        @Nullable
        Disk disk;

        int diskSlot;
        int harts = 1;
        long seed;
        ClockKind clock = ClockKind.REAL;
        EngineKind engine = EngineKind.JIT;
        VirtioVersion virtio = VirtioVersion.LEGACY;
        Consumer<String> notices = notice -> {};

        private Builder() {}

        public Builder memory(long bytes) {
            memory = bytes;
            return this;
        }

        /** Uses this RAM rather than a new one. It must be fresh, or {@linkplain Ram#clear cleared}. */
        public Builder ram(Ram reused) {
            ram = reused;
            return this;
        }

        public Builder serial(SerialLine line) {
            serial = line;
            return this;
        }

        public Builder disk(Disk image) {
            disk = image;
            return this;
        }

        /** Which of the virtio slots, from 0, holds the disk. */
        public Builder diskSlot(int slot) {
            diskSlot = Objects.checkIndex(slot, MemoryMap.VIRTIO_SLOTS);
            return this;
        }

        /** Up to {@link Harts#MAX} harts. On the virtual clock, how they interleave follows from the seed alone. */
        public Builder harts(int count, long interleavingSeed) {
            harts = count;
            seed = interleavingSeed;
            return this;
        }

        public Builder clock(ClockKind kind) {
            clock = kind;
            return this;
        }

        public Builder engine(EngineKind kind) {
            engine = kind;
            return this;
        }

        public Builder virtio(VirtioVersion version) {
            virtio = version;
            return this;
        }

        /** Names where to send the board's own remarks to the user, a line each, such as that a driver misbehaves. */
        public Builder notices(Consumer<String> listener) {
            notices = listener;
            return this;
        }

        /** A machine with empty RAM, as the built-in SBI hands it to a kernel: in supervisor mode at 0x80200000. */
        public Machine build() {
            return new Machine(this, null);
        }

        /** A machine about to run the guest's first instruction. */
        public Machine boot(Guest guest) throws BootException {
            Machine machine = new Machine(this, guest);
            guest.load(machine.ram, machine.harts);
            HostInterface.attach(guest, machine.ram, machine.uart, machine.power, notices);
            return machine;
        }
    }
}
