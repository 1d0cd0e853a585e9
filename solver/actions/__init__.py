"""The loads that every design code shares: weight, decks, wind, and how they are combined."""
