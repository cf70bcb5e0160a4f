"""What `generate` and `fuzz` are made of. docs/fuzzing.md describes both.

scope -> schedule -> recipe -> specimen -> trial -> shrinking -> witness -> cause
"""
