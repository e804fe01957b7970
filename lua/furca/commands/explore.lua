local core = require "furca.core"
local errors = require "furca.base.errors"
local explorer = require "furca.web.explorer"
local operand = require "furca.operand"
local progress = require "furca.base.progress"
local screen = require "furca.base.screen"
local text = require "furca.base.text"

--- The rule that is given, or else a grammar's rules of rank > 2.
---@param given furca.Input
---@param options furca.Options
---@return fun(): furca.Rule?
---@return integer count
local function rules_of(given, options)
  local rules = { operand.one_rule(given, options) }
  local places, n = { 1 }, 0
  if not rules[1] then
    local grammar = operand.grammar(given, options)
    rules, places = grammar.rules, grammar.handle:suprabinary()
  end
  local function next_rule()
    n = n + 1
    return places[n] and rules[places[n]]
  end
  return progress.over(next_rule, "rule"), #places -- no total, since the page may be full sooner
end

---@param options furca.Options
---@param has_rules boolean
local function check_options(options, has_rules)
  local path = options.output
  if not path and not screen.notebook then
    errors.fail("explore needs -o PAGE.html, for the page to go to")
  elseif path and path ~= "-" and not path:lower():find("%.html?$") then
    errors.fail("a page's name must end in .html, unlike %s", path)
  elseif path == "-" and options.json then
    errors.fail("--json needs a file after -o, for the page to go to")
  end
  for _, name in
    ipairs(has_rules and {} or { "brule", "algebra", "formalism", "as_written", "line", "rule" })
  do
    if options[name] then
      errors.fail(
        "--%s is for a RULE or a FILE; the page of permutations is for strings",
        (name:gsub("_", "-"))
      )
    end
  end
end

---@type furca.Command
return {
  summary = "write a web page for trying orders and joins",
  operands = { { name = "RULE|FILE", kind = "input", optional = true } },
  flags = {
    { "output", value = "PAGE.html", help = "the page to write" },
    "line",
    "rule",
    "algorithm",
    "reading",
    "json",
  },
  about = [[
Writes one page that needs no network and no server. On it, a student drags the target's variables into
any order, up to rank 7. The page shows the links, the matrix, the verdict and the binary rules, and
has the game of `play`. Its address holds its state, so a link such as page.html#2413 shares it.

With a RULE or a FILE, the page has the game for that rule, or for each of rank above 2. It only looks up
what furca has worked out, and stays under 1 MB. In a notebook, the page appears in the cell unless -o
is given.]],
  keys = "bytes, and permutations or rules (how many the page has)",
  examples = { "explore -o orders.html", "explore examples/transducer.furca -o game.html" },
  keeps_it = true,

  run = function(options, given)
    check_options(options, given ~= nil)
    local report = {}
    local page
    if given then
      local rules, count = rules_of(given, options)
      page, report.rules = explorer.of_rules(rules, count, options)
    else
      page, report.permutations = explorer.of_permutations()
    end
    if options.output then
      io.stdout:flush()
      core.write(options.output, page)
    else
      screen.notebook.display(screen.notebook.page(page, "The page of explore needs a browser."))
    end
    report.bytes = #page
    return report
  end,

  present = function() end,

  summarize = function(options, report)
    if not options.output then
      return nil
    end
    local content = report.rules and text.count(report.rules, "rule")
      or text.count(report.permutations, "permutation")
    return ("A page with %s written, in %s kB."):format(
      content,
      text.number((report.bytes + 999) // 1000)
    )
  end,

  json = function(report)
    return report
  end,
}
