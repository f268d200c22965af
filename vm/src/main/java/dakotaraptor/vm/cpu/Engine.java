package dakotaraptor.vm.cpu;

/**
 * Decides what becomes of code that runs often. The interpreter counts the jumps to each {@link Step} and reports the
 * busy ones; an engine may then give steps a {@link Translation}, at once or later from another thread.
 */
public interface Engine {
    /** A step is reported each time that it has been declined this often. */
    int DECLINES_PER_REPORT = 1 << 12;

    /** What has happened to a step so often. */
    enum Heat {
        /** It has no translation, and a jump arrived. */
        INTERPRETED,
        /** Never reported: {@link Engine#sample} shows where translated code spends its time. */
        DISPATCHED,
        /** A translation declined it. */
        DECLINED
    }

    /** Leaves everything to the interpreter. */
    Engine INTERPRETER = new Engine() {
        @Override
        public int threshold() {
            return Integer.MAX_VALUE;
        }

        @Override
        public boolean hot(Core core, Step step, Heat heat) {
            return false;
        }

        @Override
        public long translations() {
            return 0;
        }
    };

    /** What {@link Step#countdown} starts from, at first and after each report. */
    int threshold();

    /** Called on the hart's thread before {@code step} is executed. Returns whether a translation was begun. */
    boolean hot(Core core, Step step, Heat heat);

    /** How many instructions are to pass between calls of {@link #sample}. */
    default int samplingInterval() {
        return Integer.MAX_VALUE;
    }

    /** Called on the hart's thread with the step that is next, which shows where translated code spends its time. */
    default void sample(Core core, Step step) {}

    /** How many translations have been made. */
    long translations();
}
