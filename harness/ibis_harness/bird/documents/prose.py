"""Tells English from IBIS, one line at a time."""

import re

# Words that sentences need and names do not. IBIS has On, Off and Type for itself.
_GLUE = frozenset(
    """about above all also an and any are as at be been being below between both but by can
    cannot characters could defined described does each either for from has have here how however
    if in into is it its keyword keywords may must no not note of on only optional or other
    required section see shall should since so such than that the their then there these they this
    those through to under unless used using via was we were what when where which while will with
    within without would""".split()  # noqa: SIM905
)
_PLAIN = re.compile(r"[(\u201c\"]?[A-Za-z][a-z]+(?:-[A-Za-z][a-z]*)*[)\u201d\"]?[.,:;?]?")
_SENTENCE_END = re.compile(r"[A-Za-z\])\u201d\"][.:,;?]$")
_LABEL = re.compile(r"\s*(?:[-*\u2022#]+\s|[0-9]+(?:\.[0-9]+)*[.)]\s|[A-Z][\w -]{1,24}:(?:\s|$))")
_CUE = re.compile(r"\bexamples?\b[^.]*$|\bas follows:|\bshown below:?$", re.I)
_ASIDE = re.compile(r"\W*(?:\w+ ){0,2}(?:continue[ds]|cont'?d)\b[\w ]{0,30}\W*", re.I)
_CAPTION = re.compile(r"\s*(?:Figure|Table) [0-9X]+\b")


def glue_words(text: str) -> int:
    words = (each.strip("(),.:;") for each in text.split())
    return sum(each.lower() in _GLUE and not each.isupper() for each in words)


def is_sentence(text: str) -> bool:
    """Whether text is English beyond doubt."""
    text = text.strip()
    glue = glue_words(text)
    is_marked = _LABEL.match(text) or _CAPTION.match(text) or _SENTENCE_END.search(text)
    return bool(is_marked) or glue > 1 or (glue == 1 and is_wordy(text, 0.5))


def is_long_sentence(text: str) -> bool:
    count = len(text.split())
    return (count > 5 and glue_words(text) > 1) or (count > 7 and is_wordy(text, 0.8))


def is_labelled(text: str) -> bool:
    """Whether a line starts as a note, a caption or an item of a list does."""
    return bool(_LABEL.match(text) or _CAPTION.match(text))


def is_finished(text: str) -> bool:
    return _SENTENCE_END.search(text.strip()) is not None


def opens_a_sentence(text: str) -> bool:
    first = text.split()[0]
    return bool(glue_words(first)) or (first[0].isupper() and is_wordy(first))


def is_aside(text: str) -> bool:
    """Whether a line only says that an example goes on."""
    return _ASIDE.fullmatch(text.strip()) is not None


def is_wordy(text: str, share: float = 0.6) -> bool:
    """Whether most words are plain ones, as in a heading."""
    words = text.split()
    return sum(bool(_PLAIN.fullmatch(each)) for each in words) >= share * len(words)


def is_cue(text: str) -> bool:
    """Whether a line announces an example."""
    text = text.strip()
    return _CUE.search(text[-200:]) is not None and (text.endswith(":") or len(text) < 80)


def breaks_off(text: str) -> bool:
    """Whether a line of prose goes on in the next."""
    return len(text.split()) > 5 and glue_words(text) > 0 and text.rstrip()[-1] not in ".:)"
