"""Limits of the checker, as opposed to those of the standard. docs/limits.md lists them."""

FILE_BYTES = 512 * 1024 * 1024
FINDINGS_PER_RULE = 100
# Forks within forks, in a package stub or a board's path. The dump form nests as deep as they do.
FORK_DEPTH = 100
# References that it takes to get from the first .ebd file to another one, by the shortest way.
BOARD_FILE_DEPTH = 100
# The largest group of coupled pins whose matrix is inverted, as the work grows with its cube.
INVERTED_PINS = 64
# Real parameter trees nest about five deep. The bound lets every stage recurse safely.
TREE_DEPTH = 100
# .include within .include in an IBIS-ISS file, by the shortest way.
INCLUDE_DEPTH = 32
# The characters of one .subckt or .include statement, with its continuation lines.
STATEMENT_LENGTH = 16_000_000
