# Builds the foreign libraries. The main Makefile runs it from the root of the pack.

runtime = $(shell "$(SWIPL)" --dump-runtime-variables | sed -n 's/^$(1)="\(.*\)";$$/\1/p')
HOME_DIR := $(call runtime,PLBASE)
ifeq ($(HOME_DIR),)
$(error SWI-Prolog is missing: `make setup` installs it on Debian and Ubuntu)
endif
LIBRARY_DIR := lib/$(call runtime,PLARCH)
EXTENSION := $(call runtime,PLSOEXT)

ifeq ($(origin CC),default)
CC := $(or $(SWIPL_CC),cc)
endif
ifeq ($(shell uname -s),Darwin)
SHARED = -bundle -undefined dynamic_lookup
else
SHARED = -shared
endif

# The user's CFLAGS come last: they can change the optimisation, but do not lose it by omission.
LANGUAGE = -std=c11 -Wall -Wextra -Wconversion -Ic -isystem "$(HOME_DIR)/include" $(CPPFLAGS)
COMPILE = $(CC) $(LANGUAGE) -O2 -g -fPIC -pthread $(CFLAGS)
LINK = $(CC) $(SHARED) -pthread $(CFLAGS) $(LDFLAGS)
PPL_LIBRARIES = -lppl_c -lppl -lgmp

# NONTERM_PPL=no builds without termination inference; yes fails if PPL is missing.
ifeq ($(NONTERM_PPL),)
NONTERM_PPL := $(shell mkdir -p build && echo 'int main(void) { return ppl_initialize(); }' | \
  $(CC) $(CPPFLAGS) -include ppl_c.h -x c - $(LDFLAGS) $(PPL_LIBRARIES) -o build/probe \
  2>/dev/null && echo yes || echo no)
endif

SOURCES := $(wildcard c/*.c c/*/*.c c/*/*/*.c)
POLYHEDRA_OBJECTS := $(patsubst c/%.c,build/c/%.o,$(filter c/polyhedra/%,$(SOURCES)))
CORE_OBJECTS := $(patsubst c/%.c,build/c/%.o,$(filter-out c/polyhedra/%,$(SOURCES)))
CORE = $(LIBRARY_DIR)/nonterm_core.$(EXTENSION)
POLYHEDRA = $(LIBRARY_DIR)/nonterm_polyhedra.$(EXTENSION)

.PHONY: libraries lint
.DELETE_ON_ERROR:

ifeq ($(NONTERM_PPL),yes)
libraries: $(CORE) $(if $(POLYHEDRA_OBJECTS),$(POLYHEDRA))
	@:
else
libraries: $(CORE)
	@rm -f $(POLYHEDRA)
	@echo "Built without libppl-dev: nonterm finds loops but does not prove termination."
endif

# Hidden names cannot clash with the host's, and are called directly.
$(CORE_OBJECTS): VISIBILITY = -fvisibility=hidden

build/c/%.o: c/%.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(VISIBILITY) -MMD -MP -c $< -o $@

$(CORE): $(CORE_OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(LINK) $^ -o $@ -lm

$(POLYHEDRA): $(POLYHEDRA_OBJECTS)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(LINK) $^ -o $@ $(PPL_LIBRARIES) -lm

lint: $(SOURCES:c/%.c=build/lint/%.o)
	@:

build/lint/%.o: c/%.c .clang-tidy
	@mkdir -p $(@D)
	@echo "LINT $<"
	@$(COMPILE) -Werror -MMD -MP -c $< -o $@
	@clang-tidy --quiet $< -- $(LANGUAGE) 2>$@.log || { cat $@.log; exit 1; }

-include $(wildcard $(SOURCES:c/%.c=build/c/%.d) $(SOURCES:c/%.c=build/lint/%.d))
