"""A parser that is one process for each file."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ibis_corpus import Case
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.capture import FLOOD, decode, run_piped, run_spooled
from ibis_harness.adapters.process import describe_exit, locate
from ibis_harness.scoring.answer import Answer, Said, kind_of
from ibis_harness.shell import quote, split
from ibis_spec.errors import IbisError

# Python, Java and Node all exit 1 on an uncaught exception, which would pass for a rejection.
UNCAUGHT = r'Traceback \(most recent call last\):|Exception in thread "|^Node\.js v\d'
_PLACEHOLDER = re.compile(r"\{(file|name|folder|version|drafts)\}")
_CMD_SYNTAX = re.compile(r'[&|<>^%!"]')


class CommandParser(Parser):
    """Takes its verdict from the exit code, or from patterns in the output."""

    spooled = False
    """Whether its output goes to a file, and not to a pipe."""

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        self._table = table = settings["command"]
        self._folder = folder
        self._words = words = split(table["run"])
        self._in_case_folder = any("{name}" in word for word in words)
        if not (self._in_case_folder or any("{file}" in word for word in words)):
            hint = "put {file} where the path goes, as in 'prog {file}'"
            raise IbisError(f"the command {quote(words)} names no file", hint)
        self._patterns = {
            key.removesuffix("_pattern"): _compile(key, pattern)
            for key, pattern in {"crash_pattern": UNCAUGHT, **table}.items()
            if key.endswith("_pattern") and pattern
        }
        fixed = [Path(word).name for word in words if "{" not in word]
        super().__init__(settings, " ".join(fixed)[:60] or "command")

    def _start(self) -> None:
        self._words[0] = locate(self._words[0], self._folder)

    def _ask(self, case: Case) -> Answer:
        words = self._expand(case)
        # Windows runs a batch file through cmd.exe, and no quoting makes these characters safe.
        if words[0].lower().endswith((".bat", ".cmd")) and _CMD_SYNTAX.search(str(case.path)):
            return Answer("unsupported", "a batch file cannot safely be given this file name")
        return self.execute(words, case.path.parent if self._in_case_folder else self._folder)

    def _expand(self, case: Case) -> list[str]:
        name = case.path.name
        values = {
            "file": str(case.path),
            "name": f"./{name}" if name.startswith("-") else name,
            "folder": str(case.path.parent),
            "version": case.version,
            "drafts": ",".join(case.drafts),
        }
        words = []
        for word in self._words:
            if word == "{flags}":
                words += self._table.get("flags", {}).get(kind_of(case), [])
            else:
                words.append(_PLACEHOLDER.sub(lambda match: values[match[1]], word))
        return words

    def execute(self, words: Sequence[str], folder: Path) -> Answer:
        run = run_spooled if self.spooled else run_piped
        env = self.settings.get("env", {})
        code, data, in_time, flooded = run(self.children, words, folder, env, self.timeout)
        output = decode(data, self.settings.get("encoding"))
        said, detail = self._verdict(code, output)
        if flooded:
            said, detail = "crash", f"wrote more than {FLOOD // 2**20} MB"
        elif not in_time:
            said, detail = "timeout", f"no answer within {self.timeout:g} s"
        transcript = (
            ("ran", quote(words)),
            ("in", str(folder.absolute())),
            ("exit code", str(code)),
            ("output", output),
        )
        return Answer(said, output, detail, self._lines(output), transcript=transcript)

    def _verdict(self, code: int, output: str) -> tuple[Said, str]:
        found = {key: pattern.search(output) for key, pattern in self._patterns.items()}
        accepting = code in self._table.get("accept_codes", [0])
        if not (accepting or code in self._table.get("reject_codes", [1])):
            return "crash", describe_exit(code)
        if found.get("crash"):
            return "crash", "the output matches the crash pattern"
        if found.get("reject"):
            return "illegal", ""
        if accepting and found.get("accept", True):
            return "legal", ""
        if "reject" not in found:
            return "illegal", ""
        return "crash", f"{describe_exit(code)}, and the output holds no verdict"

    def _lines(self, output: str) -> list[int]:
        pattern = self._patterns.get("line")
        found = (match[1] or "" for match in pattern.finditer(output)) if pattern else ()
        return [int(each) for each in found if each.isdecimal() and len(each) < 10]


def _compile(key: str, pattern: str) -> re.Pattern[str]:
    try:
        compiled = re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError) as error:
        raise IbisError(f"{key} is not a regular expression: {error}") from None
    if key == "line_pattern" and not compiled.groups:
        raise IbisError("line_pattern has no group", hint=r"write it like 'line (\d+)'")
    return compiled
