WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla
AM_CPPFLAGS = -include config.h -I$(srcdir)/src $(LUA_CFLAGS) $(ZLIB_CFLAGS) $(XXHASH_CFLAGS) \
  $(GRAPHVIZ_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS)
ARFLAGS = cr

# The core knows nothing of Lua. The program and the Lua module both link it with the bindings.
noinst_LIBRARIES = libcore.a libbind.a
FURCA_LIBS = libbind.a libcore.a $(ZLIB_LIBS) $(GRAPHVIZ_LIBS)

# The files that define formats, in the order in which those are tried on an input: the most
# distinctive first.
FORMAT_FILES = \
  src/format/furca.c \
  src/format/alto.c \
  src/format/rparse.c \
  src/format/rparse_binary.c \
  src/format/discodop.c \
  src/format/lexicon.c \
  src/format/moses.c \
  src/format/hiero.c \
  src/format/travatar_read.c \
  src/format/cdec_tree.c \
  src/format/tiburon_xrs_read.c \
  src/format/tiburon_grammar.c \
  src/format/xrs.c \
  src/format/nltk.c
formats.inc: $(FORMAT_FILES) Makefile
	$(AM_V_GEN)(cd $(srcdir) && sed -n 's/^const Format FORMAT_\([A-Z0-9_]*\) =.*/FORMAT(\1)/p' $(FORMAT_FILES)) >$@.new
	@mv $@.new $@
src/format/format.$(OBJEXT): formats.inc

