// Linux's calls on files, where they wait, reach a limit or meet the book's disk. `file_cases NAME` runs one case.
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cases.h"

enum { PAGE = 4096, PIPE_BYTES = 65536 };

static char buffer[2 * PIPE_BYTES];
static int ends[2];

static int create(const char *path, const char *text) {
    int fd = open(path, O_RDWR | O_CREAT | O_TRUNC, 0644);
    CHECK(fd >= 0 && write(fd, text, strlen(text)) == (long)strlen(text));
    return fd;
}

static int holds(int fd, const char *text) {
    return pread(fd, buffer, sizeof buffer, 0) == (long)strlen(text) && memcmp(buffer, text, strlen(text)) == 0;
}

static int status_of_child(void) {
    int status;
    CHECK(wait(&status) > 0);
    return status;
}

static long free_blocks(const char *path) {
    struct statfs usage;
    CHECK(statfs(path, &usage) == 0);
    return usage.f_bfree;
}

static void do_nothing(int signal) { (void)signal; }

static void interrupt_soon(int flags) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = flags}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1000}, NULL);
}

CASE(the_disk_refuses_what_it_cannot_hold) {
    int fd = create("/a_name_of_twenty_seven_byte", "x");
    FAILS(open("a_name_of_twenty_eight_bytes", O_CREAT, 0644), ENAMETOOLONG);
    FAILS(mkdir("folder", 0755), EPERM);
    FAILS(mkfifo("fifo", 0644), EPERM);
    FAILS(symlink("cat", "dog"), EPERM);
    FAILS(link("cat", "dog"), EPERM);
    FAILS(open("folder/file", O_CREAT, 0644), ENOENT);
    FAILS(open("cat/file", O_CREAT, 0644), ENOTDIR);
    FAILS(rename("cat", "/tmp/cat"), EXDEV);
    FAILS(rmdir("/tmp"), EBUSY);
    FAILS(open("/dev/mine", O_CREAT, 0644), EACCES);
    FAILS(unlink("/dev/null"), EACCES);
    FAILS(pwrite(fd, "x", 1, 9 << 20), EFBIG);
    FAILS(ftruncate(fd, 9 << 20), EFBIG);
    CHECK(access("cat", X_OK) == 0 && holds(fd, "x"));
    FAILS(access("a_name_of_twenty_seven_byte", X_OK), EACCES);
}

CASE(a_full_disk_loses_nothing) {
    int first = create("first", ""), second = create("second", "kept");
    CHECK(ftruncate(first, 8 << 20) == 0);
    FAILS(ftruncate(second, 8 << 20), ENOSPC);
    CHECK(holds(second, "kept"));
    while (write(second, buffer, sizeof buffer) > 0) {}
    CHECK(errno == ENOSPC && free_blocks("/") <= 1);
}

CASE(a_file_on_the_disk_outlives_its_name_while_it_is_open) {
    close(create("other", ""));
    long before = free_blocks("/");
    int fd = create("doomed", "still here");
    CHECK(rename("other", "doomed") == 0 && unlink("doomed") == 0);
    int successor = create("other", "new");
    CHECK(holds(fd, "still here") && ftruncate(successor, 0) == 0 && free_blocks("/") == before - 1);
    close(fd);
    CHECK(free_blocks("/") == before);
}

CASE(a_listing_survives_the_removal_of_what_it_has_shown) {
    const char *folders[] = {"/", "/tmp"};
    for (int i = 0; i < 2; i++) {
        CHECK(chdir(folders[i]) == 0);
        for (int n = 0; n < 50; n++) sprintf(buffer, "#%d", n), close(create(buffer, ""));
        int fd = open(".", O_RDONLY), removed = 0;
        struct dirent64 *entry = (struct dirent64 *)buffer;
        for (long size; (size = getdents64(fd, entry, 64)) > 0;)
            for (struct dirent64 *at = entry; (char *)at < buffer + size; at = (void *)((char *)at + at->d_reclen))
                if (at->d_name[0] == '#') removed += unlink(at->d_name) == 0 ? 1 : 100;
        CHECK(removed == 50);
    }
}

CASE(a_shared_mapping_reaches_the_disk) {
    int fd = create("mapped", "hello");
    char *text = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    CHECK(close(fd) == 0);
    if (fork() == 0) text[0] = 'j', _exit(0);
    CHECK(status_of_child() == 0 && text[0] == 'j' && holds(open("mapped", O_RDONLY), "jello"));
    text[4] = 'y';
    CHECK(munmap(text, PAGE) == 0 && holds(open("mapped", O_RDONLY), "jelly"));
    FAILS(mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, open("mapped", O_RDONLY), 0), EACCES);
}

