# `make lint` formats nothing; `make format` does.
C_FILES = cd $(srcdir) && find src tests -name '*.[ch]' | sort
LINT_FLAGS = -I$(abs_builddir) -Isrc -std=c11 -include config.h \
  $(LUA_CFLAGS) $(READLINE_CFLAGS) $(CMOCKA_CFLAGS) $(GRAPHVIZ_CFLAGS)
.PHONY: format lint lint-format lint-tidy lint-types lint-scripts lint-web
format:
	$(C_FILES) | xargs clang-format -i
lint: lint-format lint-types lint-scripts lint-web lint-tidy
lint-format:
	$(C_FILES) | xargs clang-format --dry-run -Werror
lint-types: formats.inc
	$(C_FILES) | grep '^src/.*c$$' | xargs $(CC) -fsyntax-only $(LINT_FLAGS) $(WARNINGS) -Werror
lint-scripts:
	cd $(srcdir) && luacheck -q lua tests examples doc
	cd $(srcdir) && shellcheck bootstrap .ci/run $$(find src tests examples -name '*.sh')
	cd $(srcdir) && flake8 src tests
	cd $(srcdir)/src/python && mypy .
# A Node.js that is not Debian's must be told where Debian keeps eslint's modules. The usual
# format of its messages needs packages that Debian only recommends.
lint-web:
	cd $(srcdir) && NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs eslint --format unix src/web \
	  && tsc --project src/web
# With its usual budget for each function, the path analysis alone would take ten minutes.
TIDY_FLAGS = -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=20000
lint-tidy: formats.inc
	$(C_FILES) | grep 'c$$' | xargs -P 2 -I{} clang-tidy --quiet {} -- $(LINT_FLAGS) $(TIDY_FLAGS)
