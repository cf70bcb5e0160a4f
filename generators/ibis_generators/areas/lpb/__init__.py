"""LPB C-Format designs."""
