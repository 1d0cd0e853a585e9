"""A user's own items, from a file beside the scheme."""

import pytest
from kentledge.model import InputError, build, load
from kentledge.model.estimating.gear import gear_list
from soundness import faults

SCHEME = """
format = 1
catalogue_files = ["yard.toml"]

[[facade]]
wall = [[0, 0], [8, 0]]
lifts = [2.0]
tube = "yard-tube"
"""
YARD = """
[tube.yard-tube]
name = "Röhr 48.3 × 3.2"
material = "steel"
diameter = 0.0483
wall = 0.0032
yield_strength = 355e3
elastic_modulus = 210e6
shear_modulus = 81e6
mass_per_metre = 3.6
imperfection = 0.49
stock = [1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0]
source = "Mill certificate"

[board.timber-38]
stock = [2.0, 3.0, 4.0]
"""


def built(folder, yard, encoding="utf-8", scheme=SCHEME):
    (folder / "yard.toml").write_text(yard, encoding=encoding)
    (folder / "job.scaffold").write_text(scheme, encoding="utf-8")
    return build(load(folder / "job.scaffold")).structures[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_new_tube_and_a_changed_board_are_built_with(tmp_path, encoding):
    structure = built(tmp_path, YARD, encoding)
    lines = gear_list(structure.components)
    assert {line.length for line in lines if line.item.name == "Röhr 48.3 × 3.2"} <= {1, 1.5, 2, 2.5, 3, 4, 5, 6}
    assert {part.item.code for part in structure.of_kind("standard", "ledger", "brace")} == {"yard-tube"}
    assert {board.stock_length for board in structure.of_kind("board")} <= {2.0, 3.0, 4.0}
    assert faults(structure) == []


def test_a_value_from_the_designer_is_no_longer_assumed(tmp_path):
    board = built(tmp_path, YARD).of_kind("board")[0].item
    assert board.assumed == ("elastic_modulus",) and board.source.endswith("stock from the designer")


def test_codes_and_choices_are_read_in_any_case(tmp_path):
    yard = YARD.replace("board.timber", "board.Timber").replace('"steel"', '"Steel"')
    structure = built(tmp_path, yard, scheme=SCHEME.replace("yard-tube", "Yard-Tube"))
    assert structure.of_kind("board")[0].item.stock == (2.0, 3.0, 4.0)


def test_the_scheme_has_the_last_word(tmp_path):
    structure = built(tmp_path, YARD, scheme=SCHEME + "[catalogue.tube.yard-tube]\nmass_per_metre = 5.0\n")
    assert structure.of_kind("ledger")[0].item.mass_per_metre == 5.0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("wall =", "walls =", "yard.toml: tube.yard-tube.walls: unknown key. Did you mean 'wall'"),
        ("[board.", "[boards.", "yard.toml: boards: unknown key. Did you mean 'board'"),
        ("diameter = 0.0483", "diameter = 48.3", "yard.toml: tube.yard-tube.diameter: must be from 0.015 to 0.2 m"),
        ("diameter = 0.0483", "diameter = 0.06", "tube: couplers need 48.3 mm tube"),
        ("wall = 0.0032", "wall = 0.032", "yard.toml: tube.yard-tube.* 'wall' must be less than half"),
        ("mass_per_metre = 3.6", "mass_per_metre = -3.6", "yard.toml: tube.yard-tube.mass_per_metre: must be"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words):
        built(tmp_path, YARD.replace(old, new))


@pytest.mark.parametrize(
    ("table", "line", "words"),
    [
        ("tube.aluminium", "wall = 4.47", "wall: must be from 0.0005 to 0.1 m, but is 4.47"),
        ("tube.aluminium", "wall = 0.02415", "'wall' must be less than half"),
        ("tube.aluminium", "yield_strength = 255", "yield_strength: .* kN/m²"),
        ("tube.aluminium", "elastic_modulus = 70e9", "elastic_modulus: .* kN/m²"),
        ("tube.aluminium", "mass_per_metre = 0", "weighs nothing"),
        ("tube.aluminium", "stock = [1000, 2000]", r"stock\[1\]: must be from"),
        ("tube.aluminium", "stock = []", "stock: is empty"),
        ("tube.aluminium", 'assumed = ["mas"]', "'assumed' names 'mas'"),
        ("coupler.ring", "curve = [[0.02, 0.6], [0.01, 0.8]]", "curve: must rise"),
        ("coupler.ring", "curve_on_aluminium = [[0.01, 0.6], [0.02, 0.6]]", "curve_on_aluminium: must rise"),
        ("coupler.swivel-B", "slip = 15000", "slip: must be from 0.05 to 500 kN"),
        ("coupler.swivel-B", "slip = true", "slip: must be a number"),
        ("coupler.swivel-B", "curve = [[0.01, 0.6]]", "has a 'curve' but no resistance"),
        ("coupler.swivel-B", 'type = "clip"', "another sort of item"),
        ("coupler.mine", 'name = "Mine"\nsource = "Tests"\ntype = "swivel"\nmass = 1', "give 'slip'"),
        ("jack.base-jack", "bore = 0.035", "'core_diameter' must be at least 2 mm over 'bore'"),
        ("beam.lattice-450", "second_moment = 4580", "second_moment: .* m⁴"),
        ("part.anchor", "length = 0", "length: must be from"),
        ("part.anchor", "mass = -0.6", "mass: must be from"),
        ("part.sole-board", "width = 0", "width: must be from"),
        ("part.timber-38", "width = 0.2", "another sort of item"),
    ],
)
def test_a_value_that_no_real_item_has_is_refused(tmp_path, table, line, words):
    with pytest.raises(InputError, match=f"yard.toml: {table}.*{words}"):
        built(tmp_path, f"[{table}]\n{line}\n")
