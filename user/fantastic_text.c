/* Colours and styles. The escape sequences pass through the kernel and the UART untouched: the terminal draws them. */
#include <stdio.h>

enum { RED = 31, BRIGHT_BLACK = 90, DARK_COLOURS = 7, COLOURS = 15 };

static int colour(int index) {
    return index < DARK_COLOURS ? RED + index : BRIGHT_BLACK + index - DARK_COLOURS;
}

int main(void) {
    const char *greeting = "Hello Dakotaraptor!";
    for (int i = 0; greeting[i]; i++) {
        printf("\x1b[%dm%c\x1b[0m", colour(i % COLOURS), greeting[i]);
    }
    putchar('\n');
    for (int i = 0; i < COLOURS; i++) {
        printf("\x1b[%dmregular \x1b[4munderline\x1b[24m \x1b[7mreverse\x1b[27m \x1b[9mstrikethrough\x1b[0m\n",
               colour(i));
    }
    return 0;
}
