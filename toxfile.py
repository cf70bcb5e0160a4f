"""A plugin that tox loads from beside `tox.ini`. tox itself has no name for where it was called."""

import os
from pathlib import Path

os.environ["IBIS_TOX_CALLED_IN"] = str(Path.cwd())
