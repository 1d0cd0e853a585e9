"""Falsework to EN 12812."""
