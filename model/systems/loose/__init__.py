"""Loose tube, couplers and boards: a system of its own, and the infill of every other."""
