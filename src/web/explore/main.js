// The page's state, which its address holds: #2413 or #rule2, and then the moves, as in #2143/1-2,3-4.
import { showAnswer } from "./answer.js";
import { byId, element } from "./dom.js";
import { replay, showGame } from "./game.js";
import { drawMatrix } from "./matrix.js";
import { OrderView } from "./order.js";
import { permutationPuzzle } from "./permutation.js";
import { rulePuzzle } from "./rule.js";

/**
 * It has the permutations, or else some rules.
 * @type {{permutations?: Record<string, import("./permutation.js").Entry>, mostRank: number,
 *   rules?: import("./rule.js").RuleEntry[]}}
 */
const data = JSON.parse(byId("data").textContent || "");
const { permutations = {}, rules = [], mostRank } = data;
const hasAddress = location.protocol !== "about:"; // it has none in a notebook's cell
const FIRST_ADDRESS = rules.length > 0 ? "rule1" : "2413";

const orderView = new OrderView((order, isFinal) => {
  if (order.join("") !== shown.address) show(order.join(""), []);
  if (isFinal) saveAddress();
});
const ruleChoice = byId("choice").getElementsByTagName("select")[0];

/** @type {{address: string, moves: import("./game.js").Move[]}} */
const shown = { address: "", moves: [] };

/**
 * @param {string} address
 * @returns {import("./tree.js").Puzzle | null}
 */
function puzzleAt(address) {
  if (/^\d+$/.test(address) && address in permutations) {
    return permutationPuzzle(permutations, [...address].map(Number));
  }
  const number = /^rule\d+$/.test(address) ? Number(address.slice(4)) : 0;
  return rules[number - 1] ? rulePuzzle(rules[number - 1], number) : null;
}

/** @param {import("./tree.js").Puzzle} puzzle */
function showSubject(puzzle) {
  byId("rule").textContent = puzzle.title;
  showAnswer(puzzle);
  if (rules.length > 0) {
    ruleChoice.value = puzzle.address;
    byId("picture").innerHTML = rules[ruleChoice.selectedIndex].picture;
    byId("reveal").removeAttribute("open");
    return;
  }
  const order = [...puzzle.address].map(Number);
  orderView.show(order, puzzle.conflict);
  drawMatrix(order, puzzle);
  byId("fewer").toggleAttribute("disabled", order.length === 2);
  byId("more").toggleAttribute("disabled", order.length === mostRank);
}

/**
 * Shows a puzzle after as many of the moves as it allows, and says if that is not all that was asked.
 * @param {string} address
 * @param {import("./game.js").Move[]} moves
 */
function show(address, moves) {
  const puzzle = puzzleAt(address);
  if (!puzzle) {
    show(FIRST_ADDRESS, []);
    const wanted = rules.length > 0 ? "no rule of this page" : `no order of 2 to ${mostRank} variables`;
    byId("notice").textContent = `The address names ${wanted}, so this is #${FIRST_ADDRESS}.`;
    return;
  }
  if (puzzle.address !== shown.address) showSubject(puzzle);
  shown.address = puzzle.address;
  shown.moves = moves.slice(0, replay(puzzle, moves).length - 1);
  const isCut = shown.moves.length < moves.length;
  byId("notice").textContent = isCut ? "The address has a forbidden join, so the game stops there." : "";
  showGame(puzzle, shown.moves, (changed) => go(puzzle.address, changed));
}

function saveAddress() {
  const moves = shown.moves.map((move) => move.join("-")).join(",");
  if (hasAddress) history.replaceState(null, "", `#${shown.address}${moves && "/"}${moves}`);
}

/**
 * @param {string} address
 * @param {import("./game.js").Move[]} [moves]
 */
function go(address, moves = []) {
  show(address, moves);
  saveAddress();
}

/** An order may also be written as furca takes it, as in #(2,4,1,3). */
function followAddress() {
  const [address, moves = ""] = location.hash.slice(1).replace(/%20|%2C|%28|%29/gi, ",").split("/");
  const pairs = [...moves.matchAll(/(\d+)-(\d+)/g)];
  go(address.replace(/[(),]/g, "") || FIRST_ADDRESS, pairs.map((pair) => [Number(pair[1]), Number(pair[2])]));
}

/**
 * Another order of the same digits.
 * @param {string[]} digits
 * @returns {string[]}
 */
function shuffled(digits) {
  const rest = [...digits];
  const drawn = digits.flatMap(() => rest.splice(Math.floor(Math.random() * rest.length), 1));
  return drawn.join("") === digits.join("") ? shuffled(digits) : drawn;
}

/** @type {Record<string, (digits: string[]) => string[]>} */
const CHANGES = {
  fewer: (digits) => digits.filter((digit) => Number(digit) < digits.length),
  more: (digits) => [...digits, String(digits.length + 1)],
  shuffle: shuffled,
  straighten: (digits) => digits.sort(),
};
for (const [id, change] of Object.entries(CHANGES)) {
  byId(id).onclick = () => go(change([...shown.address]).join(""));
}
ruleChoice.append(...rules.map(({ title, line }, n) => {
  const option = element("option", "", `${line ? `on line ${line}` : n + 1}: ${title.split("\n")[0]}`);
  option.value = `rule${n + 1}`;
  return option;
}));
ruleChoice.onchange = () => go(ruleChoice.value);
byId("choice").hidden = rules.length < 2;
document.body.className = rules.length > 0 ? "rules" : "orders";
byId("sharing").hidden = !hasAddress;
addEventListener("hashchange", followAddress);
followAddress();
