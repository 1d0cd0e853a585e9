import pytest
from kentledge.app.window.entries import read, shape_of, unit_of, write
from kentledge.model import InputError
from kentledge.model.scheme import Scheme
from kentledge.model.structures import KINDS
from kentledge.model.structures.facade.keys import Facade
from pydantic import BaseModel


def typed(key, text):
    info = Facade.model_fields[key]
    return read(text, shape_of(info.annotation, info.metadata), unit_of(info))


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        *(("max_bay", text, 2.1) for text in ("2.1", "2,1", "2100 mm", "2100mm", " 210 CM ", "2,1 m")),
        ("max_bay", "7 ft", 2.1336),
        ("tie_capacity", "6100 N", 6.1),
        ("lifts", "2,5", [2.5]),
        ("lifts", "2, 2", [2, 2]),
        ("lifts", "2,2,2", [2, 2, 2]),
        ("lifts", "2.5,2", [2.5, 2]),
        ("lifts", "2,7; 3 x 2000 mm", [2.7, 2, 2, 2]),
        ("lifts", "[2.0, 1.9]", [2, 1.9]),
        ("decked", "1,3", [1, 3]),
        ("decked", "1-3, 5", [1, 2, 3, 5]),
        ("guardrails", "none", []),
        ("wall", "0, 0; 532100,25 -4", [[0, 0], [532100.25, -4]]),
        ("wall", "0,0; 12,5", [[0, 0], [12, 5]]),
    ],
)
def test_values_are_read_as_people_type_them(key, text, value):
    assert typed(key, text) == value
    assert typed(key, write(value)) == value


@pytest.mark.parametrize(
    ("key", "text", "reason"),
    [
        ("max_bay", "2100", "For millimetres, type 2100 mm"),
        ("max_bay", "2 kN", "not a unit"),
        ("max_bay", "nan", "not a number"),
        ("max_bay", "2.1.3", "not a number"),
        ("boards", "4,5", "whole number"),
        ("lifts", "2, -2", "at least 0.5"),
        ("lifts", "99999999999 x 2", "at most"),
        ("tie_capacity", "1,200 N", "1200 or 1.2"),
    ],
)
def test_bad_values_are_refused_with_the_reason(key, text, reason):
    with pytest.raises(InputError, match=reason):
        typed(key, text)


def test_every_key_of_the_schema_has_an_editor():
    singles = [info.annotation for info in Scheme.model_fields.values() if isinstance(info.annotation, type)]
    for model in [*(kind.keys for kind in KINDS.values()), *(each for each in singles if issubclass(each, BaseModel))]:
        for name, info in model.model_fields.items():
            assert info.exclude or (info.title and shape_of(info.annotation, info.metadata)), f"{model.__name__}.{name}"


@pytest.mark.parametrize("value", [["A1", [1.5, -2.0], "7"], [[0.0, 1.0, 2.0], "B3/L2"]])
def test_names_and_points_in_one_list_are_read_back(value):
    shape = shape_of(tuple[str | tuple[float, ...], ...])
    assert read(write(value), shape, "m") == value
