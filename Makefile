SWIPL ?= swipl
swipl_variable = $(shell $(SWIPL) --dump-runtime-variables 2>/dev/null | sed -n 's/^$(1)="\(.*\)";$$/\1/p')
ARCH := $(call swipl_variable,PLARCH)
INCLUDE := $(call swipl_variable,PLBASE)/include

CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wconversion
LIBDIR = lib/$(ARCH)

POLYHEDRA_SOURCES := $(wildcard c/polyhedra/*.c)
CORE_SOURCES := $(filter-out $(POLYHEDRA_SOURCES),$(wildcard c/*.c c/*/*.c))

all: $(if $(CORE_SOURCES),$(LIBDIR)/nonterm_core.so) $(if $(POLYHEDRA_SOURCES),$(LIBDIR)/nonterm_polyhedra.so)

build/%.o: c/%.c
	@mkdir -p $(@D)
	$(CC) -std=c11 -fPIC $(CFLAGS) $(WARNINGS) -Ic -isystem $(INCLUDE) -MMD -MP -c $< -o $@

$(LIBDIR)/nonterm_core.so: $(CORE_SOURCES:c/%.c=build/%.o)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $^ -o $@

$(LIBDIR)/nonterm_polyhedra.so: $(POLYHEDRA_SOURCES:c/%.c=build/%.o)
	@mkdir -p $(@D)
	$(CC) -shared $(CFLAGS) $^ -o $@ -lppl_c -lppl -lgmp -lpthread

-include $(wildcard build/*.d build/*/*.d)
