"""The rules of `check --quality`, which read across areas. A plain check never imports them."""
