/* POSIX's name for the book's yield. */
#pragma once

int sched_yield(void);
