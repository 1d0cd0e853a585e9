"""The analysis models in the forms that a checker can solve in another program."""

import re
from collections.abc import Callable, Mapping
from functools import cache, partial

from ..model.errors import InputError
from .analysis.problem import Problem
from .analysis.solving import analyse
from .codes.code import Unsupported
from .design import design_of
from .frame import opensees_script, write_frame
from .idealise.groups import Group, groups_of
from .report import Report


def _problem(group: Group, report: Report) -> Problem:
    """With the patterns of load that the check added."""
    try:
        problem = design_of(group, report.scheme.conditions, report.assembly.structures).problem
    except Unsupported as error:
        raise InputError(f"{group.whole.name} has no analysis model. {error} Put back what was removed.") from None
    return analyse(problem).problem if problem.model.members else problem


def model_files(report: Report) -> Mapping[str, Callable[[], str]]:
    """For each file name, what makes its text. With several structures, each name starts with the structure's.

    Structures that are coupled together each have the whole of their frame.
    """
    files: dict[str, Callable[[], str]] = {}
    structures = report.assembly.structures
    problems: dict[str, Callable[[], Problem]] = {}
    for group in groups_of(structures):
        problems |= dict.fromkeys((each.name for each in group.structures), cache(partial(_problem, group, report)))
    for number, structure in enumerate(structures, 1):
        problem = problems[structure.name]
        start = f"{number}-{re.sub(r'[^A-Za-z0-9]+', '-', structure.name).strip('-')}-" if len(structures) > 1 else ""
        files[f"{start}frame.json"] = lambda problem=problem: write_frame(problem().model.frame, problem().cases)
        files[f"{start}opensees.py"] = lambda problem=problem: opensees_script(problem().model.frame, problem().cases)
    return files
