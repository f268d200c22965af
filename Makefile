# The front door: `make help` lists the targets. Maven builds the Java, and user/Makefile the C.

PREFIX ?= /usr/local
MVN ?= mvn
DEBUG_PORT ?= 5005

MAKEFLAGS += --no-print-directory --no-builtin-rules
.DEFAULT_GOAL := build
.DELETE_ON_ERROR:
.NOTPARALLEL:
.PHONY: build run view screenshot debug gdb app test grade lint format bench install uninstall tools clean help disk

# `make -C FOLDER app` must print the path alone, but make 4.3 names the folder before it starts any command, whatever
# MAKEFLAGS says. It does not when it is collecting the output of parallel jobs, of which a sub-make's is no part.
ifeq ($(MAKECMDGOALS) $(MAKE_VERSION),app 4.3)
MAKEFLAGS += -j2 --output-sync=target
else
# Folders are listed too, since removing a file changes only its folder. The hashes stand for the C programs.
SOURCES := $(shell find pom.xml */pom.xml */src/main user/bin.sha256 ! -name '.*' ! -name '*[ :\#]*' 2>/dev/null)
endif

# A shell leaves the tilde of DISK=~/my.img alone.
home = $(if $(filter ~/%,$(firstword $1)),$(HOME)$(subst <~,,<$1),$1)
IMAGE = $(call home,$(DISK))
BIN = $(DESTDIR)$(call home,$(PREFIX))/bin
LIB = $(DESTDIR)$(call home,$(PREFIX))/lib/dakota
COMPLETIONS = $(DESTDIR)$(call home,$(PREFIX))/share/bash-completion/completions

TELNET_FLAGS = $(if $(TELNET),$(if $(filter off,$(TELNET)),,--telnet $(TELNET)),--telnet 2323 --any-port)
RUN_FLAGS = $(TELNET_FLAGS) $(if $(DISK),--disk "$(IMAGE)") $(FLAGS)

build: ## Build target/dakota and target/dakota.jar, if anything has changed
	@$(MAKE) -s -C user >&2
	@$(MAKE) -s target/dakota.jsa

target/dakota.jar: $(SOURCES)
	@echo "Building $@ ..." >&2
	@rm -f $@
	@$(MVN) -B -q -Dmaven.test.skip -pl tools -am package </dev/null >&2

target/dakota.jsa: target/dakota.jar
	@sh tools/src/main/scripts/archive-classes target

run: build disk ## Boot to the shell: [DISK=my.img] [TELNET=PORT|off] [FLAGS=...]
	@target/dakota run $(RUN_FLAGS)

debug: build disk ## The same, after waiting for a Java debugger: [DEBUG_PORT=5005]
	@DAKOTA_OPTS="$$DAKOTA_OPTS -agentlib:jdwp=transport=dt_socket,server=y,address=127.0.0.1:$(DEBUG_PORT)" \
		target/dakota run $(RUN_FLAGS)

view: build ## Watch a run in the browser: [APP=threads or SRC=file.c] [ARGS=...] [FLAGS=...]
	@target/dakota view $(FLAGS) $(if $(SRC),"$(call home,$(SRC))",$(APP)) $(ARGS)

screenshot: build ## Remake docs/view.png, with Node.js and Chromium
	@[ -d tests/browser/node_modules ] || npm ci --silent --prefix tests/browser
	@node tests/browser/screenshot.js docs/view.png

# With no compiler to make debug information, the checked-in program still has its symbols.
gdb: APP ?= $(if $(SRC),,threads)
gdb: build ## Debug a program with gdb: APP=threads or SRC=file.c [ARGS=...] [FLAGS=...]
	@elf=$$($(MAKE) -s -C user $(if $(SRC),app CALLER="$(PWD)",debug APP=$(APP))) || { elf="user/bin/$(APP)"; [ -f "$$elf" ] || exit 1; \
		echo "make gdb: going on with $$elf, which has symbols but no source lines" >&2; }; \
		exec sh tools/src/main/scripts/with-gdb.sh "$$elf" target/dakota exec --gdb 0 $(FLAGS) "$$elf" $(ARGS)

disk: build
	@[ -z "$(IMAGE)" ] || [ -e "$(IMAGE)" ] || target/dakota fs create --programs "$(IMAGE)" >&2

app: ## Build a C file from anywhere and print the ELF's path: SRC=file.c
	@$(MAKE) -s -C user app CALLER="$(PWD)"

test: build ## Run every test, or some: [TEST=ClassName]
	@$(MVN) -B -DendToEnd.phase=test $(if $(TEST),'-Dtest=$(TEST)') test

grade: build target/grade ## Grade a lab: LAB=syscall [JSON=file]
	@java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp target/grade:target/dakota.jar \
		dakotaraptor.grade.Grade "$(LAB)" "$(call home,$(JSON))"

target/grade: $(wildcard tests/src/test/java/dakotaraptor/grade/*.java)
	@rm -rf $@
	@javac -nowarn -cp target/dakota.jar -d $@ $^

lint: ## Check the format, the style rules and the types
	@rm -rf */target/classes
	@$(MVN) -B -Dorg.slf4j.simpleLogger.defaultLogLevel=warn -Ptypecheck spotless:check checkstyle:check compile

format: ## Format the Java sources
	@$(MVN) -B -q spotless:apply

bench: build ## Measure beside QEMU: [SECTIONS="launch cpu ..."] [BOOK=folder]
	@javac -d target/bench tests/src/test/java/dakotaraptor/bench/*.java
	@java -cp target/bench dakotaraptor.bench.Bench $(SECTIONS)

install: build ## Install the dakota command: [PREFIX=/usr/local]
	@mkdir -p "$(BIN)" "$(LIB)" "$(COMPLETIONS)"
	@rm -f "$(LIB)/dakota" "$(LIB)/dakota.jar"
	@cp target/dakota target/dakota.flags target/dakota.jar "$(LIB)"
	@ln -sf ../lib/dakota/dakota "$(BIN)/dakota"
	@target/dakota completion >"$(COMPLETIONS)/dakota"
	@sh tools/src/main/scripts/archive-classes "$(LIB)"
	@echo "Installed $(BIN)/dakota"

uninstall: ## Remove it again: [PREFIX=/usr/local]
	@rm -f "$(BIN)/dakota" "$(COMPLETIONS)/dakota" "$(LIB)/dakota" "$(LIB)"/dakota.*
	@[ ! -d "$(LIB)" ] || rmdir "$(LIB)"

tools: ## Install a RISC-V C compiler, which only changing a C program needs
	@sh .ci/install-tools compiler

clean: ## Remove everything that was built
	@rm -rf target */target

help: ## Show this list
	@sed -n 's/^\([a-z]*\):.*## /\1:/p' Makefile | while IFS=: read -r name text; do \
		printf '  make %-10s %s\n' "$$name" "$$text"; done
