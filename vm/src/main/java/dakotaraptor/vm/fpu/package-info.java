/**
 * The arithmetic of the F and D extensions, exact in results, rounding and flags.
 *
 * <p>{@link Singles} and {@link Doubles} have one static function for each instruction, under the same names. Each
 * takes the hart's {@link FloatFlags} if it can raise one, then the source registers, then the {@link Rounding} mode
 * if the instruction has one, and returns the destination register:
 *
 * <pre>{@code
 * f[rd] = Doubles.add(flags, f[rs1], f[rs2], mode);  // fadd.d
 * x[rd] = Singles.toInt(flags, f[rs1], mode);        // fcvt.w.s
 * }</pre>
 *
 * <p>Operands and results are whole 64-bit registers: singles are unboxed and NaN-boxed here, and 32-bit integers are
 * truncated and sign-extended here. The caller resolves the dynamic rounding mode, rejects reserved ones, and keeps
 * {@code mstatus.FS}.
 *
 * <table>
 *   <caption>Instructions and their functions</caption>
 *   <tr><td>fadd fsub fmul fdiv fsqrt<td>{@code add sub mul div sqrt}
 *   <tr><td>fmadd fmsub fnmsub fnmadd<td>{@code madd msub nmsub nmadd}
 *   <tr><td>fsgnj fsgnjn fsgnjx fclass<td>{@code sgnj sgnjn sgnjx classify}, which raise no flags
 *   <tr><td>fmin fmax feq flt fle<td>{@code min max eq lt le}
 *   <tr><td>fcvt to w, wu, l, lu<td>{@code toInt toUnsignedInt toLong toUnsignedLong}
 *   <tr><td>fcvt from w, wu, l, lu<td>{@code fromInt fromUnsignedInt fromLong fromUnsignedLong}
 *   <tr><td>fcvt.s.d, fcvt.d.s<td>{@code Singles.fromDouble}, {@code Doubles.fromSingle}
 *   <tr><td>flw, fmv.w.x<td>{@code Singles.box}
 * </table>
 *
 * <p>The functions are small enough to be inlined into translated code, and allocate nothing. They use the host's
 * arithmetic where it provably gives the same result and flags, and otherwise {@code SoftFloat}, which computes either
 * format with integers.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.fpu;

import org.jspecify.annotations.NullMarked;
