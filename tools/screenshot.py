"""Saves the top of a comparison page as a picture: `python tools/screenshot.py PAGE OUT.png`."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import click

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
SIZE = (1280, 1272)


def find_browser() -> str | None:
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def browser_flags(profile: Path) -> list[str]:
    """A browser with no window, no history and no use for the network."""
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    return [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage",
        "--no-first-run",
        f"--user-data-dir={profile}",
        *(["--no-sandbox"] if root else []),  # It refuses to start as root otherwise.
    ]


def capture(page: Path, out: Path, size: tuple[int, int] = SIZE) -> None:
    if not (browser := find_browser()):
        raise click.ClickException(f"a screenshot needs one of {', '.join(BROWSERS)} on PATH")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        picture = Path(name) / "page.png"
        view = ["--hide-scrollbars", "--window-size={},{}".format(*size), f"--screenshot={picture}"]
        command = [browser, *browser_flags(Path(name) / "profile"), *view, page.resolve().as_uri()]
        ran = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
        if not picture.exists():
            raise click.ClickException(f"{browser} took no screenshot:\n{ran.stderr}")
        out.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(picture, out)
    click.echo(f"wrote {out}", err=True)


@click.command()
@click.argument("page", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--size", type=(int, int), default=SIZE, metavar="WIDTH HEIGHT")
def main(page: Path, out: Path, size: tuple[int, int]) -> None:
    """Save the top of PAGE as the PNG file OUT."""
    capture(page, out, size)


if __name__ == "__main__":
    main()
