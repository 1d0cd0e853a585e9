"""What the studies' worker process runs. Nothing here imports Qt."""

import multiprocessing
from pathlib import Path

from ....model.estimating.yard import Yard
from ....model.estimating.yard_file import read_yard
from ....model.scheme import Scheme
from ....model.scheme.catalogues import whole_catalogue
from ....solver import studies
from ..jobs import Job


def run_study(
    job: Job, name: str, scheme: Scheme, limit: float, prices: Path | None, yard: Yard | None
) -> studies.Study:
    """`prices` is the list that was chosen for lightening, and `yard` is the user's own."""
    # A daemon is barred from starting processes that might outlive it. A pool's processes end with their parent.
    multiprocessing.current_process().daemon = False
    with studies.WorkerPool(studies.every_core(), job.progress, job.cancelled) as pool:
        match name:
            case "repair":
                return studies.repair(scheme, pool, prices=yard if yard and yard.is_priced else None)
            case "lighten":
                price_list = read_yard(prices, whole_catalogue(scheme)) if prices else None
                return studies.lighten(scheme, limit, pool, prices=price_list)
            case "limits":
                return studies.limits(scheme, pool)
            case "ties":
                return studies.tie_removal(scheme, pool)
            case _:
                return studies.erection_stages(scheme, pool)
