package dakotaraptor.vm.device;

/** Guest time. It starts near zero and never goes back. */
@FunctionalInterface
public interface Clock {
    long nanos();
}
