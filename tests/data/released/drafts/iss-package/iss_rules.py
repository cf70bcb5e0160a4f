"""The functions of the draft. They are in a package, as mypy cannot follow imports between the
files of a folder whose name has a hyphen."""

from .proposal import *  # type: ignore[import-not-found]  # noqa: F403
