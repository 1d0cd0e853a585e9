"""How much trouble a solution takes. A study that tries many frames may take less, and a report never does."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Care:
    # On the root of the last correction's energy, as a share of the root of the whole state's.
    tolerance: float
    # A collapse is slow to prove. Without this, once one is proved, the other doubtful cases are taken to fail alike.
    proves_every_collapse: bool


THOROUGH = Care(1e-6, True)
# The same as THOROUGH for a frame that stands in every case.
HASTY = Care(THOROUGH.tolerance, False)
# Utilisations then differ from the thorough ones by about 0.1 %, but by more as the frame nears buckling.
ROUGH = Care(3e-3, False)
