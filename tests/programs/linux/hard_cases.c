// Mistakes and excesses with memory, signals and futexes, which must cost the kernel nothing.
#define _GNU_SOURCE
#include <linux/futex.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <ucontext.h>

#include "cases.h"

enum { PAGE = 4096, PRIVATE = MAP_PRIVATE | MAP_ANONYMOUS, RW = PROT_READ | PROT_WRITE };

// Runs a function in a child, and gives the signal that ended it, or 0.
static int signal_from(void (*function)(void)) {
    int status;
    if (fork() == 0) function(), _exit(0);
    CHECK(wait(&status) > 0 && (WIFSIGNALED(status) || status == 0));
    return WTERMSIG(status);
}

static void on(int number, void (*handler)(int, siginfo_t *, void *)) {
    CHECK(sigaction(number, &(struct sigaction){.sa_sigaction = handler, .sa_flags = SA_SIGINFO}, NULL) == 0);
}

static unsigned long forged_pc;

static void forge(int number, siginfo_t *info, void *context) {
    (void)number, (void)info;
    ucontext_t *frame = context;
    frame->uc_mcontext.__gregs[REG_PC] = forged_pc;
    memset(&frame->uc_sigmask, 0xff, 8);
    frame->uc_mcontext.__fpregs.__d.__fcsr = -1;
}

static void return_to_forged_pc(void) { on(SIGUSR1, forge), raise(SIGUSR1); }
static void read_satp(void) { __asm__ volatile("csrr t0, satp" ::: "t0"); }
static void return_with_no_frame(void) { __asm__ volatile("li sp, -8192; li a7, 139; ecall"); }

static void take_signal_with_no_stack(void) {
    on(SIGSEGV, forge);
    __asm__ volatile("li sp, -8192; sd zero, 0(zero)");
}

CASE(a_forged_frame_gains_nothing) {
    forged_pc = -PAGE;
    CHECK(signal_from(return_to_forged_pc) == SIGSEGV);
    forged_pc = 0x80200000;
    CHECK(signal_from(return_to_forged_pc) == SIGSEGV);
    forged_pc = (unsigned long)read_satp;
    CHECK(signal_from(return_to_forged_pc) == SIGILL);
    CHECK(signal_from(return_with_no_frame) == SIGSEGV);
    CHECK(signal_from(take_signal_with_no_stack) == SIGSEGV);
}

CASE(huge_mappings_cost_only_what_is_touched) {
    char *huge = mmap(NULL, 100ul << 30, RW, PRIVATE | MAP_NORESERVE, -1, 0);
    CHECK(huge != MAP_FAILED);
    for (long i = 0; i < 100; i++) huge[i << 30] = i;
    CHECK(signal_from(tzset) == 0 && mprotect(huge, 100ul << 30, PROT_READ) == 0 && huge[99l << 30] == 99);
    CHECK(munmap(huge, 100ul << 30) == 0);
    FAILS(mmap(NULL, 1ul << 38, RW, PRIVATE, -1, 0), ENOMEM);
    FAILS(mmap(NULL, -1ul, RW, PRIVATE, -1, 0), ENOMEM);
    FAILS(mmap((void *)(-2l * PAGE), PAGE, RW, PRIVATE | MAP_FIXED, -1, 0), ENOMEM);
    FAILS(munmap((void *)(-2l * PAGE), PAGE), EINVAL);
}

CASE(a_mapping_replaces_only_what_it_overlaps) {
    char *pages = mmap(NULL, 4 * PAGE, RW, PRIVATE, -1, 0);
    memset(pages, 1, 4 * PAGE);
    FAILS(mmap(pages + PAGE, PAGE, RW, PRIVATE | MAP_FIXED_NOREPLACE, -1, 0), EEXIST);
    CHECK(mmap(pages + PAGE, 2 * PAGE, RW, PRIVATE | MAP_FIXED, -1, 0) == pages + PAGE);
    CHECK(pages[PAGE - 1] == 1 && pages[PAGE] == 0 && pages[3 * PAGE - 1] == 0 && pages[3 * PAGE] == 1);
    FAILS(mremap(pages, 2 * PAGE, 2 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, pages + PAGE), EINVAL);
}

CASE(mappings_have_a_limit) {
    long count = 0;
    while (mmap(NULL, PAGE, count % 2 ? PROT_READ : RW, PRIVATE, -1, 0) != MAP_FAILED) count++;
    CHECK(errno == ENOMEM && count > 65500 && count <= 65530);
}

static void touch_it_all(void) { memset(mmap(NULL, 1ul << 32, RW, PRIVATE, -1, 0), 1, 1ul << 32); }

CASE(running_out_of_frames_kills_only_the_asker) {
    CHECK(signal_from(touch_it_all) == SIGKILL && signal_from(tzset) == 0);
}

CASE(queued_signals_have_a_limit) {
    sigset_t set;
    CHECK(sigfillset(&set) == 0 && sigprocmask(SIG_BLOCK, &set, NULL) == 0);
    int count = 0;
    while (sigqueue(getpid(), SIGRTMIN, (union sigval){count}) == 0) count++;
    CHECK(errno == EAGAIN && count == 16384);
    siginfo_t first;
    CHECK(sigwaitinfo(&set, &first) == SIGRTMIN && first.si_int == 0);
    CHECK(sigqueue(getpid(), SIGRTMIN, (union sigval){0}) == 0);
}

static int ends[2];

static void *wait_on(void *word) {
    FAILS(syscall(SYS_futex, word, FUTEX_WAIT, 0, &(struct timespec){0, 50000000}), ETIMEDOUT);
    return NULL;
}

static void *read_into(void *buffer) {
    FAILS(read(ends[0], buffer, 4), EFAULT);
    return NULL;
}

CASE(memory_may_go_from_under_a_waiting_thread) {
    pthread_t waiter, reader;
    int *page = mmap(NULL, PAGE, RW, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(pipe(ends) == 0 && pthread_create(&waiter, NULL, wait_on, page) == 0);
    CHECK(pthread_create(&reader, NULL, read_into, page) == 0 && usleep(10000) == 0 && munmap(page, PAGE) == 0);
    // The frame is probably used again here, but for another futex.
    int *other = mmap(page + PAGE, PAGE, RW, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(other != page && *other == 0 && syscall(SYS_futex, other, FUTEX_WAKE, 1) == 0);
    CHECK(write(ends[1], "data", 4) == 4 && pthread_join(waiter, NULL) == 0 && pthread_join(reader, NULL) == 0);
    CHECK(*other == 0);
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void leave(int number) { _exit(number != SIGALRM); }

CASE(a_thread_that_a_timer_will_wake_is_not_deadlocked) {
    signal(SIGALRM, leave), alarm(100);
    CHECK(pthread_mutex_lock(&mutex) == 0 && pthread_mutex_lock(&mutex) == -1);
}

int main(void) { return 2; }
