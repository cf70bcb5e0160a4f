"""A parser that is a long-lived process speaking JSON Lines (`schemas/protocol.schema.json`)."""

import contextlib
import itertools
import json
import queue
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ibis_corpus import Case
from ibis_harness import schema
from ibis_harness.adapters.answer import Answer, Said
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.process import FLOOD, Child, Drain, describe_exit, locate
from ibis_harness.run.judge import shorten
from ibis_harness.shell import quote, split
from ibis_spec.errors import IbisError

DEFAULT_START_TIMEOUT = 60.0
_CLAIMS = ("versions", "drafts", "kinds", "offers")


class _Broken(Exception):
    """The adapter did not keep to the protocol, and its process is gone."""

    def __init__(self, said: Said, detail: str, output: str) -> None:
        self.said, self.detail, self.output = said, detail, output


class _Session:
    """One process. A thread does the blocking, as Windows cannot wait on a pipe with a timeout."""

    def __init__(self, child: Child) -> None:
        self.child = child
        self.stderr = Drain(child, child.process.stderr)
        self.received = ""
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._pump, daemon=True).start()

    def _pump(self) -> None:
        stdin, stdout = self.child.process.stdin, self.child.process.stdout
        assert stdin
        assert stdout
        with contextlib.suppress(OSError), stdout, stdin:
            while (request := self._requests.get()) is not None:
                stdin.write(request)
                stdin.flush()
                self._replies.put(stdout.readline(FLOOD))
        self._replies.put(b"")

    def exchange(self, request: str, part: str, timeout: float) -> dict[str, Any]:
        """Send the text, and read one line that fits a part of the protocol's schema."""
        self.received = ""
        self._requests.put(request.encode())
        line = self._reply(timeout)
        self.received = line.decode("utf-8-sig", errors="replace").rstrip("\r\n")
        if len(line) >= FLOOD or self.stderr.flooded:
            raise self.abandon(f"wrote more than {FLOOD // 2**20} MB")
        if not line:
            self.child.wait(1)
            raise self.abandon(f"{describe_exit(self.child.end())} before its {part}")
        try:
            message: dict[str, Any] = json.loads(self.received, parse_int=_integer)
            fault = schema.fault(message, "protocol", part)
        except (ValueError, RecursionError):
            raise self.abandon(f"wrote a line that is not JSON in place of its {part}") from None
        if fault:
            raise self.abandon(f"wrote a bad {part}: {fault}")
        return message

    def _reply(self, timeout: float) -> bytes:
        deadline = time.monotonic() + timeout
        while (left := deadline - time.monotonic()) > 0:
            with contextlib.suppress(queue.Empty):
                return self._replies.get(timeout=min(left, 0.2))
            if self.child.process.poll() is not None:
                self.child.end()  # A child that it left behind may be holding the pipe open.
        raise self.abandon(f"no answer within {timeout:g} s", "timeout")

    def abandon(self, detail: str, said: Said = "crash") -> _Broken:
        self.hang_up()
        self.child.end()
        output = f"{self.received}\n{self.stderr.take(last=True)}".strip()
        return _Broken(said, detail, output)

    def hang_up(self) -> None:
        self._requests.put(None)


def _integer(digits: str) -> float:
    """An integer too large to compare with a float is read as one."""
    return int(digits) if len(digits) < 20 else float(digits)


class JsonLinesParser(Parser):
    """Keeps one process for each thread that asks, and replaces any that misbehaves."""

    start_hint = "the first line on stdout must be the handshake; see docs/adapters.md"

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        self._words = split(settings["jsonl"]["run"])
        self._folder = folder
        self._idle: list[_Session] = []
        self._ids = itertools.count(1)
        super().__init__(settings, "the adapter")

    def _start(self) -> None:
        self._words[0] = locate(self._words[0], self._folder)
        try:
            session, hello = self._connect()
        except _Broken as broken:
            raise self.start_error(broken.detail, broken.output) from None
        self._idle = [session]
        self.greeting = (("ran", quote(self._words)), ("received", session.received))
        claims = {key: hello[key] for key in _CLAIMS if key in hello}
        self.introduce(hello["name"], hello["version"], claims)

    def start_error(self, detail: str, output: str) -> IbisError:
        message = f"{self.name} did not start: {detail}\n{shorten(output)}"
        return IbisError(message.strip(), self.start_hint)

    def _connect(self) -> tuple[_Session, dict[str, Any]]:
        env = self.settings.get("env", {})
        session = _Session(self.children.spawn(self._words, self._folder, env, talk=True))
        timeout = self.settings.get("start_timeout", DEFAULT_START_TIMEOUT)
        return session, session.exchange("", "handshake", timeout)

    def _session(self) -> _Session:
        with contextlib.suppress(IndexError):
            return self._idle.pop()
        return self._connect()[0]

    def _ask(self, case: Case) -> Answer:
        number = next(self._ids)
        request = json.dumps(
            {"id": number, "file": str(case.path), "version": case.version, "drafts": case.drafts}
        )
        try:
            session = self._session()
            reply = session.exchange(request + "\n", "answer", self.timeout)
            if reply["id"] != number:
                raise session.abandon("answered with the id of another request")
        except _Broken as broken:
            told = (("sent", request), ("received", broken.output))
            return Answer(broken.said, broken.output, broken.detail, transcript=told)
        transcript = (
            ("sent", request),
            ("received", session.received),
            ("stderr", session.stderr.take()),
        )
        self._idle.append(session)
        return Answer(
            reply["verdict"],
            reply.get("message", ""),
            "the parser crashed, and its adapter caught that"
            if reply["verdict"] == "crash"
            else "",
            [int(line) for line in reply.get("lines", ())],
            reply.get("values"),
            reply.get("findings", ()),
            transcript,
        )

    def close(self) -> None:
        idle, self._idle = self._idle, []
        try:
            for session in idle:
                session.hang_up()
            for session in idle:
                session.child.wait(1)  # Time to return a licence or to write its coverage data.
        finally:
            super().close()
