package dakotaraptor.vm.device;

/** The two register layouts of virtio-mmio. Most drivers speak only one. */
public enum VirtioVersion {
    /** Version 1, which QEMU offers unless told otherwise and the book's driver needs. */
    LEGACY(1, "legacy"),
    /** Version 2, which xv6 needs. */
    MODERN(2, "modern");

    private final int number;
    private final String flagValue;

    VirtioVersion(int number, String flagValue) {
        this.number = number;
        this.flagValue = flagValue;
    }

    int number() {
        return number;
    }

    /** What to tell someone whose driver seems to want the other version. */
    String advice() {
        VirtioVersion other = this == LEGACY ? MODERN : LEGACY;
        return "the disk is virtio-mmio version " + number + "; a driver for version " + other.number
                + " needs --virtio " + other.flagValue;
    }
}
