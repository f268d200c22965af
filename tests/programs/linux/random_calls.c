// Makes a seeded sequence of calls on files, memory and signals, and prints what each one gave. Two kernels that agree
// print the same. It never waits, and it stays within its folder.
//
//     random_calls SEED CALLS FOLDER tree|flat      "flat" makes only plain files, as the disk has no others
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(...) ({ long choices[] = {__VA_ARGS__}; choices[below(COUNT(choices))]; })
#define CALL(name, ...) show(#name, syscall(SYS_##name, ##__VA_ARGS__))

enum { PAGE = 4096, ARENA_PAGES = 12, FILE_PAGES = 6, FIRST_FD = 6, DESCRIPTORS = 14 };

static unsigned long state;
static int flat, top, shared_file, constant_file;
static char *arena, buffer[3 * PAGE];
static sigjmp_buf probing;
static volatile int handled[NSIG], last_code, on_own_stack;

static unsigned below(unsigned bound) {
    state = state * 6364136223846793005ul + 1442695040888963407ul;
    return (state >> 33) % bound;
}

static long show(const char *call, long result) {
    if (result == -1) printf("-> %s %s", call, strerrorname_np(errno));
    else printf("-> %s %ld", call, result);
    return result;
}

static long told(long value) {
    printf("%#lx ", value);
    return value;
}

static void show_bytes(const char *bytes, long count) {
    unsigned hash = 0;
    for (long i = 0; i < count; i++) hash = hash * 31 + (unsigned char)bytes[i];
    printf(" [%x]", hash);
}

static void fill(char *bytes, long count) {
    for (long i = 0, first = below(256); i < count; i++) bytes[i] = first + i % 251;
}

// ---- Files

static const char *path(void) {
    static const char *const paths[] = {"a", "b", "c", "d", "a", "b", "./c", "e", "d/a", "d/e", "d/", "d//b",
                                        "e/a", "d/e/c", "d/.", "d/../a", "a/"};
    const char *chosen = paths[below(flat && below(8) ? 8 : COUNT(paths))];
    printf("%s ", chosen);
    return chosen;
}

static int descriptor(void) { return told(FIRST_FD + below(DESCRIPTORS - FIRST_FD + 1)); }

static int is_a(int fd, unsigned type) {
    struct stat status;
    return fstat(fd, &status) == 0 && (status.st_mode & S_IFMT) == type;
}

// File systems differ in a directory's offsets, so those calls get a descriptor that is none.
static int no_directory(void) {
    int fd = descriptor();
    return is_a(fd, S_IFDIR) ? -1 : fd;
}

static int start(void) { return below(4) ? AT_FDCWD : descriptor(); }

static long length(void) { return told(PICK(0, 1, 7, 100, 511, 513, 4096, 5000, 9000)); }

static long offset(void) { return told(PICK(0, 0, 1, 100, 4095, 4096, 10000, 20000, -1, -200)); }

static void show_status(long result, const struct stat *status) {
    if (result != 0) return;
    printf(" mode %o", flat ? status->st_mode & S_IFMT : status->st_mode);
    if (!S_ISDIR(status->st_mode)) printf(" size %ld links %d", status->st_size, (int)status->st_nlink);
}

static void list(const char *folder) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    show("scandir", count < 0 ? -1 : 0);
    for (int i = 0; i < count; i++) {
        if (strlen(entries[i]->d_name) == 1) printf(" %s", entries[i]->d_name);
        free(entries[i]);
    }
    if (count >= 0) free(entries);
}

