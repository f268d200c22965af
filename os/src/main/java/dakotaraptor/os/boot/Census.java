package dakotaraptor.os.boot;

/** How much of everything is in use. A kernel that leaks nothing shuts down with the census that it started with. */
public record Census(
        int freeFrames,
        int pids,
        int kernelStacks,
        int asids,
        int openFiles,
        int pipes,
        int syncObjects,
        int sleepers) {}
