-- Usage: furca reference.lua OUTPUT
-- Writes the command table as the manual's page (.md), the man page (.1) or bash's completion (.bash).
local choices = require "furca.repl.choices"
local command = require "furca.cli.command"
local core = require "furca.core"
local flags = require "furca.flags"
local help = require "furca.repl.help"
local text = require "furca.base.text"

local ENTRIES = text.map(command.names, command.find)

local ABOUT = [[
Each command works in a shell (`furca stats FILE`), in the REPL (`stats FILE`) and in Lua (`furca.stats(FILE)`).
`-` is standard input or output. Results go to standard output; summaries, notices and progress go to standard error.
The files of `examples/` are built in, so those paths work in any folder.
A command that has the flag `--json` then prints its result, or its error, as one JSON object.
There, a key that holds a rule has it as text, and the same key with _data added has it as data.]]

local TABLES = {
  {
    heading = "Invocation",
    { "furca", "the REPL; commands that are piped in run without prompts" },
    { "furca COMMAND ...", "one command" },
    { "furca SCRIPT.lua ARG...", "a script; -i goes on to the REPL" },
    { "furca -e LUA", "a line of Lua" },
    { "furca -l FILE.lua ...", "load algebras, b-rules and formalisms first; repeatable" },
    { "furca --ascii ...", "keep furca's own signs within ASCII" },
  },
  {
    heading = "Exit status",
    { "0", "done" },
    {
      "1",
      "a check did not say yes: verify, check, rcg, payoff, or --strict with a rule left; also score "
        .. "with trees of different sentences, and play --json with a forbidden move",
    },
    {
      "2",
      "bad usage, bad input, an input past a limit, or a failed write; the JSON has the key error",
    },
    { "128 + N", "stopped by signal N; 130 for Ctrl-C" },
  },
  {
    heading = "Environment",
    { "FURCA", "the program that the Jupyter kernel and the Python module start" },
    { "FURCA_HISTORY", "the history file, by default ~/.furca_history; empty for none" },
    { "FURCA_VIEWER", "the command with which view opens a picture" },
    { "FURCA_IMAGES", "the images that the terminal can show: kitty, iterm2, sixel or none" },
    { "FURCA_ASCII", "1 works like --ascii, as does a terminal whose locale is not UTF-8" },
    { "FURCA_PROGRESS_DELAY", "the seconds before a progress bar shows; 0.5 by default" },
    { "NO_COLOR", "no colour; there is never any outside a terminal" },
    { "TMPDIR", "the folder for temporary files, such as those of large grammars and of view" },
  },
}

---@param entry furca.Command
---@return string
local function prose_of(entry)
  return entry.about .. (entry.keys and "\n\nThe keys of --json: " .. entry.keys .. "." or "")
end

--- Flags that several commands have in the same words are described once.
---@return table<furca.Flag, integer>
local function count_uses()
  local uses = {}
  for _, entry in ipairs(ENTRIES) do
    for _, flag in ipairs(entry.flags) do
      uses[flag] = (uses[flag] or 0) + 1
    end
  end
  return uses
end

