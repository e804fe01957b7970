-- Random trees for the specs of translation. A node has a `label`, and its children for list items.
local text = require "furca.base.text"

local trees = {}

function trees.random(random, length, labels)
  local node = { label = string.char(64 + random(labels)) }
  if length == 1 and random(4) > 1 then
    node[1] = { label = "s" .. random(3) }
    return node
  end
  local left = length
  while left > 0 do
    local size = random(random(left))
    node[#node + 1], left = trees.random(random, size, labels), left - size
  end
  return node
end

function trees.text(node)
  return node[1] and ("(%s %s)"):format(node.label, table.concat(text.map(node, trees.text), " "))
    or node.label
end

--- All trees of a forest's node, each with its `from` and `to`.
function trees.all(node)
  local found = not node.edges[1] and { { label = node.label, from = node.from, to = node.to } }
    or {}
  for _, edge in ipairs(node.edges) do
    local partial = { { label = node.label, from = node.from, to = node.to } }
    for j, child in ipairs(edge) do
      local longer = {}
      for _, subtree in ipairs(trees.all(child)) do
        for _, start in ipairs(partial) do
          longer[#longer + 1] = text.merge(start, { [j] = subtree })
        end
      end
      partial = longer
    end
    table.move(partial, 1, #partial, #found + 1, found)
  end
  return found
end

function trees.shuffle(random, list)
  for n = #list, 2, -1 do
    local m = random(n)
    list[n], list[m] = list[m], list[n]
  end
  return list
end

return trees
