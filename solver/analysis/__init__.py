"""Solves a frame under its combinations, and finds the patterns of load and the buckling modes that govern."""
