"""One package for each design code: its actions, its combinations and its checks."""
