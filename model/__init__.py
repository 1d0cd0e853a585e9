"""The scheme, the assembly built from it, and the rules measured on that assembly."""

from .builder import build
from .errors import InputError
from .scheme import load, save

__all__ = ["InputError", "build", "load", "save"]
