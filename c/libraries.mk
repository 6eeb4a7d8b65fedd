# Builds the foreign libraries. The main Makefile runs it from the root of the pack.

VERSION := $(shell sed -n "s/^version('\(.*\)')\.$$/\1/p" pack.pl)
runtime = $(shell "$(SWIPL)" --dump-runtime-variables | sed -n 's/^$(1)="\(.*\)";$$/\1/p')
HOME_DIR := $(call runtime,PLBASE)
ifeq ($(HOME_DIR),)
$(error SWI-Prolog is missing: `make setup` installs it on Debian and Ubuntu)
endif
LIBRARY_DIR := lib/$(call runtime,PLARCH)
EXTENSION := $(call runtime,PLSOEXT)

# Objects for one SWI-Prolog crash another. The label says what all that is built was built for,
# and prolog/nonterm/analysis/foreign.pl loads nothing that has another.
LABEL = $(LIBRARY_DIR)/nonterm.label
BUILT_FOR := built_for($(call runtime,PLVERSION), '$(VERSION)').
ifneq ($(shell cat $(LABEL) 2>/dev/null),$(BUILT_FOR))
STALE = stale
endif

ifeq ($(origin CC),default)
CC := $(or $(SWIPL_CC),cc)
endif
ifeq ($(shell uname -s),Darwin)
HOST_SYMBOLS = -undefined dynamic_lookup
endif

# Homebrew's compiler looks in none of its own prefixes.
PPL_PREFIXES ?= $(HOMEBREW_PREFIX) /opt/homebrew /usr/local /home/linuxbrew/.linuxbrew
PPL_PREFIX := $(patsubst %/include/ppl_c.h,%,\
  $(firstword $(wildcard $(PPL_PREFIXES:%=%/include/ppl_c.h))))
ifneq ($(PPL_PREFIX),)
PPL_HEADERS = -isystem $(PPL_PREFIX)/include
PPL_PATH = -L$(PPL_PREFIX)/lib -Wl,-rpath,$(PPL_PREFIX)/lib
endif
PPL_LIBRARIES = $(PPL_PATH) -lppl_c -lppl -lgmp

# The user's CFLAGS come last: they can change the optimisation, but do not lose it by omission.
# The variables SWIPL_* are the pack system's.
LANGUAGE = -std=c11 -Wall -Wextra -Wconversion -Ic -isystem "$(HOME_DIR)/include" $(PPL_HEADERS) \
  $(CPPFLAGS)
COMPILE = $(CC) $(LANGUAGE) -O2 -g -fPIC -pthread $(CFLAGS)
LINK = $(CC) $(or $(SWIPL_MODULE_LDFLAGS),-shared) $(HOST_SYMBOLS) -pthread $(CFLAGS) $(LDFLAGS)

# NONTERM_PPL=no builds without polyhedra; yes fails if PPL is missing.
ifeq ($(NONTERM_PPL),)
NONTERM_PPL := $(shell mkdir -p build && echo 'int main(void) { return ppl_initialize(); }' | \
  $(CC) $(PPL_HEADERS) $(CPPFLAGS) -include ppl_c.h -x c - $(LDFLAGS) $(PPL_LIBRARIES) \
  -o build/probe 2>/dev/null && echo yes || echo no)
endif

SOURCES := $(wildcard c/*.c c/*/*.c c/*/*/*.c)
POLYHEDRA_OBJECTS := $(patsubst c/%.c,build/c/%.o,$(filter c/polyhedra/%,$(SOURCES)))
CORE_OBJECTS := $(patsubst c/%.c,build/c/%.o,$(filter-out c/polyhedra/%,$(SOURCES)))
CORE = $(LIBRARY_DIR)/nonterm_core.$(EXTENSION)
POLYHEDRA = $(LIBRARY_DIR)/nonterm_polyhedra.$(EXTENSION)

.PHONY: libraries lint stale
.DELETE_ON_ERROR:

ifeq ($(NONTERM_PPL),yes)
libraries: $(CORE) $(if $(POLYHEDRA_OBJECTS),$(POLYHEDRA))
	@:
else
libraries: $(CORE)
	@rm -f $(POLYHEDRA)
	@echo "Built without libppl-dev: only structural termination proofs are found."
endif

# Hidden names cannot clash with the host's, and are called directly.
$(CORE_OBJECTS): VISIBILITY = -fvisibility=hidden

$(LABEL): $(STALE)
	@rm -rf lib build/c build/lint
	@mkdir -p $(@D)
	@echo "$(BUILT_FOR)" > $@

build/c/%.o: c/%.c $(LABEL)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(VISIBILITY) -MMD -MP -c $< -o $@

$(CORE): $(CORE_OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(LINK) $^ -o $@ $(SWIPL_MODULE_LIB) -lm

$(POLYHEDRA): $(POLYHEDRA_OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(LINK) $^ -o $@ $(SWIPL_MODULE_LIB) $(PPL_LIBRARIES) -lm

lint: $(SOURCES:c/%.c=build/lint/%.o)
	@:

build/lint/%.o: c/%.c .clang-tidy $(LABEL)
	@mkdir -p $(@D)
	@echo "LINT $<"
	@$(COMPILE) -Werror -MMD -MP -c $< -o $@
	@clang-tidy --quiet $< -- $(LANGUAGE) 2>$@.log || { cat $@.log; exit 1; }

-include $(wildcard $(SOURCES:c/%.c=build/c/%.d) $(SOURCES:c/%.c=build/lint/%.d))
