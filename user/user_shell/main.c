/* user_shell [SCRIPT]. The shell's loop: read a line, check all of it, and then run it. */
#include <stdio.h>
#include <user_lib.h>

#include "shell.h"

/* Too big for the stack. */
static struct pipeline pipeline;

/* Returns NULL, or the first thing wrong with the line. */
static const char *check_line(const char *line) {
    enum ending previous = THEN;
    for (;; previous = pipeline.ending) {
        const char *problem = parse_pipeline(&line, &pipeline);
        if (problem) {
            return problem;
        }
        bool is_conditional = previous == IF_SUCCESS || previous == IF_FAILURE;
        if (pipeline.count == 0) {
            return is_conditional ? "a command must follow && or ||" : NULL;
        }
        if (is_conditional && pipeline.ending == IN_BACKGROUND) {
            return "& cannot follow && or ||";
        }
    }
}

static void run_line(const char *line) {
    enum ending previous = THEN;
    int exit_code = 0;
    /* Ctrl-C abandons the rest of the line too. */
    while (exit_code != -SIGINT && parse_pipeline(&line, &pipeline) == NULL && pipeline.count > 0) {
        bool skipped = (previous == IF_SUCCESS && exit_code != 0) || (previous == IF_FAILURE && exit_code == 0);
        if (!skipped) {
            exit_code = run_pipeline(&pipeline);
        }
        previous = pipeline.ending;
    }
}

int main(int argc, char **argv) {
    if (argc > 1) {
        int script = open(argv[1], O_RDONLY);
        if (script < 0) {
            fprintf(stderr, "Shell: %s: no such file\n", argv[1]);
            return 1;
        }
        dup2(script, STDIN_FILENO);
        close(script);
    }
    for (const char *line; (line = read_line()) != NULL; report_background()) {
        remember_line(line);
        const char *problem = check_line(line);
        if (problem) {
            fprintf(stderr, "Shell: %s\n", problem);
        } else {
            run_line(line);
        }
    }
    return 0;
}
