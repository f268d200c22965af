/* Runs pipelines: a process for each command, joined by pipes. The shell itself holds only descriptors 0, 1 and 2
   between commands, and its children get no others. */
#include <dakota.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

#include "shell.h"

enum { CANNOT_START = 1, CANNOT_RUN = 126, NOT_FOUND = 127 };

const char *const builtins[BUILTINS] = {[CLEAR] = "clear", [HELP] = "help", [HISTORY] = "history", [WAIT] = "wait"};

static const char help[] =
    "Type a program's name and its arguments. Try threads, adder or usertests.\n"
    "\n"
    "  ls  cat  echo  rm      files; ls also shows every program\n"
    "  ps  kill  free         threads, processes and memory\n"
    "  clear  help  history   built in, as is wait, which waits for the background\n"
    "\n"
    "  a | b                  a's output is b's input\n"
    "  a < in > out 2> err    redirection; >> appends, and 2>&1 joins errors to output\n"
    "  a &                    run in the background\n"
    "  a ; b                  a, then b (&&: if a succeeds; ||: if it fails)\n"
    "  set -e                 from now on, a failure ends the shell with its code\n"
    "  'a b'  \"a b\"  a\\ b     one word; # starts a comment\n"
    "\n"
    "  Tab completes, Up and Down recall, and Left, Right, Home and End move.\n"
    "  Ctrl-C stops the running program. Ctrl-D or poweroff leaves.\n";

/* A process left in the background. */
struct job {
    pid_t pid;
    struct job *next;
    char name[NAME_MAX + 1];
};

static struct job *jobs;

static void report(pid_t pid, const char *name, int exit_code) {
    fprintf(stderr, "Shell: Process %d (%s) exited with code %d\n", pid, name, exit_code);
}

static void add_job(pid_t pid, const char *name) {
    fprintf(stderr, "Shell: Process %d (%s) runs in the background\n", pid, name);
    struct job *job = calloc(1, sizeof *job);
    if (job) {
        *job = (struct job){.pid = pid, .next = jobs};
        strncat(job->name, name, NAME_MAX);
        jobs = job;
    }
}

static void finish_job(pid_t pid, int exit_code) {
    for (struct job **link = &jobs; *link; link = &(*link)->next) {
        struct job *job = *link;
        if (job->pid == pid) {
            report(pid, job->name, exit_code);
            *link = job->next;
            free(job);
            return;
        }
    }
}

void report_background(void) {
    int exit_code;
    for (pid_t pid; jobs && (pid = waitpid_nb(-1, &exit_code)) > 0;) {
        finish_job(pid, exit_code);
    }
}

/* The built-in `wait`. Ctrl-C never reaches the shell, so a child stands in the foreground to be killed by it. */
static int wait_for_background(void) {
    int fds[2];
    if (pipe(fds) < 0) {
        return CANNOT_START;
    }
    pid_t stand_in = fork();
    if (stand_in == 0) {
        set_foreground();
        close(fds[1]);
        exit(read(fds[0], &(char){0}, 1));
    }
    int exit_code;
    for (pid_t pid; jobs && (pid = wait(&exit_code)) != stand_in;) {
        finish_job(pid, exit_code);
    }
    close(fds[0]);
    close(fds[1]);
    if (jobs) {
        fputs("Shell: no longer waiting; the background runs on\n", stderr);
        return -SIGINT;
    }
    waitpid(stand_in, NULL);
    return 0;
}

/* Returns BUILTINS for any other name. */
static enum builtin builtin_named(const char *name) {
    enum builtin builtin = 0;
    while (builtin < BUILTINS && strcmp(name, builtins[builtin]) != 0) {
        builtin++;
    }
    return builtin;
}

/* There is one directory, but fingers type ./name. */
static const char *program_of(const struct command *command) {
    return command->argv[0] + (strncmp(command->argv[0], "./", 2) == 0 ? 2 : 0);
}

static void move_descriptor(int from, int to) {
    if (from != to) {
        dup2(from, to);
        close(from);
    }
}

static void redirect(const struct redirection *redirection) {
    const char *name = redirection->file;
    int fd = redirection->fd;
    if (name == NULL) {
        dup2(redirection->other_fd, fd);
        return;
    }
    int flags = fd == STDIN_FILENO ? O_RDONLY : O_WRONLY | O_CREAT | (redirection->appends ? O_APPEND : 0);
    int file = open(name, flags);
    if (file < 0 && strlen(name) > NAME_MAX) {
        fprintf(stderr, "Shell: %s: a file's name has at most %d bytes\n", name, NAME_MAX);
    } else if (file < 0) {
        fprintf(stderr, "Shell: %s: %s\n", name, fd == STDIN_FILENO ? "no such file" : "cannot create this file");
    }
    if (file < 0) {
        exit(CANNOT_START);
    }
    move_descriptor(file, fd);
}

