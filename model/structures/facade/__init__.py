"""An independent tied scaffold along a wall."""

import math
from itertools import pairwise

from ..kind import StructureKind
from .keys import Facade
from .laying_out import lay_out
from .templates import TEMPLATES
from .variables import VARIABLES


def _count_bays(facade: Facade) -> int:
    # Left out, the bay is 2 m in load class 3 and about half that in the heaviest classes.
    longest = facade.max_bay or (2.0 if facade.load_class <= 4 else 1.0)
    equal = sum(math.ceil(math.dist(*run) / longest) for run in pairwise(facade.wall))
    return max(equal, sum(map(len, facade.bays))) * len(facade.lifts)


KIND = StructureKind(
    table="facade",
    title="Façade",
    keys=Facade,
    lay_out=lay_out,
    takes_frames=True,
    icon="wall",
    templates=TEMPLATES,
    count_bays=_count_bays,
    variables=VARIABLES,
)
