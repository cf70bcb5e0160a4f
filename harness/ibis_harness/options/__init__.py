"""The options and path types that several commands share."""
