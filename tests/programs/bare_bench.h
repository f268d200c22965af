/* Runs `workloads` as a supervisor-mode kernel under Sv39 with 4 KiB pages, on any machine with an SBI.
   Each `run` prints "NAME CHECKSUM MILLISECONDS"; the checksum must be the same on every machine. */
typedef unsigned long u64;

#define RAM 0x80000000UL
#define MAPPED_PAGES 16384
#define TICKS_PER_MS 10000

static u64 root[512] __attribute__((aligned(4096))), middle[512] __attribute__((aligned(4096)));
static u64 leaves[MAPPED_PAGES] __attribute__((aligned(4096)));
char stack[65536] __attribute__((aligned(16)));
asm(".section .text.entry; .globl _start; _start: la sp, stack + 65536; li t0, 1 << 13; csrs sstatus, t0; j boot; .text");

static void sbi(u64 extension, u64 argument) {
    register u64 a0 asm("a0") = argument, a1 asm("a1") = 0, a6 asm("a6") = 0, a7 asm("a7") = extension;
    asm volatile("ecall" : "+r"(a0), "+r"(a1) : "r"(a6), "r"(a7) : "memory");
}
static void say(const char *text) { while (*text) sbi(1, *text++); }
static void say_number(u64 n) {
    if (n >= 10) say_number(n / 10);
    sbi(1, '0' + n % 10);
}
static u64 ticks(void) {
    u64 t;
    asm volatile("rdtime %0" : "=r"(t)::"memory");
    return t;
}

static u64 state = 88172645463325252UL;
static u64 next(void) { return state ^= state << 13, state ^= state >> 7, state ^= state << 17; }

static void run(const char *name, u64 (*workload)(void)) {
    u64 start = ticks(), checksum = workload(), elapsed = ticks() - start;
    say(name), say(" "), say_number(checksum), say(" "), say_number(elapsed / TICKS_PER_MS), say("\n");
}

static void workloads(void);

void boot(void) {
    for (u64 page = 0; page < MAPPED_PAGES; page++) leaves[page] = ((RAM >> 12) + page) << 10 | 0xcf;
    for (u64 i = 0; i < MAPPED_PAGES / 512; i++) middle[i] = (u64)&leaves[i * 512] >> 2 | 1;
    root[RAM >> 30] = (u64)middle >> 2 | 1;
    asm volatile("csrw satp, %0; sfence.vma" ::"r"(8UL << 60 | (u64)root >> 12) : "memory");
    workloads();
    sbi(0x53525354, 0);
}
