"""Where the manual explains a rule."""

import os
from urllib.parse import quote

from ibis_spec import standard

ADDRESS = "IBIS_CONFORMANCE_MANUAL"
"""The variable that gives the address at which a copy of the site is published."""


def rule_page(rule_id: str) -> str:
    """The page's address; its path within the site, unless the user says where the site is."""
    site, path = os.environ.get(ADDRESS, ""), f"rules/{quote(rule_id)}.html"
    return f"{site.rstrip('/')}/{path}" if site else path


def has_page(rule_id: str) -> bool:
    """The rules of a user's draft have none."""
    return rule_id in standard().rules or is_quality(rule_id)


def is_link(page: str) -> bool:
    return page.startswith(("https://", "http://", "file://"))


def is_quality(id: str) -> bool:
    return id.partition("/")[0] == "quality"
