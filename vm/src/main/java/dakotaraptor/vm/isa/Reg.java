package dakotaraptor.vm.isa;

import java.util.List;

/** The numbers of the integer registers, and the names of all registers, as the calling convention has them. */
public final class Reg {
    public static final int ZERO = 0;
    public static final int RA = 1;
    public static final int SP = 2;
    public static final int GP = 3;
    public static final int TP = 4;
    public static final int T0 = 5;
    public static final int T1 = 6;
    public static final int T2 = 7;
    public static final int S0 = 8;
    public static final int S1 = 9;
    public static final int A0 = 10;
    public static final int A1 = 11;
    public static final int A2 = 12;
    public static final int A3 = 13;
    public static final int A4 = 14;
    public static final int A5 = 15;
    public static final int A6 = 16;
    public static final int A7 = 17;
    public static final int S2 = 18;
    public static final int S3 = 19;
    public static final int S4 = 20;
    public static final int S5 = 21;
    public static final int S6 = 22;
    public static final int S7 = 23;
    public static final int S8 = 24;
    public static final int S9 = 25;
    public static final int S10 = 26;
    public static final int S11 = 27;
    public static final int T3 = 28;
    public static final int T4 = 29;
    public static final int T5 = 30;
    public static final int T6 = 31;

    /** How many registers there are of each kind. */
    public static final int COUNT = 32;

    private static final List<String> NAMES = Text.split(
            "zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6", ' ');
    private static final List<String> FLOAT_NAMES = Text.split(
            "ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 "
                    + "fa6 fa7 fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11",
            ' ');

    private Reg() {}

    public static String name(int number) {
        return NAMES.get(number);
    }

    public static String floatName(int number) {
        return FLOAT_NAMES.get(number);
    }

    /** The integer register called {@code name}, such as {@code a0} or {@code x10}, or -1. */
    public static int number(String name) {
        return name.equals("fp") ? S0 : find(NAMES, "x", name);
    }

    /** The floating-point register called {@code name}, such as {@code fa0} or {@code f10}, or -1. */
    public static int floatNumber(String name) {
        return find(FLOAT_NAMES, "f", name);
    }

    private static int find(List<String> names, String prefix, String name) {
        int number = names.indexOf(name);
        for (int i = 0; number < 0 && i < COUNT; i++) {
            if (name.equals(prefix.concat(Integer.toString(i)))) {
                number = i;
            }
        }
        return number;
    }
}
