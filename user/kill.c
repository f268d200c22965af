/* kill [-SIGNAL] PID...: ends processes, with SIGINT unless another signal is given by number or name. */
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    int number;
} signals[] = {{"0", 0},        {"INT", SIGINT},   {"ILL", SIGILL},   {"ABRT", SIGABRT},
               {"FPE", SIGFPE}, {"KILL", SIGKILL}, {"SEGV", SIGSEGV}, {"TERM", SIGTERM}};

/* Returns a negative number unless the text is a whole one. */
static int number_in(const char *text) {
    char *end;
    long number = strtol(text, &end, 10);
    return end == text || *end != '\0' || number < 0 || number > INT_MAX ? -1 : number;
}

static int signal_named(const char *name) {
    name += strncmp(name, "SIG", 3) == 0 ? 3 : 0;
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        if (strcmp(name, signals[i].name) == 0 || number_in(name) == signals[i].number) {
            return signals[i].number;
        }
    }
    return -1;
}

int main(int argc, char **argv) {
    int first = argc > 1 && argv[1][0] == '-' ? 2 : 1;
    int signal = first == 2 ? signal_named(argv[1] + 1) : SIGINT;
    if (signal < 0 || first >= argc) {
        fputs("usage: kill [-SIGNAL] PID...\n"
              "Every signal ends the process: INT (2, the default), ILL (4), ABRT (6), FPE (8),\n"
              "KILL (9), SEGV (11), TERM (15). 0 only asks whether it lives.\n",
              stderr);
        return 2;
    }
    int exit_code = EXIT_SUCCESS;
    for (int i = first; i < argc; i++) {
        int pid = number_in(argv[i]);
        if (pid < 0 || kill(pid, signal) < 0) {
            fprintf(stderr, "kill: %s: %s\n", argv[i], pid < 0 ? "not a PID (ps lists them)" : "no such process");
            exit_code = EXIT_FAILURE;
        }
    }
    return exit_code;
}
