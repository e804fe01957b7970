# The parts of the pages that furca writes. Compiled in by embed.sh.
WEB_FILES = \
  src/web/explore/answer.js \
  src/web/explore/dom.js \
  src/web/explore/game.js \
  src/web/explore/main.js \
  src/web/explore/matrix.js \
  src/web/explore/order.js \
  src/web/explore/page.css \
  src/web/explore/page.html \
  src/web/explore/permutation.js \
  src/web/explore/rule.js \
  src/web/explore/tree.js \
  src/web/deck.css \
  src/web/deck.html \
  src/web/deck.js \
  src/web/sheet.css

EXTRA_DIST += $(WEB_FILES) src/web/.eslintrc.json src/web/tsconfig.json src/web/explore/types.d.ts
