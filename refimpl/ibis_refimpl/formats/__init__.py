"""The files of other standards that an IBIS file names: Touchstone and IBIS-ISS."""
