"""Prints the table that sets Kentledge beside the independent model, or searches for a scheme's worst trials."""

import argparse

from compared_schemes import (
    GOVERNING,
    independent_limit,
    independent_model,
    kentledge_limit,
    scheme_named,
    stiff_in_plan,
)


def _search(name, pattern, fineness):
    for limit in independent_model(scheme_named(name), fineness).search(pattern):
        found = f"{limit.load_factor:.3f} {limit.check} {limit.component}"
        others = ", ".join(f"{ratio.check} {ratio.value:.2f}" for ratio in limit.ratios[1:3])
        print(f"{name} {found} {tuple(limit.trial)}; α_cr {limit.critical_factor:.2f}; {others}", flush=True)


def _row(name):
    theirs = independent_limit(name)
    ours = kentledge_limit(scheme_named(name), 0.9 * theirs.load_factor)
    with stiff_in_plan():
        stiffer = kentledge_limit(scheme_named(name), ours.load_factor)
    cells = (
        f"`{name}`",
        f"{theirs.load_factor:.2f}",
        f"{theirs.check} {theirs.component} ({theirs.trial.combination})",
        f"{theirs.critical_factor:.2f}",
        f"{ours.load_factor:.2f}",
        f"`{ours.check}` {ours.component} ({ours.combination})",
        f"{100 * ours.load_factor / theirs.load_factor:.0f} %",
        f"{100 * stiffer.load_factor / theirs.load_factor:.0f} %",
    )
    return f"| {' | '.join(cells)} |"


def main(arguments):
    parser = argparse.ArgumentParser(prog="python tests/benchmark independent", description=__doc__)
    parser.add_argument("schemes", nargs="*", default=list(GOVERNING), help=", ".join(GOVERNING))
    parser.add_argument("--search", nargs="?", const=".", metavar="PATTERN", help="try every combination that matches")
    parser.add_argument("--fineness", type=float, default=1, help="divide the members more finely in a search")
    options = parser.parse_args(arguments)
    if not options.search:
        print("| Scheme | Model | Reached first | Its α_cr | Kentledge | Reaches 1.0 | Ratio | If stiff in plan |")
        print("| --- | --- | --- | --- | --- | --- | --- | --- |")
    for name in options.schemes:
        if options.search:
            _search(name, options.search, options.fineness)
        else:
            print(_row(name), flush=True)