libcore_a_SOURCES = \
  src/base/arena.c src/base/arena.h \
  src/base/buffer.c src/base/buffer.h \
  src/base/diag.c src/base/diag.h \
  src/base/digest.c src/base/digest.h \
  src/base/heap.h \
  src/base/input.c src/base/input.h \
  src/base/limits.c src/base/limits.h \
  src/base/natural.c src/base/natural.h \
  src/base/notices.c src/base/notices.h \
  src/base/number.c src/base/number.h \
  src/base/output.c src/base/output.h \
  src/base/pairs.c src/base/pairs.h \
  src/base/table.c src/base/table.h \
  src/base/text.c src/base/text.h \
  src/base/threads.c src/base/threads.h \
  src/base/utf8.c src/base/utf8.h \
  src/base/varset.h \
  src/base/vector.h \
  src/grammar/features.c src/grammar/features.h \
  src/grammar/homomorphism.c src/grammar/homomorphism.h \
  src/grammar/irtg.c src/grammar/irtg.h \
  src/grammar/rename.c src/grammar/rename.h \
  src/grammar/rtg.c src/grammar/rtg.h \
  src/grammar/rtg_best.c src/grammar/rtg_best.h \
  src/grammar/rtg_combine.c src/grammar/rtg_combine.h \
  src/grammar/rtg_components.c src/grammar/rtg_components.h \
  src/grammar/rtg_count.c src/grammar/rtg_count.h \
  src/grammar/rtg_inside.c src/grammar/rtg_inside.h \
  src/grammar/rule.c src/grammar/rule.h \
  src/grammar/term.c src/grammar/term.h \
  src/grammar/term_text.c src/grammar/term_text.h \
  src/algebra/algebra.c src/algebra/algebra.h \
  src/algebra/concat.c src/algebra/concat.h \
  src/algebra/links.c src/algebra/links.h \
  src/algebra/tree.c src/algebra/tree.h \
  src/algebra/tuple.c src/algebra/tuple.h \
  src/algebra/tuple_term.c \
  src/binarize/boxes.c src/binarize/boxes.h \
  src/binarize/brule.c src/binarize/brule.h \
  src/binarize/cheapest.c src/binarize/cheapest.h \
  src/binarize/classes.c src/binarize/classes.h \
  src/binarize/compare.c src/binarize/compare.h \
  src/binarize/conflict.c src/binarize/conflict.h \
  src/binarize/constructions.h \
  src/binarize/fanout_two.c src/binarize/fanout_two.h \
  src/binarize/inline.c src/binarize/inline.h \
  src/binarize/intersect.c \
  src/binarize/machine.c src/binarize/machine.h \
  src/binarize/methods.c src/binarize/methods.h \
  src/binarize/partial.c \
  src/binarize/plan.c src/binarize/plan.h \
  src/binarize/recast.c src/binarize/recast.h \
  src/binarize/restrict.c \
  src/binarize/search.c src/binarize/search.h \
  src/binarize/setup.h \
  src/binarize/shape_store.c src/binarize/shape_store.h \
  src/binarize/shapes.c src/binarize/shapes.h \
  src/binarize/shift_reduce.c src/binarize/shift_reduce.h \
  src/binarize/spine.c src/binarize/spine.h \
  src/binarize/spine_term.c \
  src/binarize/variable_trees_of.c \
  src/binarize/vartree.c src/binarize/vartree.h \
  src/binarize/verify.c src/binarize/verify.h \
  src/binarize/virtual.c src/binarize/virtual.h \
  src/parse/alignment.c src/parse/alignment.h \
  src/parse/chart.c src/parse/chart.h \
  src/parse/clause.c src/parse/clause.h \
  src/parse/deduction.c src/parse/deduction.h \
  src/parse/facts.c src/parse/facts.h \
  src/parse/join_order.c src/parse/join_order.h \
  src/parse/layers.c src/parse/layers.h \
  src/parse/program.c src/parse/program.h \
  src/parse/query.c src/parse/query.h \
  src/parse/records.c src/parse/records.h \
  src/parse/unpack.c src/parse/unpack.h \
  src/translate/bleu.c src/translate/bleu.h \
  src/translate/constituents.c src/translate/constituents.h \
  src/translate/cube.c src/translate/cube.h \
  src/translate/decoder.c src/translate/decoder.h \
  src/translate/forest.c src/translate/forest.h \
  src/translate/forest_bracket.c \
  src/translate/forest_cyk.c \
  src/translate/forest_read.c \
  src/translate/forest_text.h \
  src/translate/forest_write.c \
  src/translate/fragments.c src/translate/fragments.h \
  src/translate/hypergraph.c src/translate/hypergraph.h \
  src/translate/hypergraph_factor.c \
  src/translate/hypergraph_match.c \
  src/translate/hypergraph_parse.c \
  src/translate/lm.c src/translate/lm.h \
  src/translate/lm_arpa.c \
  src/translate/mert.c src/translate/mert.h \
  src/translate/model.c src/translate/model.h \
  src/translate/patterns.h \
  src/translate/read_off.c src/translate/read_off.h \
  src/translate/rule_scores.c \
  src/translate/rule_table.c src/translate/rule_table.h \
  src/translate/treebank.c src/translate/treebank.h \
  src/format/alto.h \
  src/format/alto_lexer.c src/format/alto_lexer.h \
  src/format/alto_read.c \
  src/format/alto_term.h \
  src/format/alto_term_read.c \
  src/format/alto_term_write.c \
  src/format/alto_write.c \
  src/format/format.c src/format/format.h \
  src/format/hiero.h \
  src/format/lcfrs.c src/format/lcfrs.h \
  src/format/parser.c src/format/parser.h \
  src/format/printer.c src/format/printer.h \
  src/format/reader.c src/format/reader.h \
  src/format/scan.c src/format/scan.h \
  src/format/tiburon.c src/format/tiburon.h \
  src/format/tiburon_xrs.h \
  src/format/tiburon_xrs_write.c \
  src/format/travatar.h \
  src/format/travatar_write.c \
  src/format/tree_text.c src/format/tree_text.h \
  src/batch/batch.c src/batch/batch.h \
  src/batch/crew.c src/batch/crew.h \
  src/batch/run.c src/batch/run.h \
  src/batch/spill.c src/batch/spill.h \
  src/batch/worker.c src/batch/worker.h \
  $(FORMAT_FILES)

