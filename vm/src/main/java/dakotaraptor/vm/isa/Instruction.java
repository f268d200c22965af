package dakotaraptor.vm.isa;

/**
 * A decoded instruction. A compressed one has been expanded, and a field that the encoding lacks is zero.
 *
 * @param rs1 a register, or the five-bit value of {@code csrrwi} and its kin
 * @param imm the immediate, scaled and sign-extended, or a CSR's number
 * @param mode the rounding mode, or an atomic's ordering bits
 * @param bits the 16 or 32 bits that were decoded
 */
public record Instruction(Op op, int rd, int rs1, int rs2, int rs3, int imm, int mode, int bits) {
    /** The {@link #mode} that defers to the {@code frm} register. */
    public static final int DYNAMIC_ROUNDING = 7;

    /** In bytes: 2 or 4. */
    public int length() {
        return Decoder.length(bits);
    }
}
