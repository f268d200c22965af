/* The types that the POSIX headers share. */
#pragma once

#include <stddef.h>

typedef int pid_t;
typedef long ssize_t;
typedef long time_t;
typedef long clock_t;
typedef unsigned useconds_t;
