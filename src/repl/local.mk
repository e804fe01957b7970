bin_PROGRAMS = furca
furca_SOURCES = \
  src/bind/module.c \
  src/repl/line.h \
  src/repl/loop.c src/repl/loop.h \
  src/repl/main.c \
  src/repl/plain.c \
  src/repl/serve.c src/repl/serve.h \
  src/repl/signals.c src/repl/signals.h
if HAVE_READLINE
furca_SOURCES += \
  src/repl/completion.c src/repl/completion.h \
  src/repl/history.c src/repl/history.h \
  src/repl/line.c
endif
furca_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS)
furca_LDADD = $(FURCA_LIBS) $(LUA_LIBS) $(READLINE_LIBS)