libbind_a_SOURCES = \
  src/draw/graph.c src/draw/graph.h \
  src/bind/alignment.c \
  src/bind/batch.c \
  src/bind/bind.c src/bind/bind.h \
  src/bind/brule.c \
  src/bind/chart.c \
  src/bind/decoder.c \
  src/bind/forest.c \
  src/bind/grammar.c \
  src/bind/lines.c \
  src/bind/lm.c \
  src/bind/machine.c \
  src/bind/methods.c \
  src/bind/modules.h \
  src/bind/notation.c \
  src/bind/objects.h \
  src/bind/parser.c src/bind/parser.h \
  src/bind/picture.c \
  src/bind/reader.c \
  src/bind/rtg.c \
  src/bind/rule.c \
  src/bind/rule_table.c \
  src/bind/system.c \
  src/bind/term.c \
  src/bind/text.c \
  src/bind/translation.h \
  src/bind/treebank.c \
  src/bind/tuning.c \
  src/bind/tuple.c

# Compiled in by embed.sh. Their order is that of `help`, and makes an algebra's first b-rule.
LUA_MODULES = \
  lua/furca/definitions.lua \
  lua/furca/flags.lua \
  lua/furca/init.lua \
  lua/furca/algebras/clause.lua \
  lua/furca/algebras/tag.lua \
  lua/furca/algebras/tuple.lua \
  lua/furca/base/errors.lua \
  lua/furca/base/json.lua \
  lua/furca/base/lines.lua \
  lua/furca/base/pretty.lua \
  lua/furca/base/progress.lua \
  lua/furca/base/random.lua \
  lua/furca/base/registry.lua \
  lua/furca/base/remarks.lua \
  lua/furca/base/screen.lua \
  lua/furca/base/text.lua \
  lua/furca/binarize/binarization.lua \
  lua/furca/binarize/boxes.lua \
  lua/furca/binarize/brule.lua \
  lua/furca/binarize/checker.lua \
  lua/furca/binarize/cost.lua \
  lua/furca/binarize/explanation.lua \
  lua/furca/binarize/grid.lua \
  lua/furca/binarize/outcome.lua \
  lua/furca/binarize/setup.lua \
  lua/furca/binarize/signature.lua \
  lua/furca/binarize/stepper.lua \
  lua/furca/binarize/variable_tree.lua \
  lua/furca/binarize/ways_out.lua \
  lua/furca/brules/string.lua \
  lua/furca/brules/tree.lua \
  lua/furca/brules/identity.lua \
  lua/furca/brules/left-branching.lua \
  lua/furca/brules/tuple.lua \
  lua/furca/brules/tag.lua \
  lua/furca/commands/binarize.lua \
  lua/furca/commands/explain.lua \
  lua/furca/commands/try.lua \
  lua/furca/commands/step.lua \
  lua/furca/commands/draw.lua \
  lua/furca/commands/view.lua \
  lua/furca/commands/show.lua \
  lua/furca/commands/generate.lua \
  lua/furca/commands/parse.lua \
  lua/furca/commands/payoff.lua \
  lua/furca/commands/rcg.lua \
  lua/furca/commands/alignments.lua \
  lua/furca/commands/induce.lua \
  lua/furca/commands/forest.lua \
  lua/furca/commands/extract.lua \
  lua/furca/commands/translate.lua \
  lua/furca/commands/tune.lua \
  lua/furca/commands/bleu.lua \
  lua/furca/commands/stats.lua \
  lua/furca/commands/convert.lua \
  lua/furca/commands/merge.lua \
  lua/furca/commands/verify.lua \
  lua/furca/commands/load.lua \
  lua/furca/commands/reload.lua \
  lua/furca/commands/check.lua \
  lua/furca/commands/compare.lua \
  lua/furca/commands/template.lua \
  lua/furca/commands/tutorial.lua \
  lua/furca/commands/help.lua \
  lua/furca/commands/apropos.lua \
  lua/furca/draw/drawing.lua \
  lua/furca/draw/figure.lua \
  lua/furca/draw/pen.lua \
  lua/furca/draw/picture.lua \
  lua/furca/draw/sketch.lua \
  lua/furca/draw/tidy.lua \
  lua/furca/draw/tikz.lua \
  lua/furca/draw/viewer.lua \
  lua/furca/formalisms/cfg.lua \
  lua/furca/formalisms/scfg.lua \
  lua/furca/formalisms/permutation.lua \
  lua/furca/formalisms/tree-to-string.lua \
  lua/furca/formalisms/lcfrs.lua \
  lua/furca/formalisms/tag.lua \
  lua/furca/formalisms/rcg.lua \
  lua/furca/grammar/algebra.lua \
  lua/furca/grammar/batch.lua \
  lua/furca/grammar/files.lua \
  lua/furca/grammar/formalism.lua \
  lua/furca/grammar/grammar.lua \
  lua/furca/grammar/homomorphism.lua \
  lua/furca/grammar/input.lua \
  lua/furca/grammar/listing.lua \
  lua/furca/grammar/predicates.lua \
  lua/furca/grammar/recast.lua \
  lua/furca/grammar/rtg.lua \
  lua/furca/grammar/rule.lua \
  lua/furca/grammar/scanner.lua \
  lua/furca/grammar/term.lua \
  lua/furca/grammar/tuple.lua \
  lua/furca/grammar/weights.lua \
  lua/furca/lessons/irtg.lua \
  lua/furca/lessons/variable-trees.lua \
  lua/furca/lessons/algorithm.lua \
  lua/furca/lessons/conflict.lua \
  lua/furca/lessons/brule.lua \
  lua/furca/lessons/formalism.lua \
  lua/furca/lessons/tour.lua \
  lua/furca/parse/alignment.lua \
  lua/furca/parse/clause.lua \
  lua/furca/parse/derivation.lua \
  lua/furca/parse/glue.lua \
  lua/furca/parse/induction.lua \
  lua/furca/parse/inputs.lua \
  lua/furca/parse/parse.lua \
  lua/furca/parse/parser.lua \
  lua/furca/parse/rcg.lua \
  lua/furca/parse/sides.lua \
  lua/furca/parse/tree_reader.lua \
  lua/furca/pictures/alignment.lua \
  lua/furca/pictures/boxes.lua \
  lua/furca/pictures/derivation.lua \
  lua/furca/pictures/failure.lua \
  lua/furca/pictures/forest.lua \
  lua/furca/pictures/grammar.lua \
  lua/furca/pictures/hypergraph.lua \
  lua/furca/pictures/lattice.lua \
  lua/furca/pictures/links.lua \
  lua/furca/pictures/matrix.lua \
  lua/furca/pictures/outcome.lua \
  lua/furca/pictures/parse.lua \
  lua/furca/pictures/plot.lua \
  lua/furca/pictures/rule.lua \
  lua/furca/pictures/spans.lua \
  lua/furca/pictures/spectrum.lua \
  lua/furca/pictures/tree.lua \
  lua/furca/pictures/triangle.lua \
  lua/furca/repl/advice.lua \
  lua/furca/repl/arguments.lua \
  lua/furca/repl/cli.lua \
  lua/furca/repl/command.lua \
  lua/furca/repl/completion.lua \
  lua/furca/repl/entry.lua \
  lua/furca/repl/help.lua \
  lua/furca/repl/pager.lua \
  lua/furca/repl/script.lua \
  lua/furca/repl/session.lua \
  lua/furca/repl/step_mode.lua \
  lua/furca/repl/topics.lua \
  lua/furca/repl/trace_mode.lua \
  lua/furca/repl/tutorial.lua \
  lua/furca/steps/algorithm.lua \
  lua/furca/steps/deck.lua \
  lua/furca/steps/narration.lua \
  lua/furca/steps/trace.lua \
  lua/furca/steps/walk.lua \
  lua/furca/tag/decompositions.lua \
  lua/furca/tag/shape.lua \
  lua/furca/traces/cyk.lua \
  lua/furca/traces/fanout2.lua \
  lua/furca/traces/parse.lua \
  lua/furca/traces/shift-reduce.lua \
  lua/furca/translate/bleu.lua \
  lua/furca/translate/decoder.lua \
  lua/furca/translate/extraction.lua \
  lua/furca/translate/forest.lua \
  lua/furca/translate/lm.lua \
  lua/furca/translate/model.lua \
  lua/furca/translate/sources.lua \
  lua/furca/translate/treebank.lua \
  lua/furca/translate/tuning.lua

