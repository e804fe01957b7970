#!/bin/sh
# Usage: run.sh SOURCE_DIR BUILD_DIR
# Runs the tests on a build in BUILD_DIR/coverage that counts lines, of C by gcov and of Lua by a hook.
# It prints the shares, and leaves the lines that never ran in untried.txt there.
set -eu
source=$1 build=$2/coverage
mkdir -p "$build"
cd "$build"
[ -f Makefile ] || "$source/configure" -q CFLAGS='-O0 -g --coverage -fprofile-update=atomic'
make -s -j 2 >/dev/null
make -s -j 2 tests/unit/run >/dev/null
find . -name '*.gcda' -exec rm {} +
rm -rf hooked lua-lines
mkdir hooked
ln -s ../tests ../Makefile ../config.h hooked
cat >hooked/furca <<WRAPPER
#!/bin/sh
FURCA_LINES='$build/lua-lines' exec '$build/furca' -l '$source/tests/coverage/hook.lua' "\$@"
WRAPPER
chmod +x hooked/furca

# The hook changes what some specs look at, such as where a stack overflows, so their verdicts do not count here.
specs=$(cd "$source" && find tests -name '*_spec.lua' ! -name install_spec.lua | sort)
# shellcheck disable=SC2086 # one word for each spec
sh "$source/tests/run.sh" "$source" "$build/hooked" unit $specs | tail -n 1
find src -name '*.gcda' -exec gcov --stdout {} + >c-lines
./furca "$source/tests/coverage/report.lua" "$source" c-lines lua-lines untried.txt
