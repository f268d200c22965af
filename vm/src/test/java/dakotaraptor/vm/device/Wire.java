package dakotaraptor.vm.device;

/** An interrupt line that a test can look at. */
final class Wire implements InterruptLine {
    boolean high;

    @Override
    public void set(boolean level) {
        high = level;
    }
}
