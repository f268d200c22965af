package dakotaraptor.vm.cpu;

/**
 * Decides what becomes of code that runs often. The interpreter counts the jumps to each {@link Step} and reports the
 * busy ones; an engine may then give steps a {@link Translation}, at once or later from another thread.
 */
public interface Engine {
    /** Leaves everything to the interpreter. */
    Engine INTERPRETER = new Engine() {
        @Override
        public int threshold() {
            return Integer.MAX_VALUE;
        }

        @Override
        public boolean hot(Core core, Step step) {
            return false;
        }

        @Override
        public long translations() {
            return 0;
        }
    };

    /** After how many jumps to it a step is hot. It is reported again after as many more. */
    int threshold();

    /** Called on the hart's thread before {@code step} is interpreted. Returns whether a translation was begun. */
    boolean hot(Core core, Step step);

    /** How many translations have been made. */
    long translations();
}
