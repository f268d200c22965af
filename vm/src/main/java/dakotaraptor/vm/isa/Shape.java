package dakotaraptor.vm.isa;

/** What kind of work an operation does. An engine treats all operations of one shape alike. */
public enum Shape {
    /** {@code rd = f(rs1, rs2)}. */
    REGISTER,
    /** {@code rd = f(rs1, imm)}. */
    IMMEDIATE,
    /** {@code lui} and {@code auipc}. */
    UPPER,
    LOAD,
    STORE,
    BRANCH,
    JUMP,
    ATOMIC,
    FENCE,
    FLOAT_LOAD,
    FLOAT_STORE,
    FLOAT,
    CSR,
    SYSTEM
}