CASE(a_mapping_follows_its_file_when_that_is_emptied_and_grows_again) {
    int fd = shm_open("/shared", O_RDWR | O_CREAT, 0600);
    CHECK(ftruncate(fd, PAGE) == 0);
    char *text = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    text[0] = 'a';
    CHECK(ftruncate(fd, 0) == 0 && write(fd, "\0b", 2) == 2 && text[0] == 0 && text[1] == 'b');
    if (fork() == 0) _exit(text[PAGE]);
    CHECK(WTERMSIG(status_of_child()) == SIGBUS);
}

CASE(files_in_memory_have_only_so_much_room) {
    long room = free_blocks("/tmp");
    int fd = create("/tmp/large", "");
    while (write(fd, buffer, sizeof buffer) > 0) {}
    CHECK(errno == ENOSPC && lseek(fd, 0, SEEK_END) == room * PAGE);
    FAILS(write(create("/dev/shm/small", ""), "x", 1), ENOSPC);
    CHECK(unlink("/tmp/large") == 0 && free_blocks("/tmp") == 0 && close(fd) == 0 && free_blocks("/tmp") == room);
    fd = create("/tmp/holes", "");
    CHECK(pwrite(fd, "xy", 2, (1l << 40) - 1) == 1 && free_blocks("/tmp") == room - 1);
    FAILS(pwrite(fd, "x", 1, 1l << 40), EFBIG);
}

CASE(there_are_only_so_many_names_in_memory_however_deep) {
    int made = 0;
    CHECK(chdir("/tmp") == 0);
    while (mkdir("d", 0755) == 0 && chdir("d") == 0) made++;
    CHECK(errno == ENOSPC && made == 16384);
    CHECK(chdir("..") == 0 && rmdir("d") == 0 && symlink("loop", "loop") == 0);
    FAILS(open("loop", O_RDONLY), ELOOP);
    FAILS(open(memset(buffer, 'x', 256), O_RDONLY), ENAMETOOLONG);
    FAILS(open(memset(buffer, '/', 4096), O_RDONLY), ENAMETOOLONG);
}

CASE(a_pipe_holds_64_kib_and_does_not_split_a_small_write) {
    CHECK(pipe2(ends, O_NONBLOCK) == 0 && write(ends[1], buffer, sizeof buffer) == PIPE_BYTES);
    CHECK(read(ends[0], buffer, 100) == 100);
    FAILS(write(ends[1], buffer, 101), EAGAIN);
    CHECK(write(ends[1], buffer, PAGE + 1) == 100 && read(ends[0], buffer, sizeof buffer) == PIPE_BYTES);
    FAILS(read(ends[0], buffer, 1), EAGAIN);
}

CASE(writers_that_wait_for_room_do_not_mix_their_records) {
    enum { RECORD = 3001, EACH = 60, WRITERS = 3 };
    CHECK(pipe(ends) == 0);
    for (int writer = 0; writer < WRITERS; writer++) {
        if (fork() != 0) continue;
        memset(buffer, 'a' + writer, RECORD);
        struct iovec halves[] = {{buffer, 1000}, {buffer, RECORD - 1000}};
        for (int i = 0; i < EACH; i++) CHECK(writev(ends[1], halves, 2) == RECORD);
        _exit(0);
    }
    close(ends[1]);
    long total = 0;
    char owner = 0;
    for (long size; (size = read(ends[0], buffer, 700)) > 0; sched_yield())
        for (long i = 0; i < size; i++, total++) CHECK(buffer[i] == (owner = total % RECORD ? owner : buffer[i]));
    CHECK(total == RECORD * EACH * WRITERS);
}

CASE(a_signal_ends_a_wait_and_keeps_what_was_written) {
    CHECK(pipe(ends) == 0);
    interrupt_soon(0);
    FAILS(read(ends[0], buffer, 1), EINTR);
    interrupt_soon(SA_RESTART);
    FAILS(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, -1), EINTR);
    interrupt_soon(SA_RESTART);
    CHECK(write(ends[1], buffer, sizeof buffer) == PIPE_BYTES);
    if (fork() == 0) usleep(50000), _exit(read(ends[0], buffer, 1) != 1);
    interrupt_soon(SA_RESTART);
    CHECK(write(ends[1], "x", 1) == 1);
}

CASE(a_writer_with_no_reader_dies_of_sigpipe) {
    CHECK(pipe(ends) == 0);
    if (fork() == 0) close(ends[0]), _exit(write(ends[1], buffer, sizeof buffer) > 0);
    usleep(50000);
    close(ends[0]);
    CHECK(WTERMSIG(status_of_child()) == SIGPIPE);
}

