// The puzzle of a permutation, from the table that lua/furca/web/permutations.lua makes.
import { listed } from "./dom.js";
import { forksOf, joined, pairsAmong, treeOf, variablesOf } from "./tree.js";

/**
 * By their places: the number of shared trees; those of the source and of the target; furca's tree or
 * else the conflict; the pairs that the source lets one join, as two digits each; those of the target;
 * and the conflict's pattern.
 * @typedef {[number, number, number, string, string, string, string?]} Entry
 */

/** @typedef {import("./tree.js").Tree} Tree */

const SIDES = ["source", "target"];

/** @param {number} variable */
export const nonterminalOf = (variable) => String.fromCharCode("A".charCodeAt(0) + variable);

/**
 * The places of the parts, in the order in which the target has them.
 * @param {number[]} order
 * @param {Tree[]} parts
 * @returns {number[]}
 */
function orderOfParts(order, parts) {
  const places = order.map((variable) => parts.findIndex((part) => variablesOf(part).includes(variable)));
  return [...new Set(places)];
}

/**
 * The variables that one side has between two parts.
 * @param {number[]} order
 * @param {Tree} both
 * @returns {string}
 */
function inBetween(order, both) {
  const joined = variablesOf(both);
  const places = joined.map((variable) => order.indexOf(variable));
  const others = order.slice(Math.min(...places), Math.max(...places)).filter((x) => !joined.includes(x));
  return listed(others.sort().map((variable) => `x${variable}`));
}

/**
 * Spells out a shared tree: each fork is a rule, with its two halves in each side's order.
 * @param {number[]} order
 * @param {Tree} tree
 * @returns {string[]}
 */
function spellRules(order, tree) {
  const forks = forksOf(tree);
  /** @param {Tree} part */
  const nameOf = (part) => {
    if (typeof part === "number") return nonterminalOf(part);
    const number = forks.indexOf(part);
    return ["A", "A′", "A″", "A‴"][number] || `A′${number}`;
  };
  return forks.map((fork) => {
    const [left, right] = fork.map((half) => order.indexOf(variablesOf(half)[0]));
    const names = fork.map(nameOf);
    const target = left < right ? names : [names[1], names[0]];
    return `${nameOf(fork)} → ⟨${names.join(" ")}, ${target.join(" ")}⟩`;
  });
}

/**
 * @param {Record<string, Entry>} entries
 * @param {number[]} order of the variables in the target
 * @returns {import("./tree.js").Puzzle}
 */
export function permutationPuzzle(entries, order) {
  const [shared, ofSource, ofTarget, answer, , , pattern] = entries[order.join("")];
  const orders = [order.map((_, n) => n + 1), order];
  const conflict = shared > 0 ? [] : [...answer].map(Number);

  /** @type {(parts: Tree[], a: number, b: number) => number[]} */
  const sidesAgainst = (parts, a, b) => {
    const entry = entries[orderOfParts(order, parts).map((place) => place + 1).join("")];
    const allowed = [entry[4], entry[5]].map((digits) => [...digits.matchAll(/../g)].map(String));
    return [0, 1].filter((side) => !allowed[side].includes(`${a + 1}${b + 1}`));
  };

  return {
    address: order.join(""),
    title: `A → ⟨${orders.map((side) => side.map(nonterminalOf).join(" ")).join(", ")}⟩`,
    children: orders[0].map(nonterminalOf),
    rows: SIDES.map((name, side) => ({ name, items: orders[side] })),
    binarizable: shared > 0,
    tree: shared > 0 ? treeOf([...answer]) : null,
    conflict,
    verdict: shared > 0 ? [] : [
      `The target has ${listed(conflict.map((variable) => `x${variable}`))} in the pattern ${pattern}. ` +
        "Among these, no two are neighbours on both sides.",
    ],
    counts: [ofSource, ofTarget].map((count, side) => ({ name: SIDES[side], count: String(count) })),
    shared: String(shared),
    join({ parts }, a, b) {
      const rejections = sidesAgainst(parts, a, b).map((side) => ({
        interpretation: SIDES[side],
        reason: `it has ${inBetween(orders[side], [parts[a], parts[b]])} in between`,
      }));
      return rejections.length > 0 ? rejections : { parts: joined(parts, a, b), row: 0 };
    },
    // No join that both sides allow ever spoils a permutation.
    hint: ({ parts }) => pairsAmong(parts.length).find(([a, b]) => !sidesAgainst(parts, a, b).length) || null,
    rulesFor: (tree) => spellRules(order, tree),
  };
}
