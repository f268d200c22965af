package dakotaraptor.debuginfo;

/**
 * Some bytes of memory, as the source would name them.
 *
 * @param name such as {@code seats[2].taken}
 * @param atomic whether they are all or part of something whose type is atomic
 */
public record Datum(String name, Encoding encoding, boolean atomic) {
    /** How to show a value. */
    public enum Encoding {
        SIGNED,
        UNSIGNED,
        FLOAT,
        POINTER,
        UNKNOWN
    }

    /** Of which no type is known. */
    public static Datum untyped(String name) {
        return new Datum(name, Encoding.UNKNOWN, false);
    }

    public Datum named(String other) {
        return new Datum(other, encoding, atomic);
    }
}
