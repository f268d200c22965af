package dakotaraptor.debuginfo;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** Finds the end of a type, of a template's arguments or of an expression in a mangled name, for {@link CxxName}. */
final class CxxTypes {
    /** Each is a code, the number of its operands, and what follows the word "operator". */
    private static final Map<String, Operator> OPERATORS = Arrays.stream(("nw0 new;na0 new[];dl1 delete;da1 delete[];"
                            + "aw1 co_await;ps1+;ng1-;ad1&;de1*;co1~;pl2+;mi2-;ml2*;dv2/;rm2%;an2&;or2|;eo2^;aS2=;"
                            + "pL2+=;mI2-=;mL2*=;dV2/=;rM2%=;aN2&=;oR2|=;eO2^=;ls2<<;rs2>>;lS2<<=;rS2>>=;eq2==;ne2!=;"
                            + "lt2<;gt2>;le2<=;ge2>=;ss2<=>;nt1!;aa2&&;oo2||;pp1++;mm1--;cm2,;pm2->*;pt2->;cl0();"
                            + "ix2[];qu3?;dt2.;ds2.*;sz1 sizeof;az1 alignof;sZ1 sizeof...;sp1...;nx1 noexcept;"
                            + "te1 typeid;tw1 throw;tr0 throw")
                    .split(";"))
            .collect(Collectors.toUnmodifiableMap(
                    row -> row.substring(0, 2), row -> new Operator(row.charAt(2) - '0', row.substring(3))));

    private static final String DIGITS = "0123456789";

    private final CxxText in;
    private final Runnable name;
    private final Runnable encoding;

    record Operator(int operands, String spelling) {}

    /** Types hold names, and {@code name} and {@code encoding} pass over those. */
    CxxTypes(CxxText in, Runnable name, Runnable encoding) {
        this.in = in;
        this.name = name;
        this.encoding = encoding;
    }

    static Operator operator(CxxText in) {
        Operator operator = OPERATORS.get(in.peek(2));
        if (operator == null) {
            throw new Malformed();
        }
        in.skip(2);
        return operator;
    }

    /** Up to and including the {@code E} that ends the list. */
    void skipTypes() {
        while (!in.accept("E") && !in.accept("RE") && !in.accept("OE")) {
            skipType();
        }
    }

    /** A template's arguments, if there are any. */
    void skipArguments() {
        if (in.accept("I")) {
            skipArgumentList();
        }
    }

    void skipType() {
        in.descend();
        in.skipAny("rVKPROCG");
        char next = in.peek();
        if (in.accept("F")) {
            in.accept("Y");
            skipTypes();
        } else if (in.accept("A") || in.accept("Dv")) {
            skipDimension();
            skipType();
        } else if (in.accept("M")) {
            skipType();
            skipType();
        } else if (in.accept("D")) {
            skipExtendedType();
        } else if (in.accept("u")) {
            in.identifier();
            skipArguments();
        } else if (next >= 'a' && next <= 'z') {
            in.skip(1);
        } else {
            name.run();
        }
        in.ascend();
    }

    private void skipDimension() {
        in.skipAny(DIGITS);
        if (!in.accept("_")) {
            skipExpression();
            in.skipPast('_');
        }
    }

    private void skipExtendedType() {
        if (in.accept("t") || in.accept("T")) {
            skipExpressions();
        } else if (in.accept("p") || in.accept("o")) {
            skipType();
        } else if (in.accept("F")) {
            in.skipAny(DIGITS);
            in.skip(1);
        } else {
            in.skip(1);
        }
    }

    private void skipArgumentList() {
        in.descend();
        while (!in.accept("E")) {
            if (in.accept("X")) {
                skipExpressions();
            } else if (in.accept("J") || in.accept("I")) {
                skipArgumentList();
            } else if (in.peek() == 'L') {
                skipExpression();
            } else {
                skipType();
            }
        }
        in.ascend();
    }

    private void skipExpressions() {
        while (!in.accept("E")) {
            skipExpression();
        }
    }

    private void skipExpression() {
        in.descend();
        in.accept("gs");
        if (in.accept("L_Z") || in.accept("LZ")) {
            encoding.run();
        } else if (in.accept("L")) {
            skipType();
            in.skipPast('E');
        } else if (in.accept("T") || in.accept("fp") || in.accept("fL")) {
            in.skipPast('_');
            skipArguments();
        } else if (in.accept("sr")) {
            skipScope();
            skipExpression();
        } else if (Character.isDigit(in.peek()) || in.accept("on")) {
            name.run();
        } else if (!skipExpressionWithType()) {
            skipOperation();
        }
        in.ascend();
    }

    /** What stands before the last {@code ::} of a name that depends on a template's arguments. */
    private void skipScope() {
        if (!Character.isDigit(in.peek())) {
            skipType();
            return;
        }
        while (!in.accept("E")) {
            name.run();
        }
    }

    private boolean skipExpressionWithType() {
        if (in.accept("st") || in.accept("at") || in.accept("ti")) {
            skipType();
        } else if (in.accept("tl")) {
            skipType();
            skipExpressions();
        } else if (in.accept("cv") || in.accept("sc") || in.accept("dc") || in.accept("rc") || in.accept("cc")) {
            skipType();
            if (in.accept("_")) {
                skipExpressions();
            } else {
                skipExpression();
            }
        } else {
            return false;
        }
        return true;
    }

    private void skipOperation() {
        if (in.accept("cl") || in.accept("il")) {
            skipExpressions();
            return;
        }
        int operands = operator(in).operands();
        in.accept("_"); // An increment that stands before its operand.
        for (int i = 0; i < operands; i++) {
            skipExpression();
        }
    }
}
