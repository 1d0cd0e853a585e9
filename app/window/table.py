"""The window changes a scheme as the plain tables and lists of its file."""

from typing import Any

Table = dict[str, Any]
