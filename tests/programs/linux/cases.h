// `PROGRAM NAME` runs the CASE of that name, and exits with 0 if every CHECK holds.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHECK(holds) ((holds) ? (void)0 : (printf("line %d: %s (%m)\n", __LINE__, #holds), _exit(1)))
#define FAILS(call, error) CHECK((long)(call) == -1 && errno == (error))
#define CASE(name)                                                               \
    static void name(void);                                                      \
    __attribute__((constructor)) static void try_##name(int argc, char **argv) { \
        if (argc == 2 && strcmp(argv[1], #name) == 0) name(), exit(0);           \
    }                                                                            \
    static void name(void)
