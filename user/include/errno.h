/* Error numbers, with Linux's values. Only the library sets errno: a system call fails with a bare -1. */
#pragma once

extern _Thread_local int errno;

#define EPERM 1
#define ESRCH 3
#define EAGAIN 11
#define ENOMEM 12
#define EBUSY 16
#define EINVAL 22
#define ERANGE 34
#define EDEADLK 35
