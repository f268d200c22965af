package dakotaraptor.vm.cpu;

/**
 * Abandons an instruction that has had no effect yet, and tells the interpreter which exception to take. Each hart has
 * one, without a stack trace, and throws it again and again.
 */
final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;

    int code;
    long value;

    Fault() {
        super(null, null, false, false);
    }

    Fault of(int cause, long tval) {
        code = cause;
        value = tval;
        return this;
    }

    Fault illegal(Step step) {
        return of(Cause.ILLEGAL_INSTRUCTION, Integer.toUnsignedLong(step.bits));
    }
}
