"""Working scaffolds to EN 12811-1."""
