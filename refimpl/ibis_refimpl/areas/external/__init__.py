"""What the rules on multi-lingual models (IBIS 7.0 §6.3) know of a file and of those it names."""
