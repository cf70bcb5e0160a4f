"""Records the digests of what the recipes build."""

import json

from ibis_corpus.case import digests_of
from ibis_corpus.large import DIGESTS, build, cases

built = {case.id: digests_of(build(case.id).files()) for case in cases()}
DIGESTS.write_bytes(json.dumps(built, indent=1).encode() + b"\n")
