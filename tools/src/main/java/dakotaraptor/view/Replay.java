package dakotaraptor.view;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/** Gives a machine at any moment that has been recorded. To go back, it starts a new one in the same RAM. */
final class Replay {
    /** Over fewer instructions than this, interpreting is quicker than translating. */
    private static final long WORTH_TRANSLATING = 20_000_000;

    private final Setup setup;
    private final Keyboard keyboard;
    private final Shelf shelf;
    private @Nullable Playback playback;
    private boolean translates;

    Replay(Setup setup, Keyboard keyboard, Shelf shelf) {
        this.setup = setup;
        this.keyboard = keyboard;
        this.shelf = shelf;
    }

    /** The machine, which is the caller's to read or to advance until the next call. */
    Playback at(long moment) {
        Playback used = playback;
        if (used == null || moment < used.now() || (!translates && moment - used.now() > WORTH_TRANSLATING)) {
            used = restart(moment > WORTH_TRANSLATING);
        }
        used.advanceTo(moment);
        return used;
    }

    private Playback restart(boolean translating) {
        Ram ram =
                playback == null ? new Ram(setup.memory()) : playback.machine().ram();
        ram.clear();
        translates = translating;
        EngineKind engine = translating ? EngineKind.JIT : EngineKind.INTERPRETER;
        Machine machine = Playback.machine(setup, ram, keyboard.connect(unused -> {}), engine);
        Cast cast = new Cast(shelf);
        playback =
                Playback.load(machine, setup.optionsFor(machine, Observer.DEAF).withEvents(cast), cast);
        return playback;
    }
}
