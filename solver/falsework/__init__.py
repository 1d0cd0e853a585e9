"""Keeps the released name of Hindson's method."""
