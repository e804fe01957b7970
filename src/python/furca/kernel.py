"""The Jupyter kernel: it passes Jupyter's requests on to one furca process."""
from __future__ import annotations

import threading
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from .client import Client, Ended, Error, Reply


class TextCollector:
    """Sends texts together that come within a moment. Jupyter drops messages past 1,000 a second."""

    DELAY_SECONDS = 0.05

    def __init__(self, kernel: FurcaKernel) -> None:
        self._kernel = kernel
        self._lock = threading.RLock()
        self._stream = ""
        self._texts: list[str] = []

    def add(self, stream: str, text: str) -> None:
        with self._lock:
            if stream != self._stream:
                self.flush()
            if not self._texts:
                threading.Timer(self.DELAY_SECONDS, self.flush).start()
            self._stream = stream
            self._texts.append(text)

    def flush(self) -> None:
        with self._lock:
            if self._texts:
                self._kernel.publish("stream", {"name": self._stream, "text": "".join(self._texts)})
                self._texts.clear()


class FurcaKernel(Kernel):
    implementation = "furca"
    language_info = {
        "name": "furca",
        "mimetype": "text/x-lua",
        "file_extension": ".txt",
        "codemirror_mode": "lua",
        "pygments_lexer": "text",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._client = Client()
        self._collector = TextCollector(self)
        self._cell_request: Any = None
        self._unreported_end: Ended | None = None
        self._ask({"request": "is_complete", "code": ""})  # which starts furca
        self.implementation_version = self._client.version
        self.language_info = {**self.language_info, "version": self._client.version}
        self.banner = f"furca {self._client.version}, a workbench for grammar binarization. Try `help`."

    @property
    def kernel_info(self) -> Reply:
        """ipykernel 7 would claim Python's debugger and subshells, and furca has neither."""
        return {**super().kernel_info, "supported_features": []}

    def publish(self, kind: str, content: Reply) -> None:
        self.session.send(self.iopub_socket, kind, content, self._cell_request)

    def _show(self, reply: Reply) -> None:
        if reply["reply"] == "text":
            self._collector.add(reply["stream"], reply["text"])
        else:
            self._collector.flush()
            self.publish("display_data", {"data": reply["data"], "metadata": {}})

    def _ask(self, request: Reply) -> Reply:
        """For requests that have no way to show an error. If furca has ended, the next cell says so."""
        try:
            return self._client.request(request)
        except Ended as end:
            self._unreported_end = end
        except (Error, KeyboardInterrupt):
            pass
        return {}

    def _run(self, code: str, silent: bool) -> Reply | None:
        """Returns the error, if there is one."""
        end, self._unreported_end = self._unreported_end, None
        try:
            if end:
                raise end
            self._client.request({"request": "run", "code": code}, ignore if silent else self._show)
        except Error as error:
            if "\n" not in code.strip():
                error.details.pop("cell_line", None)
            return {"ename": "Error", "evalue": str(error), "traceback": error._render_traceback_()}
        except KeyboardInterrupt:
            return {"ename": "KeyboardInterrupt", "evalue": "interrupted", "traceback": ["interrupted"]}
        finally:
            self._collector.flush()
        return None

    async def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Reply:
        self._cell_request = self.get_parent("shell")
        error = self._run(code, silent)
        if not error:
            return {"status": "ok", "execution_count": self.execution_count, "user_expressions": {},
                    "payload": []}
        if not silent:
            self.publish("error", error)
        return {"status": "error", "execution_count": self.execution_count, **error}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        found = self._ask({"request": "complete", "before": code[:cursor_pos]})
        start = cursor_pos - len(found.get("word", ""))
        return {"status": "ok", "matches": found.get("matches", []), "cursor_start": start,
                "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        found = self._ask({"request": "inspect", "before": code[:cursor_pos], "after": code[cursor_pos:]})
        data = {"text/plain": found["help"]} if found.get("help") else {}
        return {"status": "ok", "found": bool(data), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        if self._ask({"request": "is_complete", "code": code}).get("is_complete", True):
            return {"status": "complete"}
        return {"status": "incomplete", "indent": "  "}

    async def do_shutdown(self, restart: bool) -> Reply:
        self._client.close()
        return {"status": "ok", "restart": restart}


def ignore(_: Reply) -> None:
    """The listener of a silent cell."""


def main() -> None:
    IPKernelApp.launch_instance(kernel_class=FurcaKernel)
