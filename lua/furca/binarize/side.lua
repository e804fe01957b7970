-- One interpretation's entry in a setup for the core: its b-rule, and what the core must know of its
-- algebra. src/bind/setup.c and src/bind/brule.c read it.
local algebra = require "furca.definitions.algebra"
local context = require "furca.definitions.context"
local guard = require "furca.binarize.guard"
local home = require "furca.grammar.home"
local rule = require "furca.grammar.rule"
local term = require "furca.terms.term"

local side = {}

--- The children as the b-rule gets them, where each run without variables may count as one.
---@param subterm furca.Term
---@param arity integer
---@return furca.Term[]
local function grouped_children(subterm, arity)
  if subterm.arity == arity then
    return subterm.children
  end
  local runs = {}
  for _, child in ipairs(subterm.children) do
    local last = runs[#runs]
    if last and child.ground and last[1].ground then
      table.insert(last, child)
    else
      table.insert(runs, { child })
    end
  end
  for j, run in ipairs(runs) do
    runs[j] = term.concat(run)
  end
  return runs
end

--- The place of one node of a rule's term.
---@param owner furca.Rule
---@param i integer
---@param subterm furca.Term
---@param ground boolean[]
---@return furca.Place
local function place_of_node(owner, i, subterm, ground)
  local place = home.place_of(owner, i)
  local signature = algebra.named(owner.interpretations[i].algebra).signature
  place.ground = ground
  function place.possible_sorts()
    local of_variables, found = home.sorts_of_children(owner, i), {}
    for j, child in ipairs(grouped_children(subterm, #ground)) do
      local possible = signature:sorts_of(child, of_variables)
      found[j] = possible and possible[1] and possible
    end
    return found
  end
  return place
end

--- A node that the b-rule keeps as it is, though more than two of its children have variables. Where
--- the algebra rewrites a term first, the b-rule sees other nodes, so there is no answer.
---@param chosen furca.BRule
---@param owner furca.Rule
---@param i integer
---@return furca.Term?
function side.kept_node(chosen, owner, i)
  local meaning = algebra.named(owner.interpretations[i].algebra)
  if meaning.associative or meaning.normalize then
    return nil
  end
  local agenda = { owner.terms[i] }
  for _, node in ipairs(agenda) do
    local ground, open = {}, 0
    for j, child in ipairs(node.children) do
      ground[j] = child.ground
      if not child.ground then
        open = open + 1
        table.insert(agenda, child)
      end
    end
    if
      open > 2 and not chosen:ask(node.symbol, node.arity, place_of_node(owner, i, node, ground))
    then
      return node
    end
  end
  return nil
end

---@param chosen furca.BRule
---@param head furca.Head|furca.Rule
---@param i integer
---@param is_guarded boolean an answer that the algebra cannot evaluate is an error
---@return table
function side.new(chosen, head, i, is_guarded)
  local meaning = algebra.named(head.interpretations[i].algebra)
  local self = {
    store = chosen:store_for(meaning, is_guarded and "guarded" or "trusted"),
    associative = meaning.associative,
    merges_down = chosen.merges_down,
    ask_last = chosen.ask_last,
    tuples = meaning:tested_native() == "tuple",
  }
  -- Where terms are flattened first, keeping a binary symbol loses no variable tree.
  local least_arity = (meaning.associative or meaning.normalize) and 3 or 2
  local vet = is_guarded and guard.new(chosen, meaning)

  function self.expand(symbol, arity, ground, spec, subterm)
    local place = place_of_node(rule.adopt(spec, head), i, subterm, ground)
    local answer, depends_on_ground, depends_on_rule = chosen:ask(symbol, arity, place)
    if answer and vet then
      vet(symbol, arity, answer, place)
    end
    if answer or arity >= least_arity then
      chosen:note_answer(symbol, arity, answer)
    end
    return answer, depends_on_ground, depends_on_rule
  end

  if meaning.normalize then
    function self.normalize(whole, spec)
      return meaning:normal_form(whole, (context.at(home.place_of(rule.adopt(spec, head), i))))
    end
  end
  return self
end

return side
