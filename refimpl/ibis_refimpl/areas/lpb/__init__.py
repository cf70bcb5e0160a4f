"""JEITA's LPB C-Format extension for IBIS: bytes -> text -> tags -> design -> its IBIS files.

Nothing here is imported until an XML file is met. docs/readings.md describes the rules.
"""
