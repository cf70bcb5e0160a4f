"""From bytes to the keyword tree."""
