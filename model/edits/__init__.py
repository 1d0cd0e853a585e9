"""Finds a real position for a tube that the user asks for between two points."""


class CannotApply(Exception):
    """Why an edit was not made, and what to do about it."""

    def __init__(self, reason: str, advice: str) -> None:
        super().__init__(reason)
        self.reason, self.advice = reason, advice
