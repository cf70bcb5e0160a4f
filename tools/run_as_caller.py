"""`ibis-conformance run` for `tox -e conformance`, with the PATH of whoever called tox.

tox puts its environment first, where `python` would be the suite's, without the user's packages.
"""

import os
import sys
import sysconfig
from pathlib import Path

from ibis_harness.cli import main

if __name__ == "__main__":
    ours = Path(sysconfig.get_path("scripts"))
    os.environ["PATH"] = os.pathsep.join(sorted(os.get_exec_path(), key=lambda e: Path(e) == ours))
    os.environ.pop("VIRTUAL_ENV", None)
    main(["run", *sys.argv[1:]], prog_name="ibis-conformance")