static void name_call(void) {
    int at = start();
    const char *first = path();
    struct stat status;
    switch (below(flat ? 12 : 19)) {
    case 0 ... 5: {
        long flags = PICK(O_RDONLY, O_WRONLY, O_RDWR, O_RDWR) | O_NONBLOCK;
        flags |= PICK(0, 0, O_CREAT, O_CREAT, O_CREAT | O_EXCL, O_CREAT | O_TRUNC, O_DIRECTORY, O_NOFOLLOW);
        flags |= PICK(0, 0, 0, O_APPEND, O_CLOEXEC);
        CALL(openat, at, first, told(flags), PICK(0600, 0666, 0755));
        break;
    }
    case 6: CALL(unlinkat, at, first, told(PICK(0, 0, AT_REMOVEDIR))); break;
    case 7: {
        const char *second = path();
        CALL(renameat2, at, first, AT_FDCWD, second, told(PICK(0, 0, RENAME_NOREPLACE)));
        break;
    }
    case 8: show_status(CALL(newfstatat, at, first, &status, told(PICK(0, AT_SYMLINK_NOFOLLOW))), &status); break;
    case 9: CALL(faccessat, at, first, told(PICK(F_OK, R_OK | W_OK, 8))); break;
    case 10: CALL(truncate, first, offset()); break;
    case 11: list(below(2) ? "." : first); break;
    case 12 ... 13: CALL(mkdirat, at, first, 0777); break;
    case 14: CALL(linkat, at, first, AT_FDCWD, path(), below(2) * AT_SYMLINK_FOLLOW); break;
    case 15: CALL(symlinkat, (const char *[]){"a", "b", "d", "e/a"}[told(below(4))], at, first); break;
    case 16: show_bytes(buffer, CALL(readlinkat, at, first, buffer, told(PICK(0, 1, 100)))); break;
    case 17: CALL(mknodat, at, first, S_IFIFO | 0666, 0); break;
    default:
        if (CALL(chdir, first) == 0) list(".");
        CALL(fchdir, top);
    }
}

static void transfer_call(void) {
    int fd = no_directory(), waiting = 0;
    long count = length();
    struct iovec parts[] = {{buffer, count / 3}, {buffer, 0}, {buffer + count / 3, count - count / 3}};
    fill(buffer, count);
    // Linux counts a pipe's room in pages, so none is let come near to full.
    if (is_a(fd, S_IFIFO) && ioctl(fd, FIONREAD, &waiting) == 0 && waiting > 2 * PAGE) count = parts[2].iov_len = 0;
    switch (below(8)) {
    case 0 ... 1: show_bytes(buffer, CALL(read, fd, buffer, count)); break;
    case 2 ... 3: CALL(write, fd, buffer, count); break;
    case 4: show_bytes(buffer, CALL(readv, fd, parts, 3)); break;
    case 5: CALL(writev, fd, parts, count == 0 ? 1 : 3); break;
    case 6: show_bytes(buffer, CALL(pread64, fd, buffer, count, offset())); break;
    default: CALL(pwrite64, fd, buffer, count, offset());
    }
}

static void poll_call(int fd) {
    struct pollfd asked = {fd, POLLIN | POLLOUT, 0};
    struct timespec none = {0, 0};
    CALL(ppoll, &asked, 1, &none, NULL, 8);
    printf(" events %x ", asked.revents);
    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(fd, &readable);
    CALL(pselect6, fd + 1, &readable, NULL, NULL, &none, NULL);
}

static void descriptor_call(void) {
    int fd = descriptor(), ends[2] = {0, 0};
    struct stat status;
    switch (below(20)) {
    case 0 ... 5: CALL(close, fd); break;
    case 6: CALL(dup, fd); break;
    case 7: CALL(dup3, fd, descriptor(), below(2) * O_CLOEXEC); break;
    case 8: CALL(fcntl, fd, PICK(F_DUPFD, F_DUPFD_CLOEXEC), descriptor()); break;
    case 9:
        show("flags", fcntl(fd, F_GETFL) == -1 ? -1 : fcntl(fd, F_GETFL) & (O_ACCMODE | O_APPEND | O_NONBLOCK));
        CALL(fcntl, fd, F_GETFD);
        break;
    case 10:
        CALL(fcntl, fd, F_SETFL, O_NONBLOCK | below(2) * O_APPEND);
        CALL(fcntl, fd, F_SETFD, below(2));
        break;
    case 11:
        if (CALL(pipe2, ends, O_NONBLOCK) == 0) printf(" %d %d", ends[0], ends[1]);
        break;
    case 12 ... 13: {
        long whence = told(PICK(SEEK_SET, SEEK_CUR, SEEK_END, 9));
        CALL(lseek, is_a(fd, S_IFDIR) ? -1 : fd, offset(), whence);
        break;
    }
    case 14: CALL(ftruncate, fd, offset()); break;
    case 15: show_status(CALL(fstat, fd, &status), &status); break;
    case 16: CALL(flock, is_a(fd, S_IFIFO) ? -1 : fd, told(PICK(LOCK_SH, LOCK_EX, LOCK_UN)) | LOCK_NB); break;
    case 17:
        if (!is_a(fd, S_IFDIR) && CALL(ioctl, fd, FIONREAD, ends) == 0) printf(" %d", ends[0]);
        CALL(ioctl, fd, TCGETS, buffer);
        break;
    default: poll_call(fd);
    }
}

