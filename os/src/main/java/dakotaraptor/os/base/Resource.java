package dakotaraptor.os.base;

/** Something that the book frees in {@code Drop}. Here its one owner closes it, once. */
@FunctionalInterface
public interface Resource extends AutoCloseable {
    @Override
    void close();
}
