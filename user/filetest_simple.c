/* Writes the file `filea` and reads it back. The file stays, for `cat filea`. */
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

int main(void) {
    const char *text = "Hello, world!";
    int fd = open("filea", O_CREAT | O_WRONLY);
    assert(fd >= 0);
    write(fd, text, strlen(text));
    close(fd);

    char copy[100] = "";
    fd = open("filea", O_RDONLY);
    assert(fd >= 0);
    read(fd, copy, sizeof copy - 1);
    close(fd);

    assert(strcmp(copy, text) == 0);
    puts("filetest_simple passed!");
    return 0;
}
