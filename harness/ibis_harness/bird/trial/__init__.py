"""A draft's cases as whole files with twins, so that a vendor can try a BIRD on a parser."""
