package dakotaraptor.vm.cpu;

import dakotaraptor.vm.fpu.Doubles;
import dakotaraptor.vm.fpu.FloatFlags;
import dakotaraptor.vm.fpu.Rounding;
import dakotaraptor.vm.fpu.Singles;
import dakotaraptor.vm.isa.Op;

/** Executes the F and D extensions: it joins their arithmetic to the registers, {@code frm} and {@code mstatus.FS}. */
final class FloatUnit {
    private final Core core;
    private final long[] registers;
    private final FloatFlags flags;
    private final Csrs csrs;
    private final Mmu mmu;

    FloatUnit(Core core, Mmu mmu) {
        this.core = core;
        this.mmu = mmu;
        registers = core.registers;
        flags = core.floatFlags;
        csrs = core.csrs;
    }

    void execute(Step step) {
        int mode = step.mode == Rounding.DYNAMIC ? csrs.frm : step.mode;
        if ((csrs.status & Status.FS) == 0 || !Rounding.isValid(mode)) {
            throw core.fault.illegal(step);
        }
        long a = registers[step.rs1];
        long b = registers[step.rs2];
        int flagsBefore = flags.get();
        switch (step.op) {
            case FLW -> registers[step.rd] = Singles.box(mmu.load(a + step.imm, Float.BYTES));
            case FLD -> registers[step.rd] = mmu.load(a + step.imm, Double.BYTES);
            case FSW, FSD -> mmu.store(a + step.imm, step.size, b);
            default -> registers[step.rd] = compute(step.op, a, b, registers[step.rs3], mode);
        }
        if (!core.floatReady && (step.op.writesFloat() || flags.get() != flagsBefore)) {
            csrs.markFloatDirty();
        }
    }

    private long compute(Op op, long a, long b, long c, int mode) {
        return switch (op) {
            case FADD_S -> Singles.add(flags, a, b, mode);
            case FSUB_S -> Singles.sub(flags, a, b, mode);
            case FMUL_S -> Singles.mul(flags, a, b, mode);
            case FDIV_S -> Singles.div(flags, a, b, mode);
            case FSQRT_S -> Singles.sqrt(flags, a, mode);
            case FMADD_S -> Singles.madd(flags, a, b, c, mode);
            case FMSUB_S -> Singles.msub(flags, a, b, c, mode);
            case FNMSUB_S -> Singles.nmsub(flags, a, b, c, mode);
            case FNMADD_S -> Singles.nmadd(flags, a, b, c, mode);
            case FSGNJ_S -> Singles.sgnj(a, b);
            case FSGNJN_S -> Singles.sgnjn(a, b);
            case FSGNJX_S -> Singles.sgnjx(a, b);
            case FMIN_S -> Singles.min(flags, a, b);
            case FMAX_S -> Singles.max(flags, a, b);
            case FEQ_S -> Singles.eq(flags, a, b);
            case FLT_S -> Singles.lt(flags, a, b);
            case FLE_S -> Singles.le(flags, a, b);
            case FCLASS_S -> Singles.classify(a);
            case FCVT_W_S -> Singles.toInt(flags, a, mode);
            case FCVT_WU_S -> Singles.toUnsignedInt(flags, a, mode);
            case FCVT_L_S -> Singles.toLong(flags, a, mode);
            case FCVT_LU_S -> Singles.toUnsignedLong(flags, a, mode);
            case FCVT_S_W -> Singles.fromInt(flags, a, mode);
            case FCVT_S_WU -> Singles.fromUnsignedInt(flags, a, mode);
            case FCVT_S_L -> Singles.fromLong(flags, a, mode);
            case FCVT_S_LU -> Singles.fromUnsignedLong(flags, a, mode);
            case FCVT_S_D -> Singles.fromDouble(flags, a, mode);
            case FADD_D -> Doubles.add(flags, a, b, mode);
            case FSUB_D -> Doubles.sub(flags, a, b, mode);
            case FMUL_D -> Doubles.mul(flags, a, b, mode);
            case FDIV_D -> Doubles.div(flags, a, b, mode);
            case FSQRT_D -> Doubles.sqrt(flags, a, mode);
            case FMADD_D -> Doubles.madd(flags, a, b, c, mode);
            case FMSUB_D -> Doubles.msub(flags, a, b, c, mode);
            case FNMSUB_D -> Doubles.nmsub(flags, a, b, c, mode);
            case FNMADD_D -> Doubles.nmadd(flags, a, b, c, mode);
            case FSGNJ_D -> Doubles.sgnj(a, b);
            case FSGNJN_D -> Doubles.sgnjn(a, b);
            case FSGNJX_D -> Doubles.sgnjx(a, b);
            case FMIN_D -> Doubles.min(flags, a, b);
            case FMAX_D -> Doubles.max(flags, a, b);
            case FEQ_D -> Doubles.eq(flags, a, b);
            case FLT_D -> Doubles.lt(flags, a, b);
            case FLE_D -> Doubles.le(flags, a, b);
            case FCLASS_D -> Doubles.classify(a);
            case FCVT_W_D -> Doubles.toInt(flags, a, mode);
            case FCVT_WU_D -> Doubles.toUnsignedInt(flags, a, mode);
            case FCVT_L_D -> Doubles.toLong(flags, a, mode);
            case FCVT_LU_D -> Doubles.toUnsignedLong(flags, a, mode);
            case FCVT_D_W -> Doubles.fromInt(flags, a, mode);
            case FCVT_D_WU -> Doubles.fromUnsignedInt(flags, a, mode);
            case FCVT_D_L -> Doubles.fromLong(flags, a, mode);
            case FCVT_D_LU -> Doubles.fromUnsignedLong(flags, a, mode);
            case FCVT_D_S -> Doubles.fromSingle(flags, a, mode);
            case FMV_W_X -> Singles.box(a);
            case FMV_X_W -> (int) a;
            case FMV_D_X, FMV_X_D -> a;
            default -> throw new IllegalArgumentException(op + " is not floating-point arithmetic");
        };
    }
}
