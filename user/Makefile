# Builds the C library and the programs. docs/library.md is the manual; build.sh does the work.
#
#   make                   bring bin/ and lines/ up to date; needs a compiler only if a source has changed
#   make app SRC=file.c    build a file from anywhere and print the ELF's path (CFLAGS=... adds flags)
#   make debug APP=name    build one of the programs with debug information and print the ELF's path
#   make verify            prove that bin/ is what the sources give
#   make clean             remove target/
#
# RISCV_CC=... names the compiler, and WERROR= lets a newer one warn about our code without stopping.

# The project's own programs, in which a warning is an error. Any other file only gets the warnings.
export OURS := \
	adder adder_atomic adder_mutex_blocking adder_mutex_spin adder_peterson_spin adder_peterson_yield \
	adder_simple_spin adder_simple_yield barrier_condvar barrier_fail cat cmdline_args condsync_condvar \
	condsync_sem count_lines early_exit early_exit2 echo eisenberg exit fantastic_text filetest_simple forktest \
	forktest2 forktest_simple forktree free hello_world huge_write infloop initproc kill ls matrix mpsc_sem \
	peterson phil_din_mutex pipe_large_test pipetest poweroff priv_csr priv_inst ps rm run_pipe_test sleep \
	sleep_simple stack_overflow stackful_coroutine stackless_coroutine store_fault sync_sem threads threads_arg \
	until_timeout user_shell usertests usertests_simple wc yield
export WERROR ?= -Werror

# Only from the command line: a CFLAGS in the environment is meant for the host's compiler. With -pipe the
# assembler would read lib/probes.s in place of the program.
export APP_FLAGS := $(if $(findstring command line,$(origin CFLAGS)),$(filter-out -pipe,$(CFLAGS)))

# `make -C` leaves PWD alone, so this is the folder that a relative SRC starts from.
export CALLER := $(PWD)

MAKEFLAGS += --no-print-directory --no-builtin-rules

.PHONY: all app debug verify clean
all app debug verify:
	@sh build.sh $@

clean:
	@rm -rf target