nodist_libbind_a_SOURCES = embedded.c
CLEANFILES = embedded.c formats.inc furca.1 furca.bash
embedded.c: $(LUA_MODULES) $(EXAMPLES) src/bind/embed.sh Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/src/bind/embed.sh $(srcdir) $(LUA_MODULES) $(EXAMPLES) >$@.new
	@mv $@.new $@

bin_PROGRAMS = furca
furca_SOURCES = \
  src/bind/module.c \
  src/repl/line.h \
  src/repl/loop.c src/repl/loop.h \
  src/repl/main.c \
  src/repl/plain.c \
  src/repl/signals.c src/repl/signals.h
if HAVE_READLINE
furca_SOURCES += \
  src/repl/completion.c src/repl/completion.h \
  src/repl/history.c src/repl/history.h \
  src/repl/line.c
endif
furca_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS)
furca_LDADD = $(FURCA_LIBS) $(LUA_LIBS) $(READLINE_LIBS)

# `require "furca"` in the stock interpreter.
luaexecdir = $(libdir)/lua/5.4
luaexec_PROGRAMS = furca.so
furca_so_SOURCES = src/bind/module.c
furca_so_LDFLAGS = $(MODULE_LDFLAGS)
furca_so_LDADD = $(FURCA_LIBS)

# The Lua files are installed as well, to be read and copied.
nobase_dist_pkgdata_DATA = $(LUA_MODULES) $(EXAMPLES)
EXAMPLES = \
  examples/adjoining.furca \
  examples/bag.lua \
  examples/commutative.lua \
  examples/conditions.pcfg \
  examples/crossing.furca \
  examples/discontinuous.dbr \
  examples/experiment.lua \
  examples/fig2.furca \
  examples/fig2.irtg \
  examples/fig4.furca \
  examples/fig7.furca \
  examples/figures.lua \
  examples/inside-out.furca \
  examples/pairs.align \
  examples/pairs.en \
  examples/pairs.fr \
  examples/particle.furca \
  examples/passive.tree \
  examples/permutations.furca \
  examples/phrases.moses \
  examples/picture.lua \
  examples/sums.cfg \
  examples/sums.txt \
  examples/template.lua \
  examples/tour.lua \
  examples/toy/dev.de \
  examples/toy/dev.en.tree \
  examples/toy/rules.travatar \
  examples/toy/test.de \
  examples/toy/test.en.tree \
  examples/toy/train.align \
  examples/toy/train.de \
  examples/toy/train.de.2gram.arpa \
  examples/toy/train.en.tree \
  examples/transducer.furca \
  examples/trees.rtg

