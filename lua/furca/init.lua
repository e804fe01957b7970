-- The public API: what `require "furca"` gives. doc/lua.md describes it.
-- Parts are loaded on first use, so that starting costs little.
local core = require "furca.core"

local furca = { version = core.version }

--- Each function of the API, as its module and its name there.
local EXPORTS = {
  algebra = { "algebra", "new" },
  brule = { "brule", "new" },
  formalism = { "formalism", "new" },
  cost = { "cost", "new" },
  tuple = { "tuple", "new" },
  components = { "tuple", "components" },
  past_limit = { "core", "past_limit" },
  term = { "term", "new" },
  word = { "term", "word" },
  variable = { "term", "variable" },
  concat = { "term", "concat" },
  variable_tree = { "variable_tree", "new" },
  rtg = { "rtg", "new" },
  homomorphism = { "homomorphism", "new" },
  rule = { "rule", "new" },
  grammar = { "grammar", "new" },
  read = { "files", "read" },
  lines = { "lines", "read" },
  parser = { "parsing.parser", "new" },
  alignment = { "parsing.alignment", "new" },
  language_model = { "translation.lm", "new" },
  decoder = { "translation.decoder", "new" },
  stepper = { "stepper", "new" },
  picture = { "picture", "new" },
  plot = { "pictures.plot", "of" },
  scanner = { "scanner", "new" },
  quote = { "scanner", "quote" },
  on_notice = { "errors", "on_notice" },
}

for _, kind in ipairs { "algebra", "brule", "formalism" } do
  furca[kind .. "s"] = function()
    return require("furca." .. kind).registry:list()
  end
end

local shipped = {}
for _, module in ipairs(core.modules) do
  local folder, name = module:match("^furca%.(%a+)%.(.*)")
  if folder == "commands" then
    EXPORTS[name] = { "command", "as_function", name }
  elseif folder == "algebras" or folder == "brules" or folder == "formalisms" then
    shipped[#shipped + 1] = module
  end
end

setmetatable(furca, {
  __index = function(_, key)
    local export = EXPORTS[key]
    local value = export and require("furca." .. export[1])[export[2]]
    furca[key or ""] = export and export[3] and value(export[3]) or value
    return rawget(furca, key or "")
  end,
  __pairs = function()
    for key in pairs(EXPORTS) do
      local _ = furca[key]
    end
    return next, furca
  end,
})

-- The shipped b-rules and formalisms use this API as any other Lua does.
package.loaded.furca = furca
require "furca.term"
require "furca.rtg"
for _, module in ipairs(shipped) do
  require(module)
end

return furca
