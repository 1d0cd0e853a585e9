"""Load-bearing towers to EN 12813."""
