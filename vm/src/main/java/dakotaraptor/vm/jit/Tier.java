package dakotaraptor.vm.jit;

/** What the JVM is to make of a region. {@link JvmCompilers} tells the two apart by the names of their classes. */
enum Tier {
    /** Compiled once, in about a millisecond, to plain code that counts nothing. */
    QUICK("dakotaraptor/vm/jit/Quick"),

    /** Profiled as it runs, and then compiled again by the optimising compiler, at some thirty times the cost. */
    OPTIMISED("dakotaraptor/vm/jit/Optimised");

    final String className;

    Tier(String className) {
        this.className = className;
    }
}
