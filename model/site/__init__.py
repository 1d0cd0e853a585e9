"""The site: its ground, its wind and its snow. It knows nothing of scaffolds."""