---@param style { heading: function, subheading: function, prose: function, rows: function, code: function }
---@return string
local function document(style)
  local parts, uses, shared = { style.prose(ABOUT) }, count_uses(), {}
  for _, own in ipairs(TABLES) do
    parts[#parts + 1] = style.heading(own.heading) .. style.rows(own)
  end
  parts[#parts + 1] = style.heading "Commands"
  for _, entry in ipairs(ENTRIES) do
    local own, others = {}, {}
    for _, flag in ipairs(entry.flags) do
      local row = { help.flag_usage(flag), flag.help }
      table.insert(
        uses[flag] > 1 and others or own,
        uses[flag] > 1 and "`" .. flags.spelling(flag) .. "`" or row
      )
      shared[flag.name] = uses[flag] > 1 and row or shared[flag.name]
    end
    parts[#parts + 1] = style.subheading(entry)
      .. style.prose(entry.summary:gsub("^%l", string.upper) .. ". " .. prose_of(entry))
      .. (own[1] and style.rows(own) or "")
      .. (others[1] and style.prose("Shared flags: " .. table.concat(others, " ")) or "")
      .. style.code(text.map(entry.examples, help.for_shell))
  end
  parts[#parts + 1] = style.heading "Shared flags"
    .. style.rows(text.map(text.sorted_keys(shared), function(name)
      return shared[name]
    end))
  return table.concat(parts)
end

local WRITERS = {}

function WRITERS.md()
  return "# Commands\n\n<!-- Made by `make manual` from lua/furca/commands. -->\n\n"
    .. document {
      heading = function(name)
        return "## " .. name .. "\n\n"
      end,
      subheading = function(entry)
        return ("### %s\n\n`%s`\n\n"):format(entry.name, command.usage(entry))
      end,
      prose = function(prose)
        return prose .. "\n\n"
      end,
      rows = function(rows)
        return "| | |\n|---|---|\n"
          .. table.concat(text.map(rows, function(row)
            return ("| `%s` | %s |\n"):format(row[1]:gsub("|", "\\|"), (row[2]:gsub("|", "\\|")))
          end))
          .. "\n"
      end,
      code = function(lines)
        return "```sh\n" .. table.concat(lines, "\n") .. "\n```\n\n"
      end,
    }:sub(1, -2)
end

---@param plain string
---@return string
local function roff(plain)
  return (
    plain
      :gsub("[\\'-]", { ["\\"] = "\\e", ["'"] = "\\(aq", ["-"] = "\\-" })
      :gsub("`(.-)`", "\\fB%1\\fR")
      :gsub("[\194-\244][\128-\191]*", function(sign)
        return ("\\[u%04X]"):format(utf8.codepoint(sign))
      end)
      :gsub("%f[^\n%z]%.", "\\&.")
      :gsub("\n\n", "\n.PP\n")
  )
end

WRITERS["1"] = function()
  return ('.TH FURCA 1 "" "furca %s"\n.nh\n.ad l\n\z
    .SH NAME\nfurca \\- a workbench for grammar binarization\n.SH DESCRIPTION\n'):format(
    core.version
  ) .. document {
    heading = function(name)
      return ".SH " .. name:upper() .. "\n"
    end,
    subheading = function(entry)
      return ".SS " .. roff(command.usage(entry)) .. "\n"
    end,
    prose = function(prose)
      return ".PP\n" .. roff(prose) .. "\n"
    end,
    rows = function(rows)
      return table.concat(text.map(rows, function(row)
        return (".TP\n\\fB%s\\fR\n%s\n"):format(roff(row[1]), roff(row[2]))
      end))
    end,
    code = function(lines)
      return ".PP\n.RS\n.nf\n" .. roff(table.concat(lines, "\n")) .. "\n.fi\n.RE\n"
    end,
  } .. ".SH SEE ALSO\nThe manual is in share/doc/furca, and \\fBfurca tutorial\\fR teaches the rest.\n"
end

local BASH = [[
# Completion for furca, made from its command table.
_furca() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} name='' words='' n
  [ "$word" != = ] || word=
  [ "$before" != = ] || before=${COMP_WORDS[COMP_CWORD - 2]}
  for ((n = 1; n < COMP_CWORD; n++)); do
    case ${COMP_WORDS[n]} in
    -l | -e) ((n++)) ;;
    -*) ;;
    *) name=${COMP_WORDS[n]} && break ;;
    esac
  done
  case "$name $before $word" in
  ' -l '* | ' -e '*) ;;
  ' '*' -'*) words='-e -i -l --ascii --help --version' ;;
  ' '*) words='%s' ;;
%s
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _furca furca
]]

function WRITERS.bash()
  local cases = {}
  local function add(pattern, words)
    cases[#cases + 1] = ("  %s) words='%s' ;;"):format(pattern, table.concat(words, " "))
  end
  for _, entry in ipairs(ENTRIES) do
    for _, flag in ipairs(entry.flags) do
      if choices.of_flag(flag)[1] then
        add(("'%s --%s '*"):format(entry.name, flag.name), choices.of_flag(flag))
      end
    end
    add(("'%s '*' -'*"):format(entry.name), text.map(entry.flags, flags.long_spelling))
    local values = entry.operands[1] and choices.of_operand(entry.operands[1])
    if values then
      add(("'%s %s '*"):format(entry.name, entry.name), values)
    end
  end
  return BASH:format(table.concat(command.names, " "), table.concat(cases, "\n"))
end

core.write(..., WRITERS[(...):match("%.(%w+)$")]())
