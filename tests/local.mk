check_PROGRAMS = tests/unit/run
tests_unit_run_SOURCES = \
  tests/unit/all_splits.c tests/unit/all_splits.h \
  tests/unit/base.c \
  tests/unit/first_tree.c tests/unit/first_tree.h \
  tests/unit/input.c \
  tests/unit/main.c \
  tests/unit/memory_binarize.c \
  tests/unit/memory_cnf.c \
  tests/unit/memory_formats.c \
  tests/unit/memory_grammar.c \
  tests/unit/memory_parse.c \
  tests/unit/memory_translate.c \
  tests/unit/memory_trial.c tests/unit/memory_trial.h \
  tests/unit/pipeline.c \
  tests/unit/rule_store.c \
  tests/unit/translation.c \
  tests/unit/unit.h
tests_unit_run_CPPFLAGS = $(AM_CPPFLAGS) $(CMOCKA_CFLAGS)
tests_unit_run_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc \
  -Wl,--wrap=arena_alloc_slow,--wrap=arena_zeroed,--wrap=arena_copy \
  -Wl,--wrap=arena_keep,--wrap=arena_join,--wrap=arena_reset
tests_unit_run_LDADD = libcore.a $(DEFLATE_LIBS) $(CMOCKA_LIBS)

# SPECS may name some of them.
check-local: $(check_PROGRAMS)
	@LUA='$(LUA)' MAKE='$(MAKE)' $(SHELL) $(srcdir)/tests/run.sh '$(abs_srcdir)' '$(abs_builddir)' $(SPECS)
installcheck-local:
	$(SHELL) $(srcdir)/tests/installed.sh '$(DESTDIR)$(bindir)/furca' '$(DESTDIR)$(pkgdatadir)'
clean-local:
	rm -rf tests/logs bench fuzz coverage

EXTRA_PROGRAMS = tests/fuzz/fuzz
tests_fuzz_fuzz_SOURCES = tests/fuzz/fuzz.c src/bind/module.c
tests_fuzz_fuzz_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_fuzz_LDADD = $(FURCA_LIBS) $(LUA_LIBS)

FUZZ_SECONDS = 300
.PHONY: bench coverage fuzz
bench: furca$(EXEEXT)
	$(srcdir)/bootstrap packages bench
	LUA='$(LUA)' ./furca $(srcdir)/tests/bench/bench.lua $(abs_srcdir) $(abs_builddir) $(PARTS)
coverage:
	$(srcdir)/bootstrap packages check
	$(SHELL) $(srcdir)/tests/coverage/run.sh $(abs_srcdir) $(abs_builddir)
fuzz: furca$(EXEEXT)
	$(SHELL) $(srcdir)/tests/fuzz/run.sh $(abs_srcdir) $(abs_builddir) $(FUZZ_SECONDS)

EXTRA_DIST += tests/installed.sh tests/run.sh tests/leaks.supp \
  tests/enumeration.lua \
  tests/free_form.lua \
  tests/phrase_trees.lua \
  tests/string_weights.lua \
  tests/algebras.lua tests/graphs.lua \
  tests/brute.lua tests/large.lua tests/rules.lua tests/runner.lua tests/support.lua tests/trees.lua \
  tests/bench tests/browser tests/coverage tests/fuzz/kept tests/fuzz/run.sh tests/fuzz/seed.lua tests/fuzz/trial.lua \
  tests/jupyter tests/real tests/release tests/repl tests/spec
