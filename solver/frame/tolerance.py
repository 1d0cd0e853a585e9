"""How closely a frame is solved. A study that tries many frames may accept a looser tolerance. A report never does."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tolerance:
    # On the root of the last correction's energy, as a share of the root of the whole state's.
    residual: float
    # A collapse is slow to prove. Without this, once one is proved, the other doubtful cases are taken to fail alike.
    proves_every_collapse: bool


THOROUGH = Tolerance(1e-6, True)
# The same as THOROUGH for a frame that stands in every case.
HASTY = Tolerance(THOROUGH.residual, False)
# Utilisations then differ from the thorough ones by about 0.1 %, but by more as the frame nears buckling.
ROUGH = Tolerance(3e-3, False)
