"""A parser that is a long-lived process speaking JSON Lines (`schemas/protocol.schema.json`)."""

import contextlib
import itertools
import json
import os
import queue
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ibis_corpus import Case
from ibis_harness import schema
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.capture import FLOOD, Drain, decode
from ibis_harness.adapters.process import Children, describe_exit, locate
from ibis_harness.scoring.answer import Answer, Said
from ibis_harness.shell import quote, split
from ibis_harness.terminal import shorten
from ibis_spec.errors import IbisError

DEFAULT_START_TIMEOUT = 60.0
_CLAIMS = ("versions", "drafts", "kinds", "offers", "up_to", "scopes")


class _Broken(Exception):
    """The adapter did not keep to the protocol, and its process is gone."""

    def __init__(self, said: Said, detail: str, output: str, blameless: bool) -> None:
        self.said, self.detail, self.output, self.blameless = said, detail, output, blameless


class _Session:
    """One process. A thread does the blocking, as Windows cannot wait on a pipe with a timeout."""

    def __init__(
        self, children: Children, words: Sequence[str], folder: Path, settings: Mapping[str, Any]
    ) -> None:
        self.received = ""
        self._encoding = settings.get("encoding")
        self._stderr = Drain()
        # We keep the adapter's end of its input too, to see what it leaves unread.
        reading, writing = os.pipe()
        self._unread, self._input = os.fdopen(reading, "rb", 0), os.fdopen(writing, "wb", 0)
        try:
            env = settings.get("env", {})
            self.child = children.spawn(words, folder, env, stdin=reading, stderr=self._stderr.fd)
        except BaseException:
            for each in (self._stderr, self._unread, self._input):
                each.close()
            raise
        self._stderr.child = self.child
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._pump, daemon=True).start()

    def _pump(self) -> None:
        stdout = self.child.process.stdout
        assert stdout
        with contextlib.suppress(OSError, ValueError), stdout, self._input:
            while (request := self._requests.get()) is not None:
                self._input.write(request)
                self._replies.put(stdout.readline(FLOOD))
        self._replies.put(b"")

    def stderr(self) -> str:
        """What the adapter wrote there since the last call."""
        return decode(self._stderr.take(), self._encoding)

    def exchange(self, request: str, part: str, timeout: float) -> dict[str, Any]:
        """Send the text, and read one line that fits a part of the protocol's schema."""
        self.received = ""
        self._requests.put(request.encode())
        line = self._reply(timeout)
        self.received = decode(line, self._encoding).rstrip("\r\n")
        if len(line) >= FLOOD or self._stderr.flooded:
            raise self.abandon(f"wrote more than {FLOOD // 2**20} MB")
        if not line:
            self.child.wait(1)
            code = self.child.end()
            self.hang_up()
            # It ended of itself, or before it took the request: this file is not the cause.
            blameless = bool(request) and (code == 0 or bool(self._unread.read(1)))
            raise self.abandon(f"{describe_exit(code)} before its {part}", blameless=blameless)
        try:
            message: dict[str, Any] = _without_nulls(json.loads(self.received, parse_int=_integer))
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

    def abandon(self, detail: str, said: Said = "crash", *, blameless: bool = False) -> _Broken:
        self.hang_up()
        self.child.end()
        output = f"{self.received}\n{self.stderr()}".strip()
        self.close()
        return _Broken(said, detail, output, blameless)

    def hang_up(self) -> None:
        self._requests.put(None)

    def close(self) -> None:
        self._stderr.close()
        self._unread.close()


def _without_nulls(message: Any) -> Any:
    """Most languages write null for a field that is not set."""
    if not isinstance(message, dict):
        return message
    return {key: value for key, value in message.items() if value is not None}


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
        session = _Session(self.children, self._words, self._folder, self.settings)
        timeout = self.settings.get("start_timeout", DEFAULT_START_TIMEOUT)
        hello = session.exchange("", "handshake", timeout)
        session.stderr()  # A banner belongs to no file.
        return session, hello

    def _exchange(self, request: str) -> tuple[_Session, dict[str, Any]]:
        """A process that has died since its last answer costs the next file nothing."""
        try:
            session = self._idle.pop()
            return session, session.exchange(request, "answer", self.timeout)
        except IndexError:
            pass
        except _Broken as broken:
            if not broken.blameless:
                raise
        session, _ = self._connect()
        return session, session.exchange(request, "answer", self.timeout)

    def _ask(self, case: Case) -> Answer:
        number = next(self._ids)
        request = json.dumps(
            {"id": number, "file": str(case.path), "version": case.version, "drafts": case.drafts}
        )
        try:
            session, reply = self._exchange(request + "\n")
            if reply["id"] != number:
                raise session.abandon("answered with the id of another request")
        except _Broken as broken:
            told = (("sent", request), ("received", broken.output))
            return Answer(broken.said, broken.output, broken.detail, transcript=told)
        stderr = session.stderr()
        transcript = (("sent", request), ("received", session.received), ("stderr", stderr))
        self._idle.append(session)
        return Answer(
            reply["verdict"],
            "\n".join(filter(None, (reply.get("message"), stderr.rstrip()))),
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
            for session in idle:
                session.close()
