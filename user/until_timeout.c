/* until_timeout PROGRAM MILLISECONDS: runs a program, and kills it if it takes longer than that. */
#include <stdio.h>
#include <user_lib.h>

enum { POLL_MILLISECONDS = 10, BAD_USAGE = 2, CANNOT_RUN = 127 };

int main(int argc, char **argv) {
    char *end = NULL;
    long limit = argc == 3 ? strtol(argv[2], &end, 10) : -1;
    if (limit < 0 || end == argv[2] || *end != '\0') {
        fputs("usage: until_timeout PROGRAM MILLISECONDS\n", stderr);
        return BAD_USAGE;
    }

    long start = get_time();
    pid_t child = fork();
    if (child == 0) {
        exec(argv[1], (char *[]){argv[1], NULL});
    }
    if (child <= 0) {
        fprintf(stderr, "until_timeout: cannot run %s\n", argv[1]);
        return CANNOT_RUN;
    }

    int exit_code;
    while (waitpid_nb(child, &exit_code) != child) {
        if (get_time() - start >= limit) {
            printf("%ld ms are up, so the child is killed\n", limit);
            kill(child, SIGINT);
            waitpid(child, &exit_code);
            printf("it ended with code %d\n", exit_code);
            return 0;
        }
        sleep(POLL_MILLISECONDS);
    }
    printf("the child took %ld ms and ended with code %d\n", get_time() - start, exit_code);
    return 0;
}
