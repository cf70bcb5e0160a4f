"""Certificates: the examination, the folder that records it, and its verification."""
