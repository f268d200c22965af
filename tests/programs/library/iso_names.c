/* A program in plain C that has taken POSIX's names for itself. It reads a line, prints its first word, and aborts.
   The names are variables, so the library would fault if it called one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int open, read, write, close, dup, dup2, pipe, unlink, isatty, getpid, fork, wait, waitpid, kill, sleep, usleep, sbrk;
int sched_yield, gettimeofday;

/* Our headers declare these, so they get their names from the linker. */
int own_stpcpy __asm__("stpcpy"), own_strnlen __asm__("strnlen"), own_strtok_r __asm__("strtok_r");
int own_rand_r __asm__("rand_r"), own_fileno __asm__("fileno"), own_strdup __asm__("strdup");

int main(void) {
    static char line[80], copy[80];
    fgets(line, sizeof line, stdin);
    FILE *file = fopen("note", "a");
    fprintf(file, "%.20s", strncat(strncpy(copy, line, 2), line + 2, 20));
    fclose(file);
    file = fopen("note", "r");
    fgets(line, sizeof line, file);
    fclose(file);
    puts(strtok(strcpy(copy, line), " "));
    if (remove("note") == 0 && rand() >= 0 && time(NULL) >= 0) {
        abort();
    }
}
