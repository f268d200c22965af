/* ls [-l] [NAME...]: lists the disk's files in order: in columns for a person, else one a line. -l adds the sizes. */
#include <dakota.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SCREEN_COLUMNS = 80, GAP = 2 };

static struct file_info *files;
static long count;

static int by_name(const void *left, const void *right) {
    return strcmp(((const struct file_info *)left)->name, ((const struct file_info *)right)->name);
}

/* There is one directory, but fingers type ./name. Returns NULL for the directory itself. */
static const char *name_in(const char *path) {
    const char *name = path + (strncmp(path, "./", 2) == 0 ? 2 : path[0] == '/');
    return strcmp(name, ".") == 0 || (name != path && *name == '\0') ? NULL : name;
}

/* Collects the file with this name, or every file if it is NULL. */
static void collect(const char *name) {
    struct file_info file;
    for (long index = 0; file_info(index, &file) == 1; index++) {
        if (name == NULL || strcmp(name, file.name) == 0) {
            files = realloc(files, (count + 1) * sizeof *files);
            if (files == NULL) {
                fputs("ls: out of memory\n", stderr);
                exit(EXIT_FAILURE);
            }
            files[count++] = file;
        }
    }
}

static void print_columns(void) {
    int width = 1;
    for (long i = 0; i < count; i++) {
        int needed = strlen(files[i].name) + GAP;
        width = needed > width ? needed : width;
    }
    long columns = SCREEN_COLUMNS / width;
    long rows = (count + columns - 1) / columns;
    for (long row = 0; row < rows; row++) {
        long i = row;
        for (; i + rows < count; i += rows) {
            printf("%-*s", width, files[i].name);
        }
        puts(files[i].name);
    }
}

int main(int argc, char **argv) {
    bool with_sizes = argc > 1 && strcmp(argv[1], "-l") == 0;
    int first = with_sizes ? 2 : 1;
    int exit_code = EXIT_SUCCESS;
    if (first >= argc) {
        collect(NULL);
    }
    for (int i = first; i < argc; i++) {
        long before = count;
        collect(name_in(argv[i]));
        if (count == before) {
            fprintf(stderr, argv[i][0] == '-' ? "ls: %s: the only option is -l\n" : "ls: %s: no such file\n", argv[i]);
            exit_code = EXIT_FAILURE;
        }
    }
    qsort(files, count, sizeof *files, by_name);

    if (!with_sizes && isatty(STDOUT_FILENO)) {
        print_columns();
        return exit_code;
    }
    for (long i = 0; i < count; i++) {
        if (with_sizes) {
            printf("%8u %s\n", files[i].size, files[i].name);
        } else {
            puts(files[i].name);
        }
    }
    return exit_code;
}
