package dakotaraptor.debuginfo;

/**
 * A place in the source: one line of a call stack. An inlined call has a frame like any other.
 *
 * @param function demangled, or the address if it has no name
 * @param offset how far the instruction is into its function's code
 * @param path of the source file, or nothing without debug information
 * @param line 0 if it is not known
 * @param own whether the programmer wrote it, rather than the author of a library or of its headers
 */
public record Frame(String function, long offset, String path, int line, boolean own) {
    public boolean hasLine() {
        return line > 0 && !path.isEmpty();
    }

    /** The file's name, without its folders. */
    public String file() {
        return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    }

    /** {@code bank.c:12}, or else {@code withdraw+0x1c}. */
    public String place() {
        if (hasLine()) {
            return file() + ":" + line;
        }
        return offset == 0 ? function : function + "+0x" + Long.toHexString(offset);
    }

    /** {@code bank.c:12 in withdraw}, or else {@code withdraw+0x1c}. */
    public String describe() {
        return hasLine() ? place() + " in " + function : place();
    }
}