// ---- Memory

static void leave_probe(int signal) { siglongjmp(probing, signal); }

static void probe(volatile char *byte, int value) {
    int signal = sigsetjmp(probing, 1);
    if (signal != 0) printf("-> signal %d", signal);
    else if (value == 0) printf("-> load %d", *byte);
    else printf("-> store %d", *byte = value);
}

static void map(char *address, long size, long protection) {
    long kind = told(below(5)), page = below(FILE_PAGES + 1);
    long flags = (kind % 2 ? MAP_SHARED : MAP_PRIVATE) | (kind < 2 ? MAP_ANONYMOUS : 0) | MAP_FIXED;
    // A private mapping need not show later writes, so its file never changes, and is long enough.
    int fd = kind < 2 ? -1 : kind == 3 ? shared_file : constant_file;
    long result = syscall(SYS_mmap, address, size, protection, flags, fd, kind < 2 ? 0 : told(page * PAGE));
    show("mmap", result == -1 ? -1 : (char *)result - arena);
}

static void memory_call(void) {
    long page = told(below(ARENA_PAGES)), pages = told(1 + below(ARENA_PAGES - page));
    long size = (pages > 4 ? 1 : pages) * PAGE - below(2);
    long protection = told(PICK(PROT_NONE, PROT_READ, PROT_READ | PROT_WRITE, PROT_READ | PROT_WRITE));
    char *address = arena + page * PAGE, *byte = address + PICK(0, 100, PAGE - 1);
    char *perhaps_crooked = below(16) ? address : address + 8;
    switch (below(14)) {
    case 0 ... 2: map(perhaps_crooked, size, protection); break;
    case 3: CALL(munmap, perhaps_crooked, below(16) ? size : 0); break;
    case 4: CALL(mprotect, perhaps_crooked, PAGE, protection); break;
    case 5: CALL(msync, perhaps_crooked, size, MS_ASYNC); break;
    case 6 ... 7: probe(byte, 1 + below(100)); break;
    case 8: CALL(pread64, constant_file, byte, 1, below(PAGE)); break;
    case 9: fill(buffer, 200), CALL(pwrite64, shared_file, buffer, 200, below(FILE_PAGES) * PAGE); break;
    case 10: show_bytes(buffer, CALL(pread64, shared_file, buffer, 2 * PAGE, below(FILE_PAGES) * PAGE)); break;
    default: probe(byte, 0);
    }
}

// ---- Signals

static void count_signal(int signal, siginfo_t *info, void *context) {
    (void)context;
    stack_t stack;
    sigaltstack(NULL, &stack);
    handled[signal]++;
    last_code += info->si_code;
    on_own_stack += stack.ss_flags == SS_ONSTACK;
}

static int some_signal(void) { return told(PICK(SIGUSR1, SIGUSR2, SIGWINCH, SIGPIPE, SIGRTMIN + 1, SIGRTMIN + 2)); }

static void set_action(int signal) {
    struct sigaction action = {.sa_sigaction = count_signal, .sa_flags = SA_SIGINFO}, before;
    action.sa_flags |= PICK(0, SA_RESTART, SA_ONSTACK, signal == SIGWINCH ? SA_RESETHAND : 0);
    if (below(4) == 0) action = (struct sigaction){.sa_handler = SIG_IGN};
    sigfillset(&action.sa_mask);
    if (show("sigaction", sigaction(signal, &action, &before)) == 0)
        printf(" was %ld", before.sa_sigaction == count_signal ? 2 : (long)before.sa_handler);
}

