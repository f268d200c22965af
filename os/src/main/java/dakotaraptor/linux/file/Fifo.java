package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENXIO;
import static dakotaraptor.linux.file.Flags.O_NONBLOCK;
import static dakotaraptor.linux.file.Flags.O_PATH;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A named pipe. It has a pipe while anybody has it open, and each open file holds the ends that it uses. */
final class Fifo extends PipeNode {
    private final Quota pipes;
    private final WaitQueue openers = new WaitQueue(WokenBy.PROCESS, () -> "the other end of a FIFO to be opened");
    private @Nullable Pipe pipe;
    private int readersSoFar;
    private int writersSoFar;

    Fifo(Volume volume, int permissions, Quota pipes) {
        super(volume, volume.nextInode(), permissions);
        this.pipes = pipes;
        this.modified = volume.now();
    }

    @Override
    Pipe pipe() {
        return Objects.requireNonNull(pipe);
    }

    @Override
    Resource open(int flags) throws Failure {
        boolean reads = Flags.reads(flags);
        boolean writes = Flags.writes(flags);
        if (Flags.has(flags, O_PATH)) {
            return super.open(flags);
        } else if (!reads && !writes) {
            throw EINVAL.failure("a FIFO is opened to read or to write");
        } else if (!reads
                && Flags.has(flags, O_NONBLOCK)
                && (pipe == null || readEnd().isClosed())) {
            throw ENXIO.failure("the FIFO has no reader");
        }
        boolean isNew = pipe == null;
        pipe = isNew ? newPipe(pipes) : pipe;
        List<File> ends = reads && writes ? List.of(readEnd(), writeEnd()) : List.of(reads ? readEnd() : writeEnd());
        ends.forEach(File::share);
        if (isNew) {
            readEnd().close();
            writeEnd().close();
        }
        readersSoFar += reads ? 1 : 0;
        writersSoFar += writes ? 1 : 0;
        openers.wakeAll();
        return () -> {
            ends.forEach(File::close);
            pipe = readEnd().isClosed() && writeEnd().isClosed() ? null : pipe;
        };
    }

    /** Waits until the other end has been opened too, even if it has been closed again by then. */
    Step meetPartner(OpenFile file) {
        if (writeEnd().isClosed()) {
            file.writersBefore = writersSoFar;
            return file.opened.has(O_NONBLOCK) ? Step.OK : until(() -> writersSoFar != file.writersBefore);
        }
        int readersBefore = readersSoFar;
        return readEnd().isClosed() ? until(() -> readersSoFar != readersBefore) : Step.OK;
    }

    /** A reader that has yet to see a writer is not told that there is none. */
    @Override
    boolean hasHungUp(Opened reader) {
        return writeEnd().isClosed() && ((OpenFile) reader.file()).writersBefore != writersSoFar;
    }

    private Step until(BooleanSupplier met) {
        return met.getAsBoolean() ? Step.OK : Step.block(openers, () -> until(met));
    }
}
