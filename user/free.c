/* Shows what the kernel has handed out. If the figures differ before and after a program, something has leaked. */
#include <dakota.h>
#include <stdio.h>

static void print_row(const char *what, uint64_t total, uint64_t unused) {
    printf("%-16s %9lu %9lu %9lu\n", what, total, total - unused, unused);
}

int main(void) {
    struct memory_info info;
    if (memory_info(&info) < 0) {
        fputs("free: the kernel did not answer\n", stderr);
        return 1;
    }
    printf("%-16s %9s %9s %9s\n", "", "total", "used", "free");
    print_row("frames (4 KiB)", info.total_frames, info.free_frames);
    print_row("blocks (512 B)", info.total_blocks, info.free_blocks);
    printf("%-16s %19lu\n", "processes", info.processes);
    printf("%-16s %19lu\n", "kernel stacks", info.kernel_stacks);
    return 0;
}