CASE(poll_waits_for_the_first_of_several_or_for_its_time) {
    int other[2];
    CHECK(pipe(ends) == 0 && pipe(other) == 0);
    struct pollfd asked[] = {{other[0], POLLIN, 0}, {-1, POLLIN, 0}, {ends[0], POLLIN, 0}, {ends[0], POLLIN, 0}};
    if (fork() == 0) usleep(50000), _exit(write(ends[1], "x", 1) != 1);
    close(ends[1]);
    CHECK(poll(asked, 4, 10) == 0);
    CHECK(poll(asked, 4, -1) == 2 && asked[0].revents == 0 && (asked[3].revents & POLLIN));
    CHECK(status_of_child() == 0 && read(ends[0], buffer, 9) == 1);
    CHECK(poll(asked, 4, -1) == 2 && asked[2].revents == POLLHUP);
    struct timeval time = {0, 20000};
    CHECK(select(0, NULL, NULL, NULL, &time) == 0 && time.tv_usec == 0);
}

CASE(ppoll_lets_in_a_signal_that_was_blocked) {
    sigset_t alarm, none, after;
    sigemptyset(&none), sigemptyset(&alarm), sigaddset(&alarm, SIGALRM);
    signal(SIGALRM, do_nothing);
    sigprocmask(SIG_BLOCK, &alarm, NULL);
    raise(SIGALRM);
    FAILS(ppoll(NULL, 0, NULL, &none), EINTR);
    CHECK(sigprocmask(SIG_BLOCK, NULL, &after) == 0 && sigismember(&after, SIGALRM));
}

CASE(a_fifo_waits_for_its_other_end_again_and_again) {
    CHECK(mkfifo("/tmp/fifo", 0600) == 0);
    interrupt_soon(0);
    FAILS(open("/tmp/fifo", O_RDONLY), EINTR);
    FAILS(open("/tmp/fifo", O_WRONLY | O_NONBLOCK), ENXIO);
    for (int round = 0; round < 2; round++) {
        if (fork() == 0) usleep(round * 10000), _exit(write(open("/tmp/fifo", O_WRONLY), "hi", 2) != 2);
        usleep((1 - round) * 10000);
        int fd = open("/tmp/fifo", O_RDONLY);
        CHECK(read(fd, buffer, 9) == 2 && read(fd, buffer, 9) == 0 && close(fd) == 0 && status_of_child() == 0);
    }
    if (fork() == 0) _exit(open("/tmp/fifo", O_RDONLY)); // It is still waiting at the shutdown.
    usleep(1000);
}

CASE(a_lock_holds_until_its_owner_closes_the_file_or_dies) {
    int fd = create("locked", "");
    struct flock all = {.l_type = F_WRLCK}, middle = {.l_type = F_UNLCK, .l_start = 10, .l_len = 10};
    CHECK(fcntl(fd, F_SETLK, &all) == 0 && fcntl(fd, F_SETLK, &middle) == 0 && flock(fd, LOCK_EX) == 0);
    if (fork() == 0) {
        struct flock found = {.l_type = F_RDLCK, .l_start = 15};
        CHECK(fcntl(fd, F_GETLK, &found) == 0 && found.l_start == 20 && found.l_pid == getppid());
        FAILS(fcntl(fd, F_SETLK, &all), EAGAIN);
        FAILS(flock(open("locked", O_RDONLY), LOCK_SH | LOCK_NB), EAGAIN);
        middle.l_type = F_WRLCK;
        CHECK(fcntl(fd, F_SETLK, &middle) == 0 && fcntl(fd, F_SETLKW, &all) == 0 && holds(fd, "mine"));
        abort();
    }
    usleep(50000);
    CHECK(write(fd, "mine", 4) == 4 && close(dup(fd)) == 0);
    CHECK(WTERMSIG(status_of_child()) == SIGABRT && fcntl(fd, F_SETLK, &all) == 0);
    struct flock one = {.l_type = F_UNLCK, .l_len = 1};
    while (one.l_start += 2, fcntl(fd, F_SETLK, &one) == 0) {}
    CHECK(errno == ENOLCK && one.l_start == 2 * 4095);
}

static void *read_into(void *place) { return (void *)(long)(read(ends[0], place, 1) == 1 ? 0 : errno); }

