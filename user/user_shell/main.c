/* user_shell [SCRIPT | -c LINE]. The shell's loop: read a line, check all of it, and then run it. */
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

#include "shell.h"

/* Too big for the stack. */
static struct pipeline pipeline;

enum { SYNTAX_ERROR = 2 };

/* Whether `set -e` is in force, under which a failure ends the shell. */
static bool stops_at_failure;

/* Obeys `set -e` or `set +e`, and returns whether the pipeline was one of them. */
static bool set_option(void) {
    char **argv = pipeline.commands[0].argv;
    bool is_set = pipeline.count == 1 && strcmp(argv[0], "set") == 0 && argv[1] && !argv[2];
    if (!is_set || (strcmp(argv[1], "-e") != 0 && strcmp(argv[1], "+e") != 0)) {
        return false;
    }
    stops_at_failure = argv[1][0] == '-';
    return true;
}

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

/* Returns the exit code of the last command that ran. */
static int run_line(const char *line) {
    const char *problem = check_line(line);
    if (problem) {
        fprintf(stderr, "Shell: %s\n", problem);
        if (stops_at_failure) {
            exit(SYNTAX_ERROR);
        }
        return SYNTAX_ERROR;
    }
    enum ending previous = THEN;
    int exit_code = 0;
    /* Ctrl-C abandons the rest of the line too. */
    while (exit_code != -SIGINT && parse_pipeline(&line, &pipeline) == NULL && pipeline.count > 0) {
        bool skipped = (previous == IF_SUCCESS && exit_code != 0) || (previous == IF_FAILURE && exit_code == 0);
        if (!skipped) {
            exit_code = set_option() ? 0 : run_pipeline(&pipeline);
            /* As in POSIX, a command that && or || follows is only being asked. */
            if (stops_at_failure && exit_code != 0 && pipeline.ending == THEN) {
                exit(exit_code);
            }
        }
        previous = pipeline.ending;
    }
    return exit_code;
}

int main(int argc, char **argv) {
    /* A C library's system() may put -- before the line. */
    if (argc > 2 && strcmp(argv[1], "-c") == 0) {
        reports_exits = false;
        return run_line(argv[argc > 3 && strcmp(argv[2], "--") == 0 ? 3 : 2]);
    }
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
        run_line(line);
    }
    return 0;
}
