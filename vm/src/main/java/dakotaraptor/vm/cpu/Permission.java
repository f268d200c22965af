package dakotaraptor.vm.cpu;

/** The three ways to use memory, and the exception for each refusal. */
enum Permission {
    READ(1, Cause.LOAD_PAGE_FAULT, Cause.LOAD_ACCESS_FAULT),
    WRITE(2, Cause.STORE_PAGE_FAULT, Cause.STORE_ACCESS_FAULT),
    EXECUTE(4, Cause.FETCH_PAGE_FAULT, Cause.FETCH_ACCESS_FAULT);

    /** The set of all three. */
    static final int ALL = 7;

    /** This permission's bit in a set of them. A PMP entry has them in this order, and a PTE one bit higher. */
    final int bit;

    final int pageFault;
    final int accessFault;

    Permission(int bit, int pageFault, int accessFault) {
        this.bit = bit;
        this.pageFault = pageFault;
        this.accessFault = accessFault;
    }

    boolean isIn(int set) {
        return (set & bit) != 0;
    }
}
