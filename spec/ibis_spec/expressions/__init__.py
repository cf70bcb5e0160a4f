"""Rules as data: expressions in CEL over the dump form. docs/drafts.md describes them.

This is a subset of the Common Expression Language (https://cel.dev). JMESPath has no arithmetic
or variables, and reads a misspelt name as null. CEL's own Python runtimes need compiled wheels,
and cel-python takes longer to start than `check` takes to finish. The tests hold this one to it.
"""
