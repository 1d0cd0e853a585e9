"""What the studies' worker process runs. Nothing here imports Qt."""

import multiprocessing
from pathlib import Path

from ....model.estimating.yard_file import read_yard
from ....model.scheme import Scheme
from ....model.scheme.catalogues import whole_catalogue
from ....solver import studies
from ..jobs import Job


def run_study(job: Job, name: str, scheme: Scheme, limit: float, prices: Path | None) -> studies.Study:
    # A daemon is barred from starting processes that might outlive it. A pool's processes end with their parent.
    multiprocessing.current_process().daemon = False
    with studies.WorkerPool(studies.every_core(), job.progress, job.cancelled) as pool:
        match name:
            case "repair":
                return studies.repair(scheme, pool)
            case "lighten":
                yard = read_yard(prices, whole_catalogue(scheme)) if prices else None
                return studies.lighten(scheme, limit, pool, prices=yard)
            case "limits":
                return studies.limits(scheme, pool)
            case "ties":
                return studies.tie_removal(scheme, pool)
            case _:
                return studies.erection_stages(scheme, pool)
