/* The shell, in the order that a line passes through it:
   keys.c turns bytes into keys, editor.c keys into a line (with history.c and complete.c),
   parse.c the line into pipelines, and run.c those into processes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PROMPT ">> "
#define CLEAR_SCREEN "\x1b[H\x1b[2J"

/* With these limits, a command's arguments always fit the 4 KiB that exec allows. */
#define MAX_LINE 2048
#define MAX_WORDS 128
#define MAX_COMMANDS 16
#define MAX_HISTORY 100

/* keys.c */

#define CTRL(letter) ((letter) & 0x1f)

/* A key is one of these or a control character. The arrows, Home and End come as their Ctrl equivalents. */
enum { KEY_END_OF_INPUT = -1, KEY_ENTER = '\n', KEY_TEXT = 0x100, KEY_DELETE, KEY_UNKNOWN };

/* For KEY_TEXT, `character` gets the bytes of one UTF-8 character and a NUL. */
int read_key(char character[5]);

/* editor.c */

/* Prompts for a line and returns it, valid until the next call. Returns NULL when the shell should leave. */
const char *read_line(void);

/* history.c */

void remember_line(const char *line);

/* Age 1 is the latest line. Returns NULL if there is none so old. */
const char *recall_line(int age);

void print_history(void);

/* complete.c */

/* Returns what to add to the word that ends at `cursor`, or NULL after listing the choices below the line. */
const char *complete(const char *line, size_t cursor);

/* parse.c */

struct redirection {
    int fd;
    const char *file; /* or NULL, and then `fd` becomes a copy of `other_fd` */
    int other_fd;
    bool appends;
};

struct command {
    char **argv; /* ends with NULL */
    struct redirection redirections[3]; /* in the order written, and at most one for each standard descriptor */
    int redirection_count;
};

enum ending { THEN, IN_BACKGROUND, IF_SUCCESS, IF_FAILURE };

struct pipeline {
    struct command commands[MAX_COMMANDS];
    int count; /* 0 at the end of the line */
    enum ending ending; /* the ; & && or || after it */
    char *words[MAX_WORDS + MAX_COMMANDS]; /* what the argv arrays point into */
    char text[MAX_LINE + 1]; /* what the words point into */
};

/* Reads the next pipeline and moves *line past it. Returns NULL, or what is wrong. */
const char *parse_pipeline(const char **line, struct pipeline *pipeline);

/* run.c */

/* Returns the exit code of the last command, or 0 for a pipeline left in the background. */
int run_pipeline(const struct pipeline *pipeline);

/* Whether a command that fails in the foreground gets a line that says so. */
extern bool reports_exits;

/* Reaps the background processes that have ended, and says so. */
void report_background(void);

/* The commands that need no file. */
enum builtin { CLEAR, HELP, HISTORY, WAIT, BUILTINS };
extern const char *const builtins[BUILTINS];
