"""Small schemes to export, and readers for what comes out."""

import csv
import math
import re
from functools import cache

import pypdfium2 as pdfium
from kentledge.model import build
from kentledge.model.findings import Finding
from kentledge.model.scheme import parse
from kentledge.solver.report import Report
from kentledge.solver.results import StructureReport


def facade(project=(), estimate=(), **keys):
    """Three bays of 2 m and two lifts, unless `keys` say otherwise."""
    structure = {"name": "Front", "wall": [[0, 0], [6, 0]], "solidity": 1, "lifts": [2, 2], "tie_every_lifts": 1}
    return {
        "format": 1,
        "project": {"title": "Mill Lane", "rules": "uk"} | dict(project),
        "wind": {"pressure": 0.4},
        "estimate": dict(estimate),
        "facade": [structure | keys],
    }


def unanalysed(scheme):
    """A report with no forces, which is quick to make."""
    scheme = parse(scheme) if isinstance(scheme, dict) else scheme
    assembly = build(scheme)
    structures = tuple(StructureReport(each.name, each.mass, None, None) for each in assembly.structures)
    return Report(scheme, assembly, structures, (Finding("analysis", "10", "not-checked", "", "Not analysed."),))


@cache
def page_texts(path):
    with pdfium.PdfDocument(path) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def recalculated(book, sheet, address):
    """A cell's value from its formula, for the few spreadsheet functions that the lists use."""

    def numbers(*values):
        flat = (each for value in values for each in (value if isinstance(value, list) else [value]))
        return [each for each in flat if isinstance(each, int | float)]

    def named(name):
        ((title, place),) = book.defined_names[name].destinations
        return recalculated(book, book[title], place.replace("$", ""))

    formula = sheet[address].value
    if sheet[address].data_type != "f":
        return "" if formula is None else formula
    code = re.sub(r"(?<![<>])=", "==", formula[1:])
    code = re.sub(
        r"\b([A-Z]\d+:[A-Z]\d+)|\b([A-Z]\d+)\b", lambda m: f"cells('{m[1]}')" if m[1] else f"cell('{m[2]}')", code
    )
    code = re.sub(rf"\b({'|'.join(book.defined_names) or '$^'})\b", r"named('\1')", code)
    code = re.sub(r'^IF\((.*?==(?:""|\d)),("[^"]*"|ROUND\(.*\)),(.*)\)$', r"(\2) if \1 else (\3)", code)
    functions = {
        "cell": lambda place: recalculated(book, sheet, place),
        "cells": lambda area: [recalculated(book, sheet, each.coordinate) for row in sheet[area] for each in row],
        "named": named,
        "SUM": lambda *values: sum(numbers(*values)),
        "MAX": max,
        "COUNT": lambda *values: len(numbers(*values)),
        "COUNTIF": lambda values, wanted: values.count(wanted),
        "ROUND": lambda value, digits: round(value + 1e-9, digits),
        "ROUNDUP": lambda value, _: math.ceil(value),
    }
    return eval(code, functions)
