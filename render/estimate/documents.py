"""The estimator's files, with the yard and the prices that they are made from."""

import os
from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from pathlib import Path

from ...model.estimating.gear import gear_list
from ...model.estimating.picking import NO_YARD, picking_list, wrong_lengths
from ...model.estimating.quote import Quote, quote, require_known_units
from ...model.estimating.yard import Yard, some_of
from ...model.estimating.yard_file import read_yard
from ...model.scheme.catalogues import whole_catalogue
from ...solver.report import Report
from .gear import blank_prices, by_lift, gear_tables, whole_list
from .quote import clients_tables, estimators_tables, flat_table, shortfall
from .writers import write_csv, write_pdf, write_xlsx

QUOTES = ("quote.csv", "quote.xlsx", "quote.pdf")
Source = str | os.PathLike[str]


class Estimating:
    """A price list takes the place of the yard's prices. With no yard, the lists use its codes and names."""

    def __init__(self, report: Report, yard: Yard | Source | None, prices: Source | None) -> None:
        self._report = report
        self._freshly_read = list[Yard]()
        listed = None if prices is None else self._read(prices)
        held = yard if yard is None or isinstance(yard, Yard) else self._read(yard)
        self.yard = held or listed or NO_YARD
        self._prices = listed or (held if held and held.is_priced else None)

    def _read(self, source: Source) -> Yard:
        self._freshly_read.append(read_yard(source, whole_catalogue(self._report.scheme)))
        return self._freshly_read[-1]

    @cached_property
    def _quote(self) -> Quote:
        priced = quote(self._report.assembly, self._prices or NO_YARD, self._report.scheme.estimate, self.yard)
        require_known_units(priced)
        return priced

    @property
    def _reading_remarks(self) -> list[str]:
        return [remark for each in self._freshly_read for remark in each.reading_remarks]

    def writers(self) -> dict[str, Callable[[Path], None]]:
        report, yard = self._report, self.yard
        assembly = report.assembly
        terms = report.scheme.estimate
        lists = {
            "gear.csv": lambda path: write_csv(path, report, whole_list(assembly, terms, yard)),
            "gear.xlsx": lambda path: write_xlsx(path, report, gear_tables(assembly, terms, yard)),
            "gear.pdf": lambda path: write_pdf(path, report, "Gear list", gear_tables(assembly, terms, yard, True)),
            "gear-by-lift.csv": lambda path: write_csv(path, report, by_lift(assembly, yard)),
            "blank-prices.csv": lambda path: write_csv(path, report, blank_prices(assembly, yard)),
        }
        if self._prices is None:
            return lists
        return lists | {
            "quote.csv": lambda path: write_csv(path, report, flat_table(self._quote)),
            "quote.xlsx": lambda path: write_xlsx(
                path, report, estimators_tables(self._quote, [*self._quote.remarks, *self._reading_remarks])
            ),
            "quote.pdf": lambda path: write_pdf(
                path, report, "Quote", clients_tables(self._quote, assembly), shortfall(self._quote)
            ),
        }

    def remarks(self, written: Collection[str]) -> Iterator[str]:
        """What the user should know of those files, the most important first."""
        if any(name in QUOTES for name in written):
            if warning := shortfall(self._quote):
                yield f"{warning}. The quote lists them."
            yield from self._quote.remarks
        if any(name.startswith("gear") for name in written) and not self.yard.prices_only:
            picks = picking_list(
                gear_list(self._report.assembly.components), self.yard, self._report.scheme.estimate.spares
            )
            if short := [f"{pick.short:g} × {pick.name}" for pick in picks if pick.short]:
                yield f"The yard is short of {some_of(short)}."
            if wrong_lengths(picks, self.yard):
                yield (
                    "The job calls for lengths that the yard does not hold. To lay it out with the yard's, use the "
                    "window's gear list, or 'kentledge yard --apply'."
                )
        yield from self._reading_remarks
