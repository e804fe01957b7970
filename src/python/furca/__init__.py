"""furca from Python: `call` gives a command's JSON, and `run` runs lines as at furca's prompt.

In a notebook, `%load_ext furca` adds `%%furca` cells and `%furca` lines. All of these share one
furca process, so what one defines, the others can use.
"""
from __future__ import annotations

import atexit
import os
import sys
from typing import Any

from .client import Client, Error, Reply

__all__ = ["Error", "call", "run"]

_client = Client()
atexit.register(_client.close)


def _show(reply: Reply) -> None:
    ipython = sys.modules.get("IPython")
    if reply["reply"] == "text":
        getattr(sys, reply["stream"]).write(reply["text"])
    elif ipython and ipython.get_ipython():
        ipython.display.publish_display_data(reply["data"])
    else:
        print(reply["data"]["text/plain"])


def _word(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def _flag_words(name: str, value: object) -> list[str]:
    flag = "--" + name.rstrip("_").replace("_", "-")  # from_ stands for the keyword from
    if isinstance(value, bool) or value is None:
        return [flag] if value else []
    return [f"{flag}={_word(one)}" for one in (value if isinstance(value, (list, tuple)) else [value])]


def run(code: str) -> None:
    """Runs commands and Lua, and shows their results. Raises `Error` at the first that fails."""
    _client.request({"request": "run", "code": code}, _show)


def call(command: str, *operands: object, **flags: object) -> dict[str, Any]:
    """Runs a command, and returns what its --json prints.

    Each operand is one word, as in a shell: `call("explain", "A -> B C D, D a B C")`. A flag has _
    for -, and is True if it takes no value: `call("binarize", "g.cfg", output="b.cfg", no_share=True)`.
    """
    words = [word for name, value in flags.items() for word in _flag_words(name, value)]
    words = [command, *words, "--", *map(_word, operands)]
    result: dict[str, Any] = _client.request({"request": "call", "words": words}, _show)["result"]
    return result


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext furca` calls."""

    def furca(line: str, cell: str | None = None) -> None:
        """Runs the rest of the line, or of the cell, in furca."""
        run(line if cell is None else f"{line}\n{cell}")  # an error's line counts that of %%furca

    keep_braces = sys.modules["IPython.core.magic"].no_var_expand  # they are Lua's, not Python's
    shell.register_magic_function(keep_braces(furca), magic_kind="line_cell")
