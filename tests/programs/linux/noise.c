// Seeded nonsense for every kind of call, from several threads of several processes that are killed wherever they are.
// Only the kernel's survival counts. `noise SEED ROUNDS files|others` prints how many calls succeeded.
#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(...) ({ long choices[] = {__VA_ARGS__}; choices[below(COUNT(choices))]; })

enum { PAGE = 4096, PAGES = 24, CALLS = 400 };

// A letter for each argument: descriptor, start, path, buffer, vector, open's flags, length, integer, page, command.
// Also: signal, handler's structure, thread, futex word, futex operation, times, timer, size of a set, anything.
static const struct call {
    int number;
    const char *arguments;
} file_calls[] = {
    {SYS_openat, "spoi"},    {SYS_openat, "spoi"},      {SYS_openat, "spoi"},     {SYS_close, "d"},
    {SYS_close, "d"},        {SYS_read, "dbl"},         {SYS_write, "dbl"},       {SYS_readv, "dvi"},
    {SYS_writev, "dvi"},     {SYS_pread64, "dbll"},     {SYS_pwrite64, "dbll"},   {SYS_preadv, "dvil"},
    {SYS_pwritev, "dvil"},   {SYS_lseek, "dli"},        {SYS_ftruncate, "dl"},    {SYS_truncate, "pl"},
    {SYS_fsync, "d"},        {SYS_dup, "d"},            {SYS_dup3, "dd0"},        {SYS_pipe2, "b0"},
    {SYS_fcntl, "dcb"},      {SYS_fcntl, "dco"},        {SYS_ioctl, "dcb"},       {SYS_flock, "di"},
    {SYS_mkdirat, "spi"},    {SYS_mknodat, "spc"},      {SYS_symlinkat, "psp"},   {SYS_linkat, "spsp0"},
    {SYS_unlinkat, "spo"},   {SYS_renameat2, "spsp0"},  {SYS_readlinkat, "spbl"}, {SYS_getdents64, "dbl"},
    {SYS_getcwd, "bl"},      {SYS_chdir, "p"},          {SYS_fchdir, "d"},        {SYS_fstat, "db"},
    {SYS_statfs, "pb"},      {SYS_newfstatat, "spb0"},  {SYS_fstatfs, "db"},      {SYS_faccessat, "spi"},
    {SYS_fchmod, "di"},     {SYS_fchmodat, "spi"},     {SYS_utimensat, "spb0"},  {SYS_ppoll, "bib0i"},
    {SYS_pselect6, "ibbbb0"}, {SYS_mmap, "P1Rmdl"},     {SYS_mmap, "P1Rmd0"},     {SYS_munmap, "P1"},
    {SYS_msync, "P14"},
}, other_calls[] = {
    {SYS_mmap, "PlimdL"},           {SYS_mmap, "0LiAd0"},            {SYS_mmap, "P1RS00"},
    {SYS_munmap, "P1"},             {SYS_munmap, "PL"},              {SYS_mprotect, "Pli"},
    {SYS_mremap, "PllxP"},          {SYS_mremap, "P1Lx0"},           {SYS_madvise, "Pli"},
    {SYS_mincore, "Plb"},           {SYS_brk, "b"},                  {SYS_mlock, "bl"},
    {SYS_futex, "wfiTwx"},          {SYS_futex, "wfxiwx"},           {SYS_futex, "wf0Twx"},
    {SYS_set_tid_address, "w"},     {SYS_set_robust_list, "bG"},     {SYS_rt_sigaction, "ghb8"},
    {SYS_rt_sigprocmask, "xbb8"},   {SYS_rt_sigpending, "b8"},       {SYS_rt_sigtimedwait, "bbT8"},
    {SYS_rt_sigsuspend, "b8"},      {SYS_sigaltstack, "vb"},         {SYS_tkill, "tg"},
    {SYS_rt_sigqueueinfo, "tgb"},   {SYS_rt_tgsigqueueinfo, "ttgb"}, {SYS_clock_gettime, "ib"},
    {SYS_clock_nanosleep, "ixTb"},  {SYS_setitimer, "xTb"},          {SYS_getitimer, "xb"},
    {SYS_timer_create, "ibb"},      {SYS_timer_create, "x0b"},       {SYS_timer_settime, "xxTb"},
    {SYS_timer_gettime, "xb"},      {SYS_timer_delete, "x"},         {SYS_wait4, "tbib"},
    {SYS_waitid, "xtbib"},          {SYS_prlimit64, "0i0b"},         {SYS_sched_setaffinity, "t8b"},
    {SYS_sched_setscheduler, "txb"}, {SYS_getrandom, "blx"},         {SYS_getrusage, "xb"},
    {SYS_prctl, "cb"},              {SYS_execve, "pvv"},             {SYS_sched_yield, ""},
    {SYS_clone, "LPb0b"},           {SYS_uname, "b"},                {SYS_setpgid, "tt"},
};

static __thread unsigned long state;
static __thread struct iovec vector[10];
static __thread long structure[4];
static int on_files;
static char *arena;
static _Atomic long *successes;

