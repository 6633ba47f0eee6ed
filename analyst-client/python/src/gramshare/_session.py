"""The client's process. One serves every call, a JSON line at a time."""
import atexit
import contextlib
import json
import locale
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import IO, Any, cast

from ._conditions import GramshareError, Json, signal

PROTOCOL = 1
CLIENT = Path(__file__).parent / "client"


def _variables() -> dict[str, str]:
    """Those that the client reads. It is restarted when one changes."""
    read = re.compile("GRAMSHARE_|JAVA_|(HTTPS|NO)_PROXY$", re.IGNORECASE)
    return {k: v for k, v in os.environ.items() if read.match(k)}


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=Path(home, "bin") if home else None)
    if java is None:
        raise GramshareError(
            "Java was not found. Install Java 17 or newer, or set JAVA_HOME.",
            "no-java",
        )
    return java


class _Client:
    def __init__(self) -> None:
        command = [
            _java(), f"@{CLIENT / 'session.options'}",
            *shlex.split(os.environ.get("JAVA_OPTS", "")),
            "-cp", str(CLIENT / "lib" / "*"),
            "org.gramshare.analyst.cli.AnalystCommand",
            "session", "--protocol", str(PROTOCOL),
        ]
        # In the C locale, Java reads file names as ASCII.
        plain = locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX", "C.UTF-8")
        self.variables = _variables()
        self.started = False
        self.log = tempfile.TemporaryFile()
        # In a session of its own, it does not get the terminal's Ctrl-C.
        self.process = subprocess.Popen(
            command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=self.log, start_new_session=True,
            env={**os.environ, "LC_ALL": "C.UTF-8"} if plain else None,
        )
        self.requests = cast(IO[bytes], self.process.stdin)
        self.output = cast(IO[bytes], self.process.stdout)
        self.replies = open(self.output.fileno(), "rb", closefd=False)

    def is_usable(self) -> bool:
        return self.process.poll() is None and self.variables == _variables()

    def exchange(self, request: Json) -> Json:
        """The last reply, with the messages that came before it."""
        rest = memoryview(json.dumps(request).encode() + b"\n")
        with contextlib.suppress(OSError):  # Reading tells why it ended.
            while rest:
                rest = rest[self.requests.write(rest):]
        messages: list[Json] = []
        other = b""
        for line in self.replies:
            if not (line.startswith(b"{") and line.endswith(b"\n")):
                other += line
            elif (reply := json.loads(line))["type"] == "done":
                return {**reply, "messages": messages}
            elif reply["type"] == "hello":
                self.started = True
            else:
                messages.append(reply)
        raise self._ended(other)

    def _ended(self, output: bytes) -> GramshareError:
        self.log.seek(0)
        said = (output + self.log.read()).decode(errors="replace").splitlines()
        return GramshareError("\n".join([
            "The client ended unexpectedly. The next call starts it again.",
            *([] if self.started else ["It needs Java 17 or newer."]),
            *[line for line in said if "incubator modules" not in line][-10:],
        ]), "client-ended")

    def release_pipes(self) -> None:
        for stream in self.requests, self.output, self.log:
            stream.close()

    def stop(self) -> None:
        """At the end of its input it removes unfinished files, and exits."""
        self.release_pipes()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


_lock = threading.RLock()
_client: _Client | None = None


def stop() -> None:
    """Ends the client's process. The next call starts another."""
    global _client
    client, _client = _client, None
    if client:
        client.stop()


def _forget() -> None:
    """A forked process must leave its parent's client alone."""
    global _client, _lock
    if _client:
        _client.release_pipes()
    _client, _lock = None, threading.RLock()


atexit.register(stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def call(*arguments: str, quiet: bool = False, **fields: Any) -> Json:
    """Runs a command. A quiet call signals only errors."""
    global _client
    with _lock:
        if not (_client and _client.is_usable()):
            stop()
            _client = _Client()
        try:
            reply = _client.exchange({"arguments": arguments, **fields})
        except BaseException:
            stop()  # After an interrupt it is still at work on this request.
            raise
    for said in reply["messages"]:
        if not quiet or said["type"] == "error":
            signal(said)
    return reply
