package dakotaraptor.vm.board;

/** What the guest's time follows. */
public enum ClockKind {
    /** The host's time. An idle machine sleeps. */
    REAL,
    /** The count of instructions, 100 to a microsecond. Idle time is skipped, and a run depends only on its inputs. */
    VIRTUAL
}
