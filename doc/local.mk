dist_doc_DATA = \
  README.md \
  doc/alignments.md \
  doc/architecture.md \
  doc/automata.md \
  doc/binarizing.md \
  doc/checking.md \
  doc/cnf.md \
  doc/commands.md \
  doc/concepts.md \
  doc/definitions.md \
  doc/drawing.md \
  doc/each-format.md \
  doc/exercises.md \
  doc/experiment.md \
  doc/explore.png \
  doc/extending.md \
  doc/extracting.md \
  doc/formats.md \
  doc/graphs.md \
  doc/installing.md \
  doc/limits.md \
  doc/lua.md \
  doc/markovization.md \
  doc/methods.md \
  doc/notations.md \
  doc/notebooks.md \
  doc/parsing.md \
  doc/pcfg.md \
  doc/performance.md \
  doc/playing.md \
  doc/scoring.md \
  doc/scripting.md \
  doc/slides.md \
  doc/translating.md \
  doc/treebanks.md \
  doc/workbench.md
docpicturesdir = $(docdir)/pictures
dist_docpictures_DATA = \
  doc/pictures/2413.png \
  doc/pictures/adjunction.png \
  doc/pictures/blocks.png \
  doc/pictures/boxes.png \
  doc/pictures/chart.png \
  doc/pictures/cky.png \
  doc/pictures/components.png \
  doc/pictures/derivation.png \
  doc/pictures/edges.png \
  doc/pictures/elementary.png \
  doc/pictures/graph.png \
  doc/pictures/lattice.png \
  doc/pictures/payoff.png \
  doc/pictures/treebanks.png \
  doc/pictures/tree-conflict.png \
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

.PHONY: manual
manual: furca$(EXEEXT)
	./furca $(srcdir)/doc/reference.lua $(srcdir)/doc/commands.md
	./furca $(srcdir)/doc/pictures.lua $(srcdir)/doc $(srcdir)/doc/pictures
	./furca explore -o explore.html
	/usr/bin/python3 -B $(srcdir)/tests/browser/screenshot.py explore.html $(srcdir)/doc/explore.png

CLEANFILES += explore.html furca.1 furca.bash
EXTRA_DIST += doc/pictures.lua doc/reference.lua