dist_doc_DATA = \
  README.md \
  doc/architecture.md \
  doc/binarizing.md \
  doc/commands.md \
  doc/concepts.md \
  doc/experiment.md \
  doc/extending.md \
  doc/formats.md \
  doc/installing.md \
  doc/limits.md \
  doc/lua.md \
  doc/methods.md \
  doc/parsing.md \
  doc/performance.md \
  doc/translating.md \
  doc/workbench.md
docpicturesdir = $(docdir)/pictures
dist_docpictures_DATA = \
  doc/pictures/2413.png \
  doc/pictures/boxes.png \
  doc/pictures/chart.png \
  doc/pictures/derivation.png \
  doc/pictures/edges.png \
  doc/pictures/payoff.png \
  doc/pictures/variable-trees.png

# The man page and the completion come from the command table, so making them runs furca.
if NATIVE
nodist_man1_MANS = furca.1
bashcompletiondir = $(datadir)/bash-completion/completions
install-data-local: furca.bash
	$(MKDIR_P) "$(DESTDIR)$(bashcompletiondir)"
	$(INSTALL_DATA) furca.bash "$(DESTDIR)$(bashcompletiondir)/furca"
uninstall-local:
	rm -f "$(DESTDIR)$(bashcompletiondir)/furca"
all-local: furca.bash
endif
furca.1 furca.bash: furca$(EXEEXT) doc/reference.lua
	$(AM_V_GEN)./furca $(srcdir)/doc/reference.lua $@

