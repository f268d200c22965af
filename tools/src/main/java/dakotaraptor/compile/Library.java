package dakotaraptor.compile;

/** The C library that a program is built on, which settles the system calls that it makes. */
public enum Library {
    /** The one in {@code user/}, which makes the book's calls. */
    BOOK,

    /** The one that comes with a compiler for Linux: glibc or musl. */
    LINUX
}
