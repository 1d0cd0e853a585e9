"""What of a scheme bears on its layout and its check, as against its paperwork."""

from typing import Any

from .scheme import Scheme

# Whole tables that neither the layout nor the check reads. Of `project`, they read only the rule set.
PAPERWORK = frozenset({"project", "estimate", "repair", "comment", "signature"})


def _design(scheme: Scheme) -> tuple[Any, ...]:
    return scheme.model_dump(exclude=set(PAPERWORK)), scheme.project.rules, scheme.included, scheme.unread


def same_design(first: Scheme, second: Scheme) -> bool:
    """Whether the assembly and the findings of the one hold for the other."""
    return first is second or _design(first) == _design(second)
