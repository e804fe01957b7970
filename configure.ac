AC_PREREQ([2.69])
AC_INIT([furca], [0.2.0])
AC_CONFIG_SRCDIR([src/repl/main.c])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_CANONICAL_HOST
AC_USE_SYSTEM_EXTENSIONS
AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG

PKG_CHECK_MODULES([LUA], [lua5.4], [],
  [PKG_CHECK_MODULES([LUA], [lua-5.4], [], [PKG_CHECK_MODULES([LUA], [lua >= 5.4 lua < 5.5])])])
dnl ISA-L unpacks .gz files, libdeflate packs them in pieces, and zlib helps to join the pieces.
PKG_CHECK_MODULES([DEFLATE], [libisal libdeflate zlib])
PKG_CHECK_MODULES([XXHASH], [libxxhash >= 0.8])
PKG_CHECK_MODULES([PNG], [libpng >= 1.6])
PKG_CHECK_MODULES([GRAPHVIZ], [libgvc libcgraph])
dnl Our warnings are not for Graphviz's headers.
GRAPHVIZ_CFLAGS=$(echo " $GRAPHVIZ_CFLAGS" | sed 's| -I\([[^ ]]*/graphviz\)| -isystem \1|g')
AC_SEARCH_LIBS([log2], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([iconv is missing])])
AC_CHECK_HEADERS([xlocale.h])

AC_ARG_WITH([readline],
  [AS_HELP_STRING([--without-readline], [read lines plainly, without GNU Readline])],
  [], [with_readline=yes])
AS_IF([test "x$with_readline" != xno],
  [PKG_CHECK_MODULES([READLINE], [readline >= 8.0], [],
     [AC_MSG_ERROR([GNU Readline 8 is missing; install it, or pass --without-readline])])
   AC_DEFINE([HAVE_READLINE], [1], [Define to edit lines with GNU Readline.])])
AM_CONDITIONAL([HAVE_READLINE], [test "x$with_readline" != xno])

dnl The Lua module takes Lua's functions from the interpreter that loads it. It must never be
dnl unloaded, since the threads that Graphviz starts for fonts outlive it.
AS_CASE([$host_os],
  [darwin*], [MODULE_LDFLAGS='-bundle -undefined dynamic_lookup'],
  [MODULE_LDFLAGS='-shared -Wl,-z,nodelete'])
AC_SUBST([MODULE_LDFLAGS])

AM_CONDITIONAL([NATIVE], [test "x$cross_compiling" = xno])

dnl Only `make check` needs these.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([make check will need cmocka])])
AC_CHECK_PROGS([LUA], [lua5.4 lua54 lua], [lua5.4])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