uninstall-hook:
	for folder in "$(DESTDIR)$(pkgdatadir)" "$(DESTDIR)$(docdir)"; do \
	  test ! -d "$$folder" || find "$$folder" -depth -type d -empty -exec rmdir {} \;; \
	done

.PHONY: manual
manual: furca$(EXEEXT)
	./furca $(srcdir)/doc/reference.lua $(srcdir)/doc/commands.md
	./furca $(srcdir)/doc/pictures.lua $(srcdir)/doc $(srcdir)/doc/pictures

check_PROGRAMS = tests/unit/run
tests_unit_run_SOURCES = \
  tests/unit/base.c \
  tests/unit/input.c \
  tests/unit/main.c \
  tests/unit/pipeline.c \
  tests/unit/translation.c \
  tests/unit/unit.h
tests_unit_run_CPPFLAGS = $(AM_CPPFLAGS) $(CMOCKA_CFLAGS)
tests_unit_run_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
tests_unit_run_LDADD = libcore.a $(ZLIB_LIBS) $(CMOCKA_LIBS)

# SPECS may name some of them.
check-local: $(check_PROGRAMS)
	@LUA='$(LUA)' MAKE='$(MAKE)' $(SHELL) $(srcdir)/tests/run.sh '$(abs_srcdir)' '$(abs_builddir)' $(SPECS)
installcheck-local:
	$(SHELL) $(srcdir)/tests/installed.sh '$(DESTDIR)$(bindir)/furca' '$(DESTDIR)$(pkgdatadir)'
clean-local:
	rm -rf tests/logs bench fuzz coverage

EXTRA_DIST = bootstrap .clang-format .clang-tidy .luacheckrc .stylua.toml \
  doc/pictures.lua doc/reference.lua src/bind/embed.sh \
  tests/installed.sh tests/run.sh tests/leaks.supp \
  tests/brute.lua tests/large.lua tests/runner.lua tests/support.lua tests/trees.lua \
  tests/bench tests/coverage tests/fuzz/kept tests/fuzz/run.sh tests/fuzz/seed.lua tests/fuzz/trial.lua \
  tests/real tests/repl tests/spec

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

# `make lint` formats nothing; `make format` does.
C_FILES = cd $(srcdir) && find src tests -name '*.[ch]' | sort
LINT_FLAGS = -I$(abs_builddir) -Isrc -std=c11 -include config.h \
  $(LUA_CFLAGS) $(READLINE_CFLAGS) $(CMOCKA_CFLAGS) $(GRAPHVIZ_CFLAGS)
.PHONY: format lint lint-format lint-tidy lint-types lint-scripts
format:
	$(C_FILES) | xargs clang-format -i
lint: lint-format lint-types lint-scripts lint-tidy
lint-format:
	$(C_FILES) | xargs clang-format --dry-run -Werror
lint-types: formats.inc
	$(C_FILES) | grep '^src/.*c$$' | xargs $(CC) -fsyntax-only $(LINT_FLAGS) $(WARNINGS) -Werror
lint-scripts:
	cd $(srcdir) && luacheck -q lua tests examples doc
	cd $(srcdir) && shellcheck bootstrap .ci/run $$(find src tests examples -name '*.sh')
# With its usual budget for each function, the path analysis alone would take ten minutes.
TIDY_FLAGS = -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=20000
lint-tidy: formats.inc
	$(C_FILES) | grep 'c$$' | xargs -P 2 -I{} clang-tidy --quiet {} -- $(LINT_FLAGS) $(TIDY_FLAGS)
