/* Opening files. The disk has one directory, and a name has at most 27 bytes. */
#pragma once

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_CREAT 0x200 /* also empties a file that exists, as in the book */
#define O_TRUNC 0x400
#define O_APPEND 0x10000 /* the library's own: starts at the end, and makes O_CREAT keep what is there */

/* Files have no permissions, so a third argument is ignored. */
int open(const char *path, int flags, ...);
