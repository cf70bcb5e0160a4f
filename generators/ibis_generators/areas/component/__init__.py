"""Components and their pins: IBIS 7.0 section 5."""
