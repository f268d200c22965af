package dakotaraptor.vm.console;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.locks.LockSupport;

/**
 * This process's standard input and output, as streams that always wait. Whoever shares a pipe or a terminal with us
 * can make it non-blocking, and Java's own streams then fail where they should wait. A channel moves no bytes instead.
 */
final class StandardStreams {
    private static final long SHORTEST_NAP_NANOS = 100_000;
    private static final long LONGEST_NAP_NANOS = 20_000_000;

    private interface Transfer {
        int attempt() throws IOException;
    }

    private StandardStreams() {}

    static InputStream input() {
        FileChannel channel = new FileInputStream(FileDescriptor.in).getChannel();
        return new InputStream() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                return length == 0 ? 0 : persist(() -> channel.read(ByteBuffer.wrap(into, offset, length)));
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one) < 0 ? -1 : one[0] & 0xff;
            }
        };
    }

    /** Closing it, from any thread, ends a write that is waiting. */
    static OutputStream output() {
        FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();
        return new OutputStream() {
            @Override
            public void write(byte[] from, int offset, int length) throws IOException {
                ByteBuffer rest = ByteBuffer.wrap(from, offset, length);
                while (rest.hasRemaining()) {
                    persist(() -> channel.write(rest));
                }
            }

            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value});
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    /** Java cannot wait for such a descriptor to become ready, so this tries again, ever less often. */
    private static int persist(Transfer transfer) throws IOException {
        int count = transfer.attempt();
        for (long nap = SHORTEST_NAP_NANOS; count == 0; nap = Math.min(2 * nap, LONGEST_NAP_NANOS)) {
            LockSupport.parkNanos(nap);
            count = transfer.attempt();
        }
        return count;
    }
}
