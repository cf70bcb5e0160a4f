"""The hooks of mkdocs.yml, which add the generated pages to the site."""

import re
from importlib.resources import files as package_files
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from ibis_harness.rendering import syntax
from manual import rule_pages

_PACKAGES = ("ibis_spec", "ibis_corpus", "ibis_harness")
_TO_SOURCE = re.compile(r"\[([^][]+)\]\((\.\./[^)#]+)\)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    generated = {f"rules/{name}": text for name, text in rule_pages.pages().items()}
    generated["diagrams.html"] = syntax.html(syntax.profile_of(None, ()))
    generated |= {f"schemas/{name}": text for name, text in _schemas().items()}
    for name, text in generated.items():
        files.append(File.generated(config, name, content=text))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Adds the links that lead nowhere in a checkout."""
    markdown = _TO_SOURCE.sub(lambda link: _off_site(link, Path(config.docs_dir)), markdown)
    match page.file.src_uri:
        case "rules/README.md":
            return f"{markdown}\n{rule_pages.table()}"
        case "syntax.md":
            return f"{markdown}\n[The railroad diagrams of IBIS 7.0](diagrams.html)"
        case "README.md":
            links = (f"[{name}](schemas/{name})" for name in _schemas())
            return f"{markdown}\n## JSON Schemas\n\n{', '.join(links)}"
    return markdown


def _off_site(link: re.Match[str], docs: Path) -> str:
    """The site has no source but the schemas. A broken link stays, for MkDocs to report."""
    target = (docs / link[2]).resolve()
    if not target.exists():
        return link[0]
    return f"[{link[1]}](schemas/{target.name})" if target.parent.name == "schemas" else link[1]


def _schemas() -> dict[str, str]:
    folders = (package_files(each) / "schemas" for each in _PACKAGES)
    found = (each for folder in folders for each in folder.iterdir())
    return dict(sorted((each.name, each.read_text(encoding="utf-8")) for each in found))
