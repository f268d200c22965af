/* A parent sends a string to its child through a pipe. */
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

int main(void) {
    const char *text = "Hello, world!";
    int fds[2];
    int result = pipe(fds);
    assert(result == 0);

    if (fork() == 0) {
        /* The read asks for more than will come, so it returns only when every write end is closed, ours included. */
        close(fds[1]);
        char copy[32] = "";
        read(fds[0], copy, sizeof copy - 1);
        assert(strcmp(copy, text) == 0);
        puts("child: read what the parent wrote");
        return 0;
    }
    close(fds[0]);
    write(fds[1], text, strlen(text));
    close(fds[1]);

    int exit_code = -1;
    wait(&exit_code);
    assert(exit_code == 0);
    puts("pipetest passed!");
    return 0;
}
