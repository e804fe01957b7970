#!/bin/sh
# Usage: run.sh SOURCE_DIR BUILD_DIR SECONDS
# Builds furca with libFuzzer and the sanitizers in BUILD_DIR/fuzz, and fuzzes it. An input that
# fails is left there as crash-*; once it is mended, it belongs in tests/fuzz/kept.
set -eu
source=$1 build=$2/fuzz
"$source/bootstrap" packages fuzz
mkdir -p "$build/corpus"
cd "$build"
[ -f Makefile ] || "$source/configure" -q CC=clang \
  CFLAGS='-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all'
make -s -j 2 tests/fuzz/fuzz
cd "$source"
"$2/furca" tests/fuzz/seed.lua "$build/corpus" examples/*.* examples/toy/*.arpa
exec "$build/tests/fuzz/fuzz" -max_total_time="$3" -max_len=1000 -timeout=10 \
  -artifact_prefix="$build/" "$build/corpus" tests/fuzz/kept
