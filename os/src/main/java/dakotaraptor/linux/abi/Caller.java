package dakotaraptor.linux.abi;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.nio.ByteBuffer;

/** The thread that makes a call. */
public interface Caller {
    TaskControlBlock task();

    /** {@code step}, except that a signal ends any of its waits, and the call goes on with {@code instead}. */
    Step interruptibly(Step step, Step.Continuation instead) throws Failure;

    /** Fails an interrupted call with {@code EINTR}, or has it made again if the handler has {@code SA_RESTART}. */
    Step restart() throws Failure;

    /** Fails an interrupted call with {@code EINTR}, whatever the handler's flags. */
    Step interrupted() throws Failure;

    /** Blocks exactly these signals until the call returns, and for the handler that interrupts it. */
    void maskUntilReturn(long mask);

    /** Sends the thread a signal of the kernel's own, which may end it before the call returns. */
    void raise(int signal);

    /** An argument of the call, counting from 0. */
    default long arg(int index) {
        return task().trapCx().x(Reg.A0 + index);
    }

    default UserMemory memory() {
        return task().process().memorySet().user();
    }

    /** Reads a structure of the program's. */
    default ByteBuffer read(long address, int size) throws Failure {
        byte[] struct = new byte[size];
        memory().read(address, struct, 0, size);
        return UserMemory.fields(struct);
    }

    default void writeInt(long address, int value) throws Failure {
        memory().write(
                        address,
                        UserMemory.fields(new byte[Integer.BYTES]).putInt(value).array());
    }

    /** Writes a structure whose fields are all 64 bits wide. */
    default void writeWords(long address, long... words) throws Failure {
        byte[] struct = new byte[words.length * Long.BYTES];
        UserMemory.fields(struct).asLongBuffer().put(words);
        memory().write(address, struct);
    }
}
