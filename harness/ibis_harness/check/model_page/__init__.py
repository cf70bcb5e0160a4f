"""The model maker's page, `check --quality --html`. Only `drawing` needs Matplotlib."""
