"""The Python that built-in drafts need. A manifest names its module here as `module`."""
