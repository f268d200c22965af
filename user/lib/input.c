/* The reading half of <stdio.h>, and opening files. Nothing is read ahead: a script's later lines stay the shell's. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "file.h"

static FILE input = {.fd = STDIN_FILENO, .pushed_back = EOF};
FILE *const stdin = &input;

/* Reads until it has `size` bytes or the input ends. The caller holds the lock. */
static size_t read_from(FILE *file, char *bytes, size_t size) {
    size_t done = 0;
    if (size > 0 && file->pushed_back != EOF) {
        bytes[done++] = file->pushed_back;
        file->pushed_back = EOF;
    }
    while (done < size && !file->ended) {
        long count = file == stdin ? __read_input(bytes + done, size - done)
                                   : syscall(SYS_READ, file->fd, (long)(bytes + done), size - done);
        if (count < 0) {
            file->failed = true;
            break;
        }
        file->ended = count == 0;
        done += count;
    }
    return done;
}

int __next_byte(FILE *file) {
    char byte;
    return read_from(file, &byte, 1) == 1 ? (unsigned char)byte : EOF;
}

int __push_back(int c, FILE *file) {
    if (c == EOF || file->pushed_back != EOF) {
        return EOF;
    }
    file->ended = false;
    return file->pushed_back = (unsigned char)c;
}

size_t fread(void *restrict items, size_t size, size_t count, FILE *restrict file) {
    lock_file(file);
    size_t done = read_from(file, items, size * count);
    unlock_file(file);
    return size == 0 ? 0 : done / size;
}

int fgetc(FILE *file) {
    unsigned char byte;
    return fread(&byte, 1, 1, file) == 1 ? byte : EOF;
}

int getc(FILE *file) {
    return fgetc(file);
}

int getchar(void) {
    return fgetc(stdin);
}

int ungetc(int c, FILE *file) {
    lock_file(file);
    int result = __push_back(c, file);
    unlock_file(file);
    return result;
}

char *fgets(char *restrict buffer, int size, FILE *restrict file) {
    int length = 0;
    int c = 0;
    lock_file(file);
    while (length < size - 1 && c != '\n' && (c = __next_byte(file)) != EOF) {
        buffer[length++] = c;
    }
    unlock_file(file);
    if (size <= 0 || (length == 0 && c == EOF)) {
        return NULL;
    }
    buffer[length] = '\0';
    return buffer;
}

FILE *fopen(const char *restrict path, const char *restrict mode) {
    if (mode[0] != 'r' && mode[0] != 'w' && mode[0] != 'a') {
        errno = EINVAL;
        return NULL;
    }
    int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    FILE *file = malloc(sizeof *file);
    if (file == NULL) {
        return NULL;
    }
    int fd = __open(path, access | (mode[0] == 'r' ? 0 : O_CREAT) | (mode[0] == 'a' ? O_APPEND : 0));
    if (fd < 0) {
        free(file);
        return NULL;
    }
    *file = (FILE){.fd = fd, .pushed_back = EOF};
    return file;
}

int fclose(FILE *file) {
    int result = syscall(SYS_CLOSE, file->fd, 0, 0);
    if (file != stdin && file != stdout && file != stderr) {
        free(file);
    }
    return result;
}

int fileno(FILE *file) {
    return file->fd;
}

int feof(FILE *file) {
    lock_file(file);
    bool ended = file->ended;
    unlock_file(file);
    return ended;
}

int ferror(FILE *file) {
    return file->failed;
}

void clearerr(FILE *file) {
    lock_file(file);
    file->ended = false;
    file->failed = false;
    unlock_file(file);
}

int remove(const char *path) {
    return syscall(SYS_UNLINK, (long)path, 0, 0);
}
