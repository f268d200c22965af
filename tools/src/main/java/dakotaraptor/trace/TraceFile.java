package dakotaraptor.trace;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/**
 * A JSON array of events, written as they come, one to a line. Viewers accept it without its closing bracket too. A
 * failure to write does not disturb the guest: it is kept for {@link #close}.
 */
final class TraceFile implements Closeable {
    private final Writer out;
    private final long mostBytes;
    private long bytes;
    private @Nullable IOException failure;

    TraceFile(Writer out, long mostBytes) {
        this.out = out;
        this.mostBytes = mostBytes;
        write("[");
    }

    void add(Json event) {
        if (!isFull()) {
            write((bytes == 1 ? "\n" : ",\n") + event);
        }
    }

    boolean isFull() {
        return bytes >= mostBytes;
    }

    @Override
    public void close() throws IOException {
        try (out) {
            write("\n]\n");
            if (failure != null) {
                throw failure;
            }
        }
    }

    private void write(String text) {
        bytes += text.length();
        try {
            if (failure == null) {
                out.write(text);
            }
        } catch (IOException e) {
            failure = e;
        }
    }
}
