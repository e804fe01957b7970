WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla
AM_CPPFLAGS = -include config.h -I$(srcdir)/src $(LUA_CFLAGS) $(DEFLATE_CFLAGS) $(XXHASH_CFLAGS) \
  $(PNG_CFLAGS) $(GRAPHVIZ_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fPIC -fvisibility=hidden $(WARNINGS)
ARFLAGS = cr

# The core knows nothing of Lua. The program and the Lua module both link it with the bindings.
noinst_LIBRARIES = libcore.a libbind.a
FURCA_LIBS = libbind.a libcore.a $(DEFLATE_LIBS) $(PNG_LIBS) $(GRAPHVIZ_LIBS)

# Each part adds its own files to these lists.
libcore_a_SOURCES =
libbind_a_SOURCES =
CLEANFILES =
EXTRA_DIST = bootstrap .clang-format .clang-tidy .flake8 .luacheckrc .stylua.toml

include src/base/local.mk
include src/grammar/local.mk
include src/algebra/local.mk
include src/binarize/local.mk
include src/cnf/local.mk
include src/parse/local.mk
include src/translate/local.mk
include src/format/local.mk
include src/batch/local.mk
include src/draw/local.mk
include src/bind/local.mk
include src/repl/local.mk
include src/web/local.mk
include src/python/local.mk
include lua/local.mk
include examples/local.mk
include doc/local.mk
include tests/local.mk
include tests/lint.mk

# The Lua files are installed as well, to be read and copied.
nobase_dist_pkgdata_DATA = $(LUA_MODULES) $(EXAMPLES)

uninstall-hook:
	for folder in "$(DESTDIR)$(pkgdatadir)" "$(DESTDIR)$(docdir)"; do \
	  test ! -d "$$folder" || find "$$folder" -depth -type d -empty -exec rmdir {} \;; \
	done
