libbind_a_SOURCES += \
  src/bind/alignment.c \
  src/bind/automata.c \
  src/bind/binarizer.c \
  src/bind/binarizing.h \
  src/bind/bind.c src/bind/bind.h \
  src/bind/brule.c \
  src/bind/chart.c \
  src/bind/cnf.c \
  src/bind/decoder.c \
  src/bind/forest.c \
  src/bind/grammar.c \
  src/bind/linear_steps.c \
  src/bind/lines.c \
  src/bind/listing.c \
  src/bind/lm.c \
  src/bind/markovize.c \
  src/bind/modules.h \
  src/bind/notation.c \
  src/bind/objects.h \
  src/bind/output.c \
  src/bind/parse_runs.c \
  src/bind/parser.c src/bind/parser.h \
  src/bind/parseval.c \
  src/bind/parts.c \
  src/bind/picture.c \
  src/bind/pipeline.c \
  src/bind/places.c src/bind/places.h \
  src/bind/plan.c \
  src/bind/progress.c \
  src/bind/progress_bar.c src/bind/progress_bar.h \
  src/bind/reader.c \
  src/bind/recast.c \
  src/bind/report.c src/bind/report.h \
  src/bind/rtg.c \
  src/bind/rule.c \
  src/bind/rule_store.c \
  src/bind/rule_table.c \
  src/bind/sampler.c \
  src/bind/scanner.c \
  src/bind/setup.c \
  src/bind/stepper.c \
  src/bind/system.c \
  src/bind/term.c \
  src/bind/text.c \
  src/bind/translation.h \
  src/bind/treebank.c \
  src/bind/tuning.c \
  src/bind/tuple.c \
  src/bind/vargrammar.c \
  src/bind/verify.c

# A cross build cannot run the precompiler, so its furca compiles the Lua at each start.
if NATIVE
noinst_PROGRAMS = precompile
precompile_SOURCES = src/bind/precompile.c
precompile_LDADD = $(LUA_LIBS)
PRECOMPILE = ./precompile$(EXEEXT)
endif

nodist_libbind_a_SOURCES = embedded.c
CLEANFILES += embedded.c
EXTRA_DIST += src/bind/embed.sh
embedded.c: $(LUA_MODULES) $(EXAMPLES) $(WEB_FILES) $(PYTHON_FILES) \
  src/bind/embed.sh $(PRECOMPILE) Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/src/bind/embed.sh '$(PRECOMPILE)' $(srcdir) \
	  $(LUA_MODULES) $(EXAMPLES) $(WEB_FILES) $(PYTHON_FILES) >$@.new
	@mv $@.new $@

# `require "furca"` in the stock interpreter.
luaexecdir = $(libdir)/lua/5.4
luaexec_PROGRAMS = furca.so
furca_so_SOURCES = src/bind/module.c
furca_so_LDFLAGS = $(MODULE_LDFLAGS)
furca_so_LDADD = $(FURCA_LIBS)
