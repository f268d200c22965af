package dakotaraptor.vm.cpu;

/** What a hart needs from the board around it, apart from memory. */
public interface Platform {
    /** The value of the {@code time} CSR. */
    long time();

    /**
     * Offers the built-in firmware an {@code ecall} from supervisor mode, with the pc still at that instruction.
     *
     * @return true if it was served, and the hart then steps over it unless the pc was moved; false to trap as usual
     */
    boolean supervisorCall();
}
