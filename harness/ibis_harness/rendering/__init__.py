"""What every output shares: templates, escaping, progress and the syntax reference."""
