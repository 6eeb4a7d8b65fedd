# The targets are described in docs/testing.md.

SWIPL ?= swipl
CORPUS ?= ../shared/corpus
# pack_install runs `make check`. It needs to know that this build works, and soon.
ifdef SWIPL_PACK_VERSION
TESTS ?= test/test_core.pl test/test_paper.pl test/test_polyhedra.pl test/test_verdict.pl
endif
TESTS ?= $(wildcard test/test_*.pl)
# Between them these reach all of the C, which is what the sanitizers watch.
C_TESTS = $(wildcard $(patsubst %,test/test_%.pl,bounded command core derivation filters \
  interrupts levels paper polyhedra summaries* termination unfolding verdict))
PROGRAMS ?= 5000
SEED ?= 1
PATIENCE ?= 1
export SWIPL

VERSION := $(shell sed -n "s/^version('\(.*\)')\.$$/\1/p" pack.pl)
RELEASE = nonterm-$(VERSION)
CONTENTS = $(wildcard LICENSE Makefile README.md pack.pl app bench bin c docs examples prolog \
                      test tools)
C_FILES = $(wildcard c/*.[ch] c/*/*.[ch] c/*/*/*.[ch])
PROLOG = "$(SWIPL)" -f none --no-packs --on-error=status
# A make of its own, so that it sees the SWI-Prolog and PPL that `setup` has just installed.
BUILD = $(MAKE) --no-print-directory -f c/libraries.mk
AFTER_SETUP = $(filter setup setup-lint,$(MAKECMDGOALS))
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

.PHONY: all setup setup-lint demo check install clean distclean dist check-install \
        lint lint-c lint-prolog format sanitize soundness conformance bench

# Unpacking an archive can lose the command's permissions.
all: $(AFTER_SETUP)
	@$(BUILD)
	@$(MAKE) --no-print-directory -f tools/state.mk
	@for command in $(wildcard bin/*); do test -x $$command || chmod +x $$command; done

setup:
	@sh tools/setup.sh

setup-lint: setup
	@sh tools/setup.sh lint

demo: all
	bin/nonterm examples/demo.pl

check: all
	@$(PROLOG) test/run.pl -- $(TESTS)

# A pack is used where it was built.
install: all

clean:
	rm -rf build

distclean: clean
	rm -rf lib nonterm-*.tgz

dist:
	rm -rf build/$(RELEASE)
	mkdir -p build/$(RELEASE)
	cp -pR $(CONTENTS) build/$(RELEASE)
	tar -czf $(RELEASE).tgz -C build $(RELEASE)

check-install: all dist
	@$(PROLOG) test/run.pl -- test/install/test_install.pl

lint: lint-c lint-prolog

lint-c: $(AFTER_SETUP)
	@clang-format --dry-run --Werror $(C_FILES)
	@$(BUILD) lint

lint-prolog: all
	@$(PROLOG) -q tools/lint.pl

format:
	clang-format -i $(C_FILES)

# A copy of the pack, so that the commands which tests start load the sanitized libraries too.
# The sanitizer must find libstdc++ at start-up to follow the exceptions of PPL.
sanitize: $(AFTER_SETUP)
	@mkdir -p build/sanitize
	@cd build/sanitize && rm -rf $(CONTENTS)
	@cp -pR $(CONTENTS) build/sanitize
	$(BUILD) -C build/sanitize CFLAGS="-O1 $(SANITIZERS)"
	cd build/sanitize && ASAN_OPTIONS=detect_leaks=0:use_sigaltstack=0:allocator_may_return_null=1 \
	  LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) libstdc++.so.6" \
	  $(MAKE) --no-print-directory check \
	  TESTS="$(if $(filter file,$(origin TESTS)),$(C_TESTS),$(TESTS))"

soundness: all
	@$(PROLOG) test/soundness/run.pl -- --seed=$(SEED) --programs=$(PROGRAMS) $(KINDS)

conformance: all
	@$(PROLOG) test/conformance/run.pl -- --corpus="$(CORPUS)" --projects="$(PROJECTS)" \
	  --patience=$(PATIENCE) $(PARTS)

# A process each, so that one benchmark's memory does not weigh on the next.
bench: all
	@for file in $(or $(BENCHMARKS),$(wildcard bench/*.pl)); do \
	  PROJECTS="$(PROJECTS)" $(PROLOG) tools/bench.pl -- "$(CORPUS)" $$file || exit; done