static void signal_call(void) {
    static char own_stack[16 * PAGE];
    int signal = some_signal();
    unsigned long set = 1ul << (signal - 1), before = 0;
    struct timespec none = {0, 0};
    siginfo_t info;
    switch (below(12)) {
    case 0: set_action(below(8) ? signal : told(PICK(SIGKILL, SIGSTOP, 0, 65))); break;
    case 1 ... 3:
        CALL(rt_sigprocmask, told(PICK(SIG_BLOCK, SIG_BLOCK, SIG_UNBLOCK, SIG_SETMASK, 7)), &set, &before, 8);
        printf(" was %lx", before);
        break;
    case 4 ... 5: CALL(kill, getpid(), below(8) ? signal : told(PICK(0, 65, -1))); break;
    case 6: CALL(tgkill, getpid(), gettid(), signal); break;
    case 7: show("sigqueue", sigqueue(getpid(), signal, (union sigval){.sival_int = below(100)})); break;
    case 8: CALL(rt_sigpending, &before, 8), printf(" %lx", before); break;
    case 9 ... 10:
        if (CALL(rt_sigtimedwait, &set, &info, &none, 8) > 0)
            printf(" code %d value %d", info.si_code, info.si_code == SI_QUEUE ? info.si_value.sival_int : 0);
        break;
    default: {
        stack_t stack = {own_stack, told(PICK(0, 0, SS_DISABLE, 64)), told(PICK(100, sizeof own_stack))};
        CALL(sigaltstack, &stack, NULL);
    }
    }
}

static void show_handled(void) {
    int kinds = 0;
    for (int signal = 1; signal < NSIG; signal++) {
        kinds += handled[signal] > 0;
        if (handled[signal]) printf(" handled %d x%d", signal, handled[signal]);
        handled[signal] = 0;
    }
    if (kinds > 1) on_own_stack = 0; // It depends on how their handlers nest, which QEMU decides by itself.
    if (last_code || on_own_stack) printf(" codes %d own stack %d", last_code, on_own_stack);
    last_code = on_own_stack = 0;
}

static int nameless_file(int pages) {
    int fd = open("mapped", O_RDWR | O_CREAT | O_EXCL, 0600);
    for (int i = 0; i < pages; i++) {
        fill(buffer, PAGE);
        if (write(fd, buffer, PAGE) != PAGE) exit(2);
    }
    unlink("mapped");
    return fd;
}

static void prepare(const char *folder) {
    for (int fd = 3; fd <= DESCRIPTORS; fd++) close(fd);
    if (chdir(folder) != 0) exit(2);
    umask(022);
    top = open(".", O_RDONLY);
    shared_file = nameless_file(FILE_PAGES);
    constant_file = nameless_file(FILE_PAGES + ARENA_PAGES);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){DESCRIPTORS, DESCRIPTORS});
    arena = mmap(NULL, ARENA_PAGES * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGSEGV, leave_probe);
    signal(SIGBUS, leave_probe);
    int fatal[] = {SIGUSR1, SIGUSR2, SIGPIPE, SIGRTMIN + 1, SIGRTMIN + 2};
    for (unsigned i = 0; i < COUNT(fatal); i++) signal(fatal[i], SIG_IGN);
}

int main(int argc, char **argv) {
    if (argc != 5) return 2;
    state = strtoul(argv[1], NULL, 10);
    flat = strcmp(argv[4], "flat") == 0;
    setvbuf(stdout, NULL, _IOFBF, 0);
    prepare(argv[3]);
    void (*kinds[])(void) = {name_call, name_call, transfer_call, descriptor_call, memory_call, signal_call};
    for (int call = 0; call < atoi(argv[2]); call++) {
        printf("%d: ", call);
        kinds[below(COUNT(kinds))]();
        show_handled();
        printf("\n");
    }
}