CASE(a_waiting_read_survives_the_loss_of_its_descriptor_or_its_buffer) {
    char *page = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    pthread_t threads[2];
    void *error;
    CHECK(pipe(ends) == 0);
    pthread_create(&threads[0], NULL, read_into, page);
    usleep(10000);
    pthread_create(&threads[1], NULL, read_into, buffer);
    usleep(10000);
    CHECK(munmap(page, PAGE) == 0 && close(ends[0]) == 0 && write(ends[1], "x", 1) == 1);
    CHECK(pthread_join(threads[0], &error) == 0 && (long)error == EFAULT);
    CHECK(pthread_join(threads[1], &error) == 0 && error == NULL && buffer[0] == 'x');
}

CASE(exec_keeps_the_folder_and_the_descriptors_that_are_not_marked) {
    CHECK(open("/dev/null", O_RDONLY | O_CLOEXEC) == 3 && open("/dev/null", O_RDONLY) == 4);
    int self = open("/proc/self/exe", O_RDONLY), copy = create("/tmp/copy", "");
    for (long size; (size = read(self, buffer, sizeof buffer)) > 0;) CHECK(write(copy, buffer, size) == size);
    CHECK(close(copy) == 0 && chdir("/tmp") == 0);
    FAILS(execl("copy", "copy", NULL), EACCES);
    FAILS(execl("/tmp", "tmp", NULL), EACCES);
    FAILS(execl("/missing", "missing", NULL), ENOENT);
    close(create("/text", "hello"));
    FAILS(execl("/text", "text", NULL), ENOEXEC);
    CHECK(chmod("copy", 0755) == 0 && fcntl(3, F_GETFD) == FD_CLOEXEC);
    CHECK(execl("copy", "copy", "after", "exec", NULL) == 0);
}

CASE(the_books_programs_use_what_linux_opened) {
    int log = open("/tmp/log", O_RDWR | O_CREAT | O_APPEND, 0600);
    CHECK(write(log, "first\n", 6) == 6 && lseek(log, 0, SEEK_SET) == 0 && pipe(ends) == 0);
    if (fork() == 0) dup2(ends[0], 0), dup2(log, 1), close(ends[1]), execl("/cat", "cat", NULL);
    CHECK(write(ends[1], "second\n", 7) == 7 && close(ends[1]) == 0);
    CHECK(status_of_child() == 0 && holds(log, "first\nsecond\n"));
}

CASE(there_are_users_to_look_up) {
    FILE *users = fopen("/etc/passwd", "r");
    CHECK(users && strcmp(fgetpwent(users)->pw_name, "root") == 0 && fgetpwent(users)->pw_uid == 65534);
    FAILS(open("/etc/passwd", O_WRONLY), EROFS);
    FAILS(execl("/etc/passwd", "passwd", NULL), EACCES);
}

CASE(system_and_popen_use_our_shell) {
    FILE *counted = popen("echo a b c | wc -w; wc missing 2> errors", "r");
    CHECK(counted && fread(buffer, 1, 99, counted) == 2 && buffer[0] == '3' && WEXITSTATUS(pclose(counted)) == 1);
    CHECK(system("echo kept > file") == 0 && holds(open("/file", O_RDONLY), "kept\n"));
    CHECK(WEXITSTATUS(system("missing")) == 127);
}

CASE(devices) {
    int null = open("/dev/null", O_RDWR), zero = open("/dev/zero", O_RDWR), random = open("/dev/urandom", O_RDONLY);
    CHECK(read(null, buffer, 9) == 0 && write(null, buffer, 9) == 9);
    CHECK(read(random, buffer, 32) == 32 && memcmp(buffer, buffer + 16, 16) != 0);
    CHECK(read(zero, buffer, 32) == 32 && memcmp(buffer, buffer + 32, 32) == 0);
    CHECK(*(char *)mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, zero, 0) == 0);
    FAILS(mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, null, 0), ENODEV);
    FAILS(write(open("/dev/full", O_WRONLY), "x", 1), ENOSPC);
    int file = create("/tmp/out", "");
    CHECK(dup2(file, 2) == 2 && write(open("/dev/stderr", O_WRONLY), "x", 1) == 1 && holds(file, "x"));
    FILE *temporary = tmpfile();
    CHECK(temporary && fputs("kept", temporary) >= 0 && fflush(temporary) == 0 && holds(fileno(temporary), "kept"));
}

int main(int argc, char **argv) {
    CHECK(argc == 3 && strcmp(argv[1], "after") == 0);
    FAILS(fcntl(3, F_GETFD), EBADF);
    CHECK(fcntl(4, F_GETFD) == 0 && strcmp(getcwd(buffer, 99), "/tmp") == 0);
    CHECK(readlink("/proc/self/exe", buffer, 99) == 9 && memcmp(buffer, "/tmp/copy", 9) == 0);
}
