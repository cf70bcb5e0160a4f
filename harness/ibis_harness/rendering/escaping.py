"""Keeps a user's text from being read as Markdown."""

import re

from ibis_harness.terminal import printable, shorten

# Markup, then what a code host would turn into a mention, a formula or a link.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~#@$]|:(?=//)|(?<=www)\.")


def as_text(text: str, most: int = 300) -> str:
    line = " ".join(printable(shorten(text, most)).split())
    return _SPECIAL.sub(lambda match: f"\\{match[0]}", line)
