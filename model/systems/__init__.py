"""Turns a layout into parts."""
