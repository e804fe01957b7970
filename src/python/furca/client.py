"""One furca process, and the protocol of `furca kernel --serve`."""
from __future__ import annotations

import contextlib
import decimal
import json
import os
import pathlib
import signal
import subprocess
import threading
from typing import Any, Callable, Dict, Iterator

PROTOCOL = 1

#: Registering the kernel writes the path of its furca into this file.
PROGRAM_FILE = pathlib.Path(__file__).with_name("program.txt")

Reply = Dict[str, Any]
Listener = Callable[[Reply], None]


class Error(Exception):
    """furca's error. `details` has `message`, and perhaps `file`, `line`, `column` and `cell_line`."""

    def __init__(self, details: Reply) -> None:
        super().__init__(details)
        self.details = details

    def __str__(self) -> str:
        return str(self.details["message"])

    def _render_traceback_(self) -> list[str]:
        """What a notebook shows. Jupyter obeys control codes, so those of the message are escaped."""
        shown = "".join(c if c >= " " or c in "\n\t" else f"\\u{ord(c):04x}" for c in str(self))
        place = f" in line {self.details['cell_line']}" if "cell_line" in self.details else ""
        return [f"\x1b[1;31merror{place}:\x1b[0m {shown}"]


class Ended(Error):
    """The furca process is gone, and its variables with it."""

    @staticmethod
    def with_status(status: int) -> Ended:
        how = f"by the signal {-status}" if status < 0 else f"with the status {status}"
        outlook = "The next cell starts it anew, without the variables and definitions."
        return Ended({"message": f"furca has ended, {how}. {outlook}"})


def find_program() -> str:
    """$FURCA, or else the furca that installed this module, or else the one on the PATH."""
    if os.environ.get("FURCA"):
        return os.environ["FURCA"]
    return os.fsdecode(PROGRAM_FILE.read_bytes()) if PROGRAM_FILE.exists() else "furca"


class Client:
    """Starts furca for the first request, and again after it has ended."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._has_begun = False
        self._was_interrupted = False
        self.version = ""
        os.register_at_fork(after_in_child=self._forget_process)

    def request(self, request: Reply, listener: Listener = lambda reply: None) -> Reply:
        """Gives `listener` each text and display, and returns the last reply."""
        with contextlib.suppress(FileNotFoundError):  # the current folder may have been removed
            request = {**request, "folder": os.getcwd()}
        with self._lock, self._forwarding_interrupts():
            try:
                last = self._exchange(request, listener)
            except BaseException:
                self.close()  # its further replies would be taken for those of the next request
                raise
        if self._was_interrupted or last.get("error", {}).get("interrupted"):
            raise KeyboardInterrupt
        if "error" in last and "result" not in last:
            raise Error(last["error"])
        return last

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.terminate()
            with contextlib.suppress(OSError):
                process.communicate()

    def _forget_process(self) -> None:
        """A forked Python needs a furca of its own, or it would read replies that are meant for others."""
        self._process = None
        self._lock = threading.Lock()

    def _start(self) -> None:
        program = find_program()
        try:
            self._process = subprocess.Popen(
                [program, "kernel", "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        except OSError as cause:
            advice = "If it has moved, run `furca kernel --install` again."
            raise Error({"message": f"cannot start {program}: {cause.strerror}. {advice}"}) from None
        ready = self._receive()
        if ready.get("protocol") != PROTOCOL:
            raise Error({"message": f"{program} has another protocol; run `furca kernel --install` again"})
        self.version = ready["version"]

    def _receive(self) -> Reply:
        assert self._process and self._process.stdout
        line = self._process.stdout.readline()
        if not line.endswith(b"\n"):
            raise Ended.with_status(self._process.wait())
        reply: Reply = json.loads(line, parse_int=read_integer)
        return reply

    def _exchange(self, request: Reply, listener: Listener) -> Reply:
        if not self._process:
            self._start()
        assert self._process and self._process.stdin
        with contextlib.suppress(BrokenPipeError):  # reading will say that it has ended
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
        while (reply := self._receive())["reply"] != "done":
            if reply["reply"] != "begun":
                listener(reply)
                continue
            self._has_begun = True
            if self._was_interrupted:
                self._interrupt()
        return reply

    def _interrupt(self, *_: object) -> None:
        """furca ignores an interrupt that comes before it has begun, so that one is held back."""
        self._was_interrupted = True
        if self._process and self._has_begun:
            self._process.send_signal(signal.SIGINT)

    @contextlib.contextmanager
    def _forwarding_interrupts(self) -> Iterator[None]:
        """Meanwhile Ctrl-C raises nothing, which could leave a reply half read."""
        self._has_begun = self._was_interrupted = False
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        previous = signal.signal(signal.SIGINT, self._interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)


def read_integer(digits: str) -> int:
    """A count of parses may have more digits than `int` takes from a string."""
    return int(decimal.Decimal(digits))