static unsigned below(unsigned bound) {
    state = state * 6364136223846793005ul + 1442695040888963407ul;
    return (state >> 33) % bound;
}

static long wild(void) {
    return PICK(0, -1, -4096, 1l << 31, (1l << 31) - 1, 1l << 32, 1l << 38, (1l << 40) - 1, 1ul << 63, -1ul >> 1);
}

static void do_nothing(int signal) { (void)signal; }

static long argument(char kind) {
    static const char *const paths[] = {
        "a", "b", "/a", "/b", "/tmp", "/tmp/a", "/tmp/b", "/tmp/a/b", "/tmp/a/", "/dev/shm/a", ".", "..", "/", "",
        "../a", "/dev/zero", "/dev/tty", "/dev/fd/4", "/dev/stdin", "/proc/self/exe", "/dev/null", "/dev",
    };
    if (kind != 'P' && kind != '1' && kind != 'm' && kind != 't' && below(12) == 0) return wild();
    switch (kind) {
    case 'd': return below(10);
    case 's': return below(4) ? AT_FDCWD : (long)below(10);
    case 'p': return (long)paths[below(COUNT(paths))];
    case 'b': return (long)arena + below(PAGES / 2) * PAGE + PICK(0, 0, 8, PAGE - 3);
    case 'P': return (long)arena + below(PAGES) * PAGE;
    case 'l': return PICK(0, 1, 100, PAGE, 5000, 3 * PAGE);
    case 'i': return below(10);
    case 'c': return PICK(0, 1, 2, 3, 4, 5, 6, 7, 1030, 1031, 0x5401, 0x5402, 0x5413, 0x541b, 0x5421, 010644);
    case 'm': return MAP_FIXED | PICK(MAP_SHARED, MAP_PRIVATE, MAP_PRIVATE | MAP_ANONYMOUS);
    case 'R': return PROT_READ | PROT_WRITE;
    case 'o': return PICK(0, 1, 2, 2) | PICK(0, O_CREAT, O_CREAT, O_TRUNC, O_APPEND, O_NONBLOCK, O_PATH, O_TMPFILE);
    case 'v':
        for (unsigned i = 0; i < COUNT(vector); i++) vector[i] = (struct iovec){(void *)argument('b'), argument('l')};
        return (long)vector;
    case 'h':
        structure[0] = PICK(1, (long)do_nothing, (long)do_nothing, (long)do_nothing, (long)arena);
        structure[1] = PICK(0, SA_RESTART, SA_SIGINFO | SA_NODEFER, SA_ONSTACK, SA_RESETHAND);
        return (long)structure;
    case 'T':
        for (int i = 0; i < 4; i++) structure[i] = below(20) ? i % 2 * below(3000) : wild();
        return (long)structure;
    case 'g': return PICK(SIGURG, SIGCHLD, SIGWINCH, SIGALRM, SIGPIPE, SIGRTMIN + 3, 0);
    case 't': return getpid();
    case 'w': return (long)arena + below(2) * PAGE + 4 * below(2);
    case 'f': return PICK(0, 1, 3, 4, 5, 6, 7, 8, 9, 10) | PICK(0, 128, 128, 256);
    case 'x': return below(4);
    case 'L': return below(2) ? wild() : PAGE;
    case 'A': return MAP_PRIVATE | MAP_ANONYMOUS;
    case 'S': return MAP_FIXED | MAP_SHARED | MAP_ANONYMOUS;
    case 'G': return 24;
    case '8': return 8;
    case '1': return PAGE;
    case '4': return MS_SYNC;
    default: return 0;
    }
}

static void *make_calls(void *seed) {
    state = (unsigned long)seed;
    for (int made = 0; made < CALLS; made++) {
        struct call call = on_files ? file_calls[below(COUNT(file_calls))] : other_calls[below(COUNT(other_calls))];
        long a[6] = {0};
        for (int i = 0; call.arguments[i]; i++) a[i] = argument(call.arguments[i]);
        if (syscall(call.number, a[0], a[1], a[2], a[3], a[4], a[5]) != -1) ++*successes;
    }
    return NULL;
}

static void run_child(long seed) {
    pthread_t sibling;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGRTMIN + 3, do_nothing);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    dup2(open("/dev/null", O_WRONLY), 1);
    dup2(1, 2);
    pthread_create(&sibling, NULL, make_calls, (void *)-seed);
    make_calls((void *)seed);
    _exit(0);
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    on_files = argv[3][0] == 'f';
    long seed = atol(argv[1]) << 20;
    arena = mmap(NULL, PAGES * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    successes = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int round = 0; round < atoi(argv[2]); round++) {
        pid_t children[2];
        for (int i = 0; i < 2; i++)
            if (seed++, (children[i] = fork()) == 0) run_child(seed);
        usleep(15000);
        for (int i = 0; i < 2; i++)
            if (children[i] > 0) kill(children[i], SIGKILL), waitpid(children[i], NULL, 0);
    }
    printf("\n%ld succeeded\n", *successes);
}
