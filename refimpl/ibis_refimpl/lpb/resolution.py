"""What an LPB design instantiates of each component."""

from ibis_refimpl.resolve.design import resolve_design

__all__ = ["resolve_design"]
