"""Applies the single edits to what has been erected."""


class CannotApply(Exception):
    """Why an edit was not made, and what to do about it."""

    def __init__(self, reason: str, advice: str) -> None:
        super().__init__(reason)
        self.reason = reason
        self.advice = advice
