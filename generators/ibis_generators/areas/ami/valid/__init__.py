"""How the valid files of this area are made."""
