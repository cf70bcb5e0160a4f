"""Tells the sub-parameters of a keyword from its rows, and reads them."""

import re
from collections.abc import Iterable

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.numerals import is_na
from ibis_refimpl.model.records import Place
from ibis_refimpl.model.wording import closest, short
from ibis_refimpl.syntax.blocks import Block
from ibis_refimpl.syntax.fields import HEAD, parameter_reader
from ibis_refimpl.syntax.productions import grammar
from ibis_spec import Keyword, Parameter
from ibis_spec.derived import NUMERIC

_NO_NUMBER = re.compile(r"\n[^\S\n]*+([^\s=0-9+.-][^\s=]*+)")


def take_parameters(node: Node, lines: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    """Read the numbered lines that are sub-parameters, or attempts at one. Return the rows."""
    filled = [each for each in lines if each[1].strip()]
    if not filled or not (node.keyword.parameters or node.keyword.later_parameters):
        return filled
    return _ParameterReader(node).take(filled)


def lost_keyword(node: Node, block: Block, faulty: list[int]) -> tuple[Keyword, int] | None:
    """The keyword whose sub-parameters stand where a node has faulty lines, and the first line."""
    own = {*node.keyword.parameters, *node.keyword.later_parameters}
    # Rows of numbers below its own sub-parameters are no other keyword's.
    above = faulty[0] - block.line
    at_fault = "\n".join(["", *block.body.split("\n", above + 1)[above : above + 1]])
    if own.issuperset(_NO_NUMBER.findall(block.body)) and not _NO_NUMBER.match(at_fault):
        return None
    lines = enumerate(block.body.split("\n"), block.line)
    words = [(line, head[1]) for line, text in lines if (head := HEAD.match(text)) and head[1]]
    # It starts at the first faulty line, or with a word before that which passed for a row.
    firsts = {}
    for at, (line, word) in enumerate(words):
        if line == faulty[0] or (line < faulty[0] and word not in own):
            firsts[word] = at
    fitting = []
    for keyword in node.profile.keywords.values():
        if starts := [firsts[each] for each in keyword.parameters if each in firsts]:
            tail = [word for _, word in words[min(starts) :]]
            named = [each for each in tail if each in keyword.parameters]
            required = {name for name, each in keyword.parameters.items() if each.required}
            fits = required <= {*named} and (named == tail or keyword.rows or keyword.body)
            if own.issuperset(named):
                earlier = {word for _, word in words[: min(starts)]}
                is_evident = len(faulty) > 1 and required and required <= earlier
            else:
                is_evident = len(named) > 1 or required
            if fits and is_evident:
                fitting.append((len(named), keyword, words[min(starts)][0]))
    best = max(fitting, key=lambda each: (each[0], each[1] is node.keyword), default=None)
    return best[1:] if best else None


class _ParameterReader:
    def __init__(self, node: Node) -> None:
        self._node, self._keyword, self._document = node, node.keyword, node.document
        self._title, self._g = f"[{node.keyword.name}]", grammar(node.profile)

    def take(self, filled: list[tuple[int, str]]) -> list[tuple[int, str]]:
        rows = []
        for line, text in filled:
            head = HEAD.match(text)
            assert head is not None
            word = head[1]
            if parameter := self._parameter(word, line, head.start(1) + 1):
                self._read_parameter(parameter, text, line, head.end())
            elif self._is_row(word, text):
                rows.append((line, text))
            else:
                self._unknown_parameter(word, text, line)
        return rows

    def _parameter(self, word: str, line: int, column: int) -> Parameter | None:
        parameters = self._keyword.parameters
        if word in parameters or word[:1].isdigit():
            return parameters.get(word)
        place = Place(line, column)
        for parameter in parameters.values():
            if word.lower() == parameter.name.lower():
                message = f"the standard writes {word} as {parameter.name}"
                self._document.fault("syntax/letter-case", place, message)
                return parameter
            if word.lower() in map(str.lower, parameter.aliases):
                message = f"{word} is read as {parameter.name}, which is the preferred spelling"
                self._document.fault("syntax/variant-spelling", place, message)
                return parameter
        return None

    def _is_row(self, word: str, text: str) -> bool:
        rows = self._keyword.rows
        if rows is None or "=" in text or word in self._keyword.later_parameters:
            return False
        return rows.line.fields[0].type not in NUMERIC or not word[:1].isalpha() or is_na(word)

    def _read_parameter(self, parameter: Parameter, text: str, line: int, offset: int) -> None:
        name, topic = parameter.name, self._keyword.topic
        record = self._node.record_type(name)(parameter.line, text, line, offset, name)
        parameter_reader(self._g, self._keyword.id, name).read(self._node, record)
        if not parameter.repeat and (first := self._node.parameter(name)):
            message = f"{name} is already given on line {first.line}"
            self._document.fault(f"{topic}/parameter-repeated", record, message)
        else:
            self._node.parameters.append(record)

    def _unknown_parameter(self, word: str, text: str, line: int) -> None:
        node, document, keyword = self._node, self._document, self._keyword
        place = Place(line, len(text) - len(text.lstrip()) + 1)
        later = {name.lower(): name for name in keyword.later_parameters}.get(word.lower())
        node.hide()
        document.hide(text.replace("=", " ").split())
        if later:
            node.hide([later])
            since = keyword.later_parameters[later]
            message = f"{later} exists from IBIS {since}, and this file is of {document.version}"
            document.fault("parameter/too-new", place, message)
        elif document.profile.is_newer:
            message = f"{short(word)} is not in the versions that we know, and is not checked"
            document.fault("keyword/unsupported", place, message)
        elif self._is_name_below_keyword(text):
            return
        elif not keyword.parameters:
            message = f'"{short(text)}" is not a comment, and {self._title} takes no further lines'
            if node.cache.setdefault("stray", line) == line:
                document.word_fault("syntax/stray-line", place, text, message)
        else:
            rule = f"{keyword.topic}/unknown-parameter"
            message = f"{short(word or text)} is not a sub-parameter of {self._title}"
            advice = "" if document.is_flooded(rule) else self._advice(word, text)
            document.word_fault(rule, place, word, message + advice)

    def _is_name_below_keyword(self, text: str) -> bool:
        argument = self._node.argument
        lacks_name = argument is not None and argument.hides() and not argument.values
        return lacks_name and not self._node.parameters and len(text.split()) == 1

    def _advice(self, word: str, text: str) -> str:
        for draft in self._document.reading.catalog.drafts.values():
            entry = draft.data.get("keywords", {}).get(self._keyword.id, {})
            if word in entry.get("parameters", ()) and draft not in self._document.profile.drafts:
                return f"; it is part of the draft {draft.name}"
        # A blank in place of an underscore splits a name in two.
        for attempt in ("_".join(text.split()[:2]), word):
            if close := closest(attempt, self._keyword.parameters):
                self._node.hide([close], only=True)
                return f"; did you mean {close}?"
        return ""
