"""Who has signed the design as it now stands, and whose signature has lapsed."""

from dataclasses import dataclass
from typing import Literal, get_args

from .scheme import Scheme
from .scheme.review import Role, Signature

ROLES: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class Standing:
    """Of one role."""

    role: Role
    state: Literal["signed", "lapsed", "unsigned"]
    name: str  # of whoever signed, or else the one typed in the title block
    signature: Signature | None = None

    @property
    def sentence(self) -> str:
        if self.signature is None:
            return f"The {self.role}, {self.name}, has not signed." if self.name else f"No {self.role} has signed."
        signed = f"{self.name} signed as {self.role} on {self.signature.date}"
        if self.state == "signed":
            return f"{signed}."
        return f"The {self.role}'s signature has lapsed: the design has changed since {signed}."


def standings(scheme: Scheme, fingerprint: str) -> tuple[Standing, ...]:
    """One for each role. A typed name belongs to no design, so it is never a signature."""
    project = scheme.project
    typed = {"designer": project.drawn_by, "checker": project.checked_by, "approver": project.approved_by}

    def standing(role: Role) -> Standing:
        signatures = [each for each in scheme.signature if each.role == role]
        if holding := [each for each in signatures if each.fingerprint == fingerprint]:
            return Standing(role, "signed", holding[-1].by, holding[-1])
        if signatures:
            return Standing(role, "lapsed", signatures[-1].by, signatures[-1])
        return Standing(role, "unsigned", typed[role].strip())

    return tuple(map(standing, ROLES))
