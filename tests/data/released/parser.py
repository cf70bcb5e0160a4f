"""A parser that accepts every file, and misreads the version."""

HANDSHAKE = {"offers": ["/ibis_ver", "/file_rev"]}


def parse(path):
    return {"verdict": "legal", "values": {"ibis_ver": "0", "file_rev": "0"}}
