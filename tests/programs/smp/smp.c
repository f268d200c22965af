/*
 * A kernel for four harts that checks what they share: IPIs, reservations, remote fences, changing code, timers and
 * device interrupts. It needs only an SBI, and prints the same on every correct machine, but for its last line.
 *
 * Whichever hart boots leads. It hands the others jobs, and they sleep in wfi between them. Interrupts stay off
 * globally, so they only end a wfi.
 */
#include <stdint.h>

enum { HARTS = 4, PAGE = 4096, ADDS = 3000, LAPS = 20, CALLS = 2000 };
enum { TIME = 0x54494d45, IPI = 0x735049, RFENCE = 0x52464e43, HSM = 0x48534d, SRST = 0x53525354 };
enum { SOFTWARE = 1 << 1, TIMER = 1 << 5, EXTERNAL = 1 << 9 };
enum { STOPPED = 1, ASID = 7, UART_IRQ = 10 };

#define UART ((volatile uint8_t *)0x10000000)
#define PLIC ((volatile uint32_t *)0x0c000000)
#define WINDOW ((volatile long *)0x40000000)
#define READ_CSR(name) ({ long value_; __asm__ volatile("csrr %0, " #name : "=r"(value_)); value_; })
#define WRITE_CSR(name, value) __asm__ volatile("csrw " #name ", %0" : : "r"((long)(value)) : "memory")

typedef long job(long hart);

__attribute__((aligned(16))) char stacks[HARTS][PAGE];
static long leader;
static job *_Atomic jobs[HARTS];
static _Atomic long results[HARTS], arrivals;

__asm__(".section .text.entry\n"
        ".globl _start\n"
        "_start: la t1, lead\n"
        "        j 1f\n"
        "joined: la t1, follow\n"
        "1:      la sp, stacks\n"
        "        addi t0, a0, 1\n"
        "        slli t0, t0, 12\n"
        "        add sp, sp, t0\n"
        "        jr t1\n"
        ".text");
extern char joined[];

struct answer {
    long error, value;
};

static struct answer sbi(long extension, long function, long x0, long x1, long x2, long x3, long x4) {
    register long a0 __asm__("a0") = x0, a1 __asm__("a1") = x1, a2 __asm__("a2") = x2, a3 __asm__("a3") = x3;
    register long a4 __asm__("a4") = x4, a6 __asm__("a6") = function, a7 __asm__("a7") = extension;
    __asm__ volatile("ecall" : "+r"(a0), "+r"(a1) : "r"(a2), "r"(a3), "r"(a4), "r"(a6), "r"(a7) : "memory");
    return (struct answer){a0, a1};
}

static void print_number(unsigned long number) {
    if (number >= 10) {
        print_number(number / 10);
    }
    *UART = '0' + number % 10;
}

static void report(const char *what, long number) {
    while (*what) {
        *UART = *what++;
    }
    *UART = ' ';
    print_number(number);
    *UART = '\n';
}

/* Sleeps until one of these interrupts is pending. */
static void await(long interrupts) {
    WRITE_CSR(sie, interrupts);
    while (!(READ_CSR(sip) & interrupts)) {
        __asm__ volatile("wfi");
    }
}

static void await_ipi(void) {
    await(SOFTWARE);
    __asm__ volatile("csrc sip, %0" : : "r"(SOFTWARE) : "memory");
}

static void interrupt(long hart) { sbi(IPI, 0, 1, hart, 0, 0, 0); }

static long other(long distance) { return (leader + distance) % HARTS; }

static void give(long hart, job *work) {
    jobs[hart] = work;
    interrupt(hart);
}

static long collect(long hart) {
    while (jobs[hart]) {
    }
    return results[hart];
}

/* Has every hart do the job at once, and adds up their results. */
static long everywhere(job *work) {
    for (long i = 1; i < HARTS; i++) {
        give(other(i), work);
    }
    long sum = work(leader);
    for (long i = 1; i < HARTS; i++) {
        sum += collect(other(i));
    }
    return sum;
}

void follow(long hart, long opaque) {
    results[hart] = opaque - hart + READ_CSR(satp);
    arrivals++;
    for (;;) {
        while (!jobs[hart]) {
            await_ipi();
        }
        results[hart] = jobs[hart](hart);
        jobs[hart] = 0;
    }
}

static long start(long hart) {
    long before = arrivals;
    sbi(HSM, 0, hart, (long)joined, 100 + hart, 0, 0);
    while (arrivals == before) {
    }
    return results[hart];
}

static void await_stopped(long hart) {
    while (sbi(HSM, 2, hart, 0, 0, 0, 0).value != STOPPED) {
    }
}

static long stop(long hart) {
    jobs[hart] = 0;
    return sbi(HSM, 1, 0, 0, 0, 0, 0).error;
}

static _Atomic long token;

static long pass_token(long hart) {
    for (long lap = 0; lap < LAPS; lap++) {
        while (token % HARTS != hart) {
            await_ipi();
        }
        token++;
        interrupt((hart + 1) % HARTS);
    }
    return 0;
}

static long reserved_sum;

