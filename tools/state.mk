# Builds the saved state that bin/nonterm starts from, and the library's quick-load files. The main
# Makefile runs it from the root of the pack. Without them both work from source, and start slowly.

BUILDER := $(shell command -v "$(SWIPL)")
ROOT := $(shell pwd -P)
STAMP = lib/nonterm.stamp
INPUTS := pack.pl tools/quick_load.pl $(shell find prolog/nonterm -name '*.pl') $(wildcard lib/*/*.so)
MOVED := $(shell printf '%s\n' "$(ROOT)" "$(BUILDER)" | cmp -s - $(STAMP) && \
  [ ! "$(BUILDER)" -nt $(STAMP) ] && [ ! "$(BUILDER)" -ot $(STAMP) ] || echo moved)

.PHONY: state moved

state: lib/nonterm.state
	@:

lib/nonterm.state: $(INPUTS) $(MOVED)
	@echo "PL $@"
	@mkdir -p lib && rm -f $(STAMP) lib/*/*.sources
	@"$(BUILDER)" -f none --no-packs --on-error=status tools/quick_load.pl || \
	  { rm -f lib/*/*.sources; echo "No quick-load files were built."; }
	@"$(BUILDER)" -f none --no-packs --on-error=status -g save_state -t halt \
	  prolog/nonterm/command/state.pl -- $@.new && mv $@.new $@ && \
	  printf '%s\n' "$(ROOT)" "$(BUILDER)" > $(STAMP) && touch -r "$(BUILDER)" $(STAMP) || \
	  echo "No saved state was built: bin/nonterm will start from source."
