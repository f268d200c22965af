/* Signals. There are no handlers: signal n ends the process, with the exit code -n. */
#pragma once

#include <sys/types.h>

#define SIGINT 2
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGFPE 8
#define SIGKILL 9
#define SIGSEGV 11
#define SIGTERM 15

/* Takes the signal's number, or 0 to ask whether the process lives. The system call takes the mask 1 << number. */
int kill(pid_t pid, int number);
int raise(int number);