/* In the child. */
static _Noreturn void become(const struct command *command) {
    for (int i = 0; i < command->redirection_count; i++) {
        redirect(&command->redirections[i]);
    }
    switch (builtin_named(program_of(command))) {
    case CLEAR: fputs(CLEAR_SCREEN, stdout); exit(0);
    case HELP: fputs(help, stdout); exit(0);
    case HISTORY: print_history(); exit(0);
    case WAIT: exit(0); /* in a pipeline or the background: this process has no children */
    default: break;
    }
    exec(program_of(command), command->argv);
    fprintf(stderr, "Shell: %s: not a program for this machine, or too big for its memory\n", program_of(command));
    exit(CANNOT_RUN);
}

/* What to tell someone who typed a command that this disk does not have. */
static const char *hint_for(const char *name) {
    static const char one_directory[] = "the disk has one directory, and ls lists it";
    static const char how_to_leave[] = "to leave, press Ctrl-D or type poweroff";
    static const char no_job_control[] = "& runs a program in the background, ps lists it, and wait waits for it";
    static const struct {
        const char *name, *hint;
    } hints[] = {
        {"cd", one_directory},    {"pwd", one_directory},   {"mkdir", one_directory},   {"quit", how_to_leave},
        {"logout", how_to_leave}, {"halt", how_to_leave},   {"shutdown", how_to_leave}, {"fg", no_job_control},
        {"bg", no_job_control},   {"jobs", no_job_control},
    };
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++) {
        if (strcmp(name, hints[i].name) == 0) {
            return hints[i].hint;
        }
    }
    return "no such program (ls lists them)";
}

/* Checked before anything starts, so that a mistyped name does not empty the file after a >. */
static bool all_exist(const struct pipeline *pipeline) {
    for (int i = 0; i < pipeline->count; i++) {
        const char *name = program_of(&pipeline->commands[i]);
        if (builtin_named(name) == BUILTINS && close(open(name, O_RDONLY)) < 0) {
            fprintf(stderr, "Shell: %s: %s\n", name, hint_for(name));
            return false;
        }
    }
    return true;
}

/* Starts the commands from left to right, and returns how many it could. */
static int start(const struct pipeline *pipeline, pid_t pids[]) {
    int input = STDIN_FILENO;
    int fds[2];
    if (pipeline->ending == IN_BACKGROUND) {
        /* The console's input stays the shell's: the background reads a pipe with no writer. */
        if (pipe(fds) < 0) {
            return 0;
        }
        close(fds[1]);
        input = fds[0];
    }
    int started = 0;
    for (bool failed = false; started < pipeline->count && !failed; started += !failed) {
        bool is_last = started == pipeline->count - 1;
        if (!is_last && pipe(fds) < 0) {
            break;
        }
        pids[started] = fork();
        if (pids[started] == 0) {
            if (pipeline->ending != IN_BACKGROUND) {
                set_foreground();
            }
            move_descriptor(input, STDIN_FILENO);
            if (!is_last) {
                close(fds[0]);
                move_descriptor(fds[1], STDOUT_FILENO);
            }
            become(&pipeline->commands[started]);
        }
        failed = pids[started] < 0;
        if (input != STDIN_FILENO) {
            close(input);
        }
        input = is_last ? STDIN_FILENO : fds[0];
        if (!is_last) {
            close(fds[1]);
        }
    }
    if (input != STDIN_FILENO) {
        close(input);
    }
    return started;
}

bool reports_exits = true;

static int wait_for_foreground(const struct pipeline *pipeline, const pid_t pids[], int started) {
    int exit_codes[MAX_COMMANDS];
    bool interrupted = false;
    for (int i = 0; i < started; i++) {
        waitpid(pids[i], &exit_codes[i]);
        interrupted |= exit_codes[i] == -SIGINT;
    }
    /* Reported only now, so as not to land in the middle of a later command's output. */
    for (int i = 0; i < started; i++) {
        if (exit_codes[i] != 0 && reports_exits) {
            report(pids[i], program_of(&pipeline->commands[i]), exit_codes[i]);
        }
    }
    return interrupted ? -SIGINT : started < pipeline->count ? CANNOT_START : exit_codes[started - 1];
}

int run_pipeline(const struct pipeline *pipeline) {
    const char *first = program_of(&pipeline->commands[0]);
    if (pipeline->count == 1 && pipeline->ending != IN_BACKGROUND && builtin_named(first) == WAIT) {
        return wait_for_background();
    }
    if (!all_exist(pipeline)) {
        return NOT_FOUND;
    }
    pid_t pids[MAX_COMMANDS];
    int started = start(pipeline, pids);
    if (started < pipeline->count) {
        fprintf(stderr, "Shell: %s: no memory for another process; Ctrl-C ends a crowd of them\n",
                program_of(&pipeline->commands[started]));
    }
    if (pipeline->ending == IN_BACKGROUND) {
        for (int i = 0; i < started; i++) {
            add_job(pids[i], program_of(&pipeline->commands[i]));
        }
        return 0;
    }
    int exit_code = wait_for_foreground(pipeline, pids, started);
    if (strcmp(first, "exit") == 0 && isatty(STDIN_FILENO)) {
        fputs("Shell: that was the book's test of exit. To leave, press Ctrl-D or type poweroff.\n", stderr);
    }
    return exit_code;
}