static long add_with_reservations(long hart) {
    for (long i = 0, value; i < ADDS; i++) {
        __asm__ volatile("1: lr.d %0, %1; addi %0, %0, 1; sc.d %0, %0, %1; bnez %0, 1b"
                         : "=&r"(value), "+A"(reserved_sum));
    }
    return hart;
}

static _Atomic int lock;
static volatile long locked_sum, racy_sum;

static long add_under_lock(long hart) {
    for (long i = 0; i < ADDS; i++) {
        while (__atomic_exchange_n(&lock, 1, __ATOMIC_ACQUIRE)) {
        }
        locked_sum++;
        lock = 0;
    }
    return hart;
}

static long add_without_lock(long hart) {
    for (long i = 0; i < ADDS; i++) {
        racy_sum++;
    }
    return hart;
}

static _Atomic long contested, stage;

static long store_between(long hart) {
    while (stage != 1) {
    }
    contested = 1;
    stage = 2;
    return hart;
}

static long sc_fails_after_a_store(void) {
    long failed;
    give(other(1), store_between);
    __asm__ volatile("lr.d.aq %0, %1" : "=r"(failed), "+A"(contested));
    stage = 1;
    while (stage != 2) {
    }
    __asm__ volatile("sc.d %0, zero, %1" : "=r"(failed), "+A"(contested));
    collect(other(1));
    return failed != 0;
}

static __attribute__((aligned(PAGE))) long tables[3][PAGE / 8], frames[3][PAGE / 8];

static long entry(const void *target, long flags) { return (long)target >> 2 | flags; }

static long turn_paging_on(long hart) {
    WRITE_CSR(satp, 8UL << 60 | (long)ASID << 44 | (long)tables[0] >> 12);
    __asm__ volatile("sfence.vma");
    return hart;
}

static long read_window(long hart) { return (void)hart, *WINDOW; }

/* Each hart has the old frame in its TLB when the window moves, and only the remote fence takes it out. */
static void check_fences(void) {
    tables[0][0] = entry(0, 0xc7);
    tables[0][1] = entry(tables[1], 1);
    tables[0][2] = entry((void *)0x80000000, 0xcf);
    tables[1][0] = entry(tables[2], 1);
    for (long function = 0; function < 3; function++) {
        frames[function][0] = function + 1;
        tables[2][0] = entry(frames[function], 0xc7);
        if (function == 0) {
            everywhere(turn_paging_on);
        } else {
            sbi(RFENCE, function, (1 << HARTS) - 1, 0, (long)WINDOW, PAGE, ASID);
        }
        report("window", everywhere(read_window));
    }
}

static __attribute__((aligned(PAGE))) volatile uint32_t code[PAGE / 4];

static long call_code(long hart) {
    long sum = 0;
    for (long i = 0; i < CALLS; i++) {
        sum += ((job *)(long)code)(hart);
    }
    return sum;
}

static void check_changing_code(void) {
    for (long number = 1; number <= 3; number++) {
        code[0] = number << 20 | 0x513; /* li a0, number */
        code[1] = 0x8067;               /* ret */
        sbi(RFENCE, 0, (1 << HARTS) - 1, 0, 0, 0, 0);
        report("code", everywhere(call_code));
    }
}

static long sleep_on_timer(long hart) {
    long due = READ_CSR(time) + 1000 * (hart + 1);
    sbi(TIME, 0, due, 0, 0, 0, 0);
    await(TIMER);
    sbi(TIME, 0, -1, 0, 0, 0, 0);
    return READ_CSR(time) >= due;
}

static long claim_uart(long hart) {
    long context = 2 * hart + 1;
    volatile uint32_t *enable = &PLIC[(0x2000 + 0x80 * context) / 4];
    volatile uint32_t *threshold = &PLIC[(0x200000 + 0x1000 * context) / 4], *claim = threshold + 1;
    *enable = 1 << UART_IRQ;
    *threshold = 0;
    PLIC[UART_IRQ] = 1;
    UART[1] = 2; /* The transmitter is empty, so this interrupts. */
    await(EXTERNAL);
    long source = *claim;
    UART[1] = 0;
    *claim = source;
    *enable = 0;
    return source;
}

void lead(long hart) {
    leader = hart;
    for (long i = 1; i < HARTS; i++) {
        await_stopped(other(i));
        report("started", start(other(i)));
    }
    report("started twice", -sbi(HSM, 0, other(1), (long)joined, 0, 0, 0).error);
    everywhere(pass_token);
    report("token", token);
    everywhere(add_with_reservations);
    report("reserved", reserved_sum);
    report("sc failed", sc_fails_after_a_store());
    everywhere(add_under_lock);
    report("locked", locked_sum);
    check_fences();
    check_changing_code();
    report("timers", everywhere(sleep_on_timer));
    give(other(2), claim_uart);
    report("claimed", collect(other(2)));
    give(other(3), stop);
    await_stopped(other(3));
    report("started again", start(other(3)));
    everywhere(add_without_lock);
    report("racy", racy_sum);
    sbi(SRST, 0, 0, 0, 0, 0, 0);
}
