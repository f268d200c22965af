/* Process 0. It starts the shell, reaps every orphan that the kernel hands it, and exits when the shell does,
   which powers the machine off. */
#include <stdio.h>
#include <user_lib.h>

enum { CANNOT_RUN = 127 };

int main(void) {
    pid_t shell = fork();
    if (shell == 0) {
        exec("user_shell", (char *[]){"user_shell", NULL});
    }
    if (shell <= 0) {
        fputs("initproc: cannot run user_shell\n", stderr);
        return CANNOT_RUN;
    }

    int exit_code;
    while (wait(&exit_code) != shell) {
        /* That was an orphan, and waiting for it has freed it. */
    }
    return exit_code;
}
