"""Prefabricated parts that meet at the nodes of their standards. The catalogue says which, and at what sizes."""
