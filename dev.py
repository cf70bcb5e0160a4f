"""Runs a tox environment with nothing but Python: `python dev.py ENV [ARGUMENT...]`.

It is `tox -e ENV -- ARGUMENT...`, with tox installed under `.tox` on first use.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".tox" / ".bootstrap"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main(arguments: list[str]) -> int:
    if not PYTHON.exists():
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    tox = [str(PYTHON), "-m", "tox"]
    if subprocess.run([*tox, "--version"], capture_output=True).returncode:
        install = [str(PYTHON), "-m", "pip", "install", "--quiet", "tox>=4.12"]
        if failed := subprocess.call(install):
            return failed
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__, flush=True)
        return subprocess.call([*tox, "list"], cwd=ROOT)
    name, *rest = arguments
    rest = rest[1:] if rest[:1] == ["--"] else rest
    # A bare `--` would take away the environment's default arguments.
    rest = ["--", *rest] if rest else []
    return subprocess.call([*tox, "-c", str(ROOT), "-e", name, *rest])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
