"""Installs the project as users do, outside the checkout, and runs it there: `tox -e install`.

The Git URL and the pre-commit hook take the last commit. The wheel takes the working tree.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import click

TOP = Path(__file__).resolve().parents[1]
CASES = TOP / "corpus" / "ibis_corpus" / "cases"
LEGAL = CASES / "interconnect" / "terminal" / "any-order"


def expect(folder: Path, code: int, says: str, *command: object) -> None:
    words = list(map(str, command))
    click.echo(f"  {' '.join([Path(words[0]).name, *words[1:]])}")
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    env["PRE_COMMIT_HOME"] = str(folder.parent / "pre-commit")
    ran = subprocess.run(words, cwd=folder, env=env, capture_output=True, check=False)
    output = (ran.stdout + ran.stderr).decode(errors="replace")
    if ran.returncode != code or says not in output:
        wanted = f"it should exit with {code} and say {says!r}"
        raise click.ClickException(f"{wanted}, but exits with {ran.returncode}:\n{output}")


def with_models(folder: Path) -> Path:
    """A folder with a legal file in `good` and an illegal one in `bad`."""
    shutil.copytree(LEGAL, folder / "good")
    shutil.copytree(LEGAL, folder / "bad")
    path = folder / "bad" / "part.ibs"
    path.write_bytes(path.read_bytes().replace(b"[End]", b""))
    return folder


def try_package(folder: Path, requirement: str) -> None:
    venv.create(with_models(folder) / "env", with_pip=True)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    expect(folder, 0, "", scripts / "python", "-m", "pip", "install", "--quiet", requirement)
    commands = [
        (0, "legal", "check good"),
        (1, "illegal", "check bad"),
        (0, "legal", "check --quality good"),
        (0, "", "certify --parser reference --up-to 7.0 --out certificate"),
        (0, "", "verify certificate"),
        (0, "", "run --area header --report run.json"),
        (0, "", "report run.json --html run.html"),
        (0, "", "generate made --count 10 --seed 1"),
        (0, "", "run --corpus made"),
        (0, "pdn", "bird list"),
        (0, "", "bird new my-bird"),
        (0, "", "bird check my-bird"),
    ]
    for code, says, arguments in commands:
        expect(folder, code, says, scripts / "ibis-conformance", *arguments.split())


def try_hook(folder: Path) -> None:
    expect(with_models(folder), 0, "", "git", "init", "--quiet")
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=TOP, text=True).strip()
    config = f"repos: [{{repo: '{TOP.as_uri()}', rev: '{head}', hooks: [{{id: ibis-check}}]}}]\n"
    (folder / ".pre-commit-config.yaml").write_text(config, encoding="utf-8")
    hook = [sys.executable, "-m", "pre_commit", "run", "--files"]
    expect(folder, 0, "Passed", *hook, "good/part.ibs", "good/lead.iss")
    expect(folder, 1, "bad/part.ibs: illegal".replace("/", os.sep), *hook, "bad/part.ibs")


@click.command(help=__doc__)
def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        click.echo("wheel")
        expect(scratch, 0, "", sys.executable, "-m", "build", "--outdir", scratch, TOP)
        try_package(scratch / "a wheel", str(next(scratch.glob("*.whl"))))
        click.echo("Git URL")
        try_package(scratch / "git", f"git+{TOP.as_uri()}")
        click.echo("pre-commit")
        try_hook(scratch / "hook")


if __name__ == "__main__":
    main()
