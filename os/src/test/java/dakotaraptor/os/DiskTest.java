package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.boot.BootException;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.device.Disk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files, and what reaches the disk when. */
class DiskTest extends KernelTest {
    private static final String WORKLOAD = """
            sys open, first, 0x201
            sys open, second, 0x201
            li s0, 10
            1: sys write, 3, buffer, 8000
            sys write, 4, buffer, 700
            sys yield
            addi s0, s0, -1
            bnez s0, 1b
            sys close, 3
            sys open, second, 0x401
            sys write, 4, buffer, 10
            sys unlink, first
            ---
            first: .string "first"
            second: .string "second"
            """;

    /** Passes writes on, after showing each to a test. */
    private record Tap(Disk disk, Watcher watcher) implements Disk {
        interface Watcher {
            void beforeWrite() throws IOException;

            default void flushed() throws IOException {}
        }

        @Override
        public long sectors() {
            return disk.sectors();
        }

        @Override
        public boolean isReadOnly() {
            return false;
        }

        @Override
        public void read(long sector, byte[] into, int offset, int length) throws IOException {
            disk.read(sector, into, offset, length);
        }

        @Override
        public void write(long sector, byte[] from, int offset, int length) throws IOException {
            watcher.beforeWrite();
            disk.write(sector, from, offset, length);
        }

        @Override
        public void flush() throws IOException {
            watcher.flushed();
        }
    }

    @Test
    void theDiskIsSoundAfterEveryWriteThatTheCacheMakes() {
        AtomicInteger writes = new AtomicInteger();
        rig.disk(disk -> new Tap(disk, () -> {
            writes.incrementAndGet();
            assertThat(rig.files().damage()).isEmpty();
        }));
        rig.succeed(WORKLOAD);
        assertThat(writes).hasValueGreaterThan(300);
        assertThat(rig.files().find(FileName.of("first"))).isNull();
        assertThat(rig.files().find(FileName.of("second")).size()).isEqualTo(7010);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 150})
    void aDiskThatStartsFailingGivesErrorsAndStaysSound(int goodWrites) {
        AtomicInteger writes = new AtomicInteger();
        rig.disk(disk -> new Tap(disk, () -> {
            if (writes.getAndIncrement() == goodWrites) {
                throw new IOException("no space left");
            }
        }));
        assertThat(rig.run(WORKLOAD).toString()).contains("the disk failed: cannot write block");
        assertThat(writes).hasValue(goodWrites + 1);
        assertThat(rig.results(Syscall.CLOSE)).containsExactly(-1L);
        assertThat(rig.files().damage()).isEmpty();
    }

    @Test
    void writesReachTheDiskInTheBackgroundAndAtCloseAtTheLatest() {
        List<Integer> sizesOnDisk = new ArrayList<>();
        rig.at(
                Syscall.GETPID,
                task -> sizesOnDisk.add(rig.files().find(FileName.of("file")).size()));
        rig.file("file", new byte[0]).succeed("""
                sys open, name, 1
                sys write, 3, buffer, 100
                sys getpid
                sys yield
                sys getpid
                sys write, 3, buffer, 100
                sys close, 3
                sys getpid
                ---
                name: .string "file"
                """);
        assertThat(sizesOnDisk).containsExactly(0, 100, 200);
    }

    @Test
    void closingAWrittenFileFlushesTheDiskOnceAndItsBlocksDoNot() {
        StringBuilder history = new StringBuilder();
        rig.disk(disk -> new Tap(disk, new Tap.Watcher() {
            @Override
            public void beforeWrite() {
                history.append('w');
            }

            @Override
            public void flushed() {
                history.append('F');
            }
        }));
        rig.at(Syscall.GETPID, task -> history.append('.')).succeed("""
                sys open, name, 0x201
                sys write, 3, buffer, 8192
                sys yield
                sys close, 3
                sys getpid
                sys open, name, 1
                sys close, 3
                sys getpid
                sys open, name, 1
                sys write, 3, buffer, 1
                ---
                name: .string "file"
                """);
        assertThat(history).matches("w{16,}F\\.\\.w+F");
    }

    @Test
    void flagsMeanWhatTheyMeanInTheBook() {
        rig.file("file", new byte[10]).succeed("""
                .irp flags, 0, 1, 2, 3, 0x400, 0x201, 4
                sys open, name, \\flags
                sys read, 3, buffer, 100
                sys write, 3, buffer, 1
                sys close, 3
                .endr
                ---
                name: .string "file"
                """);
        assertThat(rig.results(Syscall.READ)).containsExactly(10L, -1L, 10L, -1L, 0L, -1L, -1L);
        assertThat(rig.results(Syscall.WRITE)).containsExactly(-1L, 1L, 1L, 1L, 1L, 1L, -1L);
    }

    @Test
    void anOpenFileCannotBeRemoved() {
        rig.succeed("""
                sys open, name, 0x200
                sys dup, 3
                sys close, 3
                sys unlink, name
                sys close, 4
                sys unlink, name
                sys unlink, name
                ---
                name: .string "file"
                """);
        assertThat(rig.results(Syscall.UNLINK)).containsExactly(-1L, 0L, -1L);
    }

    @Test
    void aPathMayStraddleTwoPagesButNotRunOffTheLast() {
        rig.succeed("""
                li t0, 0x74736574
                li t1, buffer+4094
                sw t0, 0(t1)
                sys open, buffer+4094, 0
                li t1, buffer+8188
                sw t0, 0(t1)
                sys open, buffer+8188, 0
                """);
        assertThat(rig.results(Syscall.OPEN)).containsExactly(3L, -1L);
    }

    @Test
    void aDiskWithNoFileSystemIsRefusedAtBoot() {
        rig.image().write(0, new byte[512], 0, 512);
        assertThatThrownBy(() -> rig.boot(BootOptions.shell()))
                .isInstanceOf(BootException.class)
                .hasMessageContaining("easy-fs");
    }
}
