"""The formulas that are shipped ready parsed are the parser's own, and harmless when stale."""

from random import Random

import pytest

from workbook_builder.files.packed_json import unpacked
from workbook_builder.recompute import shapes

SHAPE = '=IF(A1>=-1.5,"a ""b""",TRUE)&#N/A'
STEPS = repr(shapes.steps_of(SHAPE))


@pytest.fixture
def tokens_with(tmp_path, monkeypatch):
    """Gives a first run's steps for `SHAPE`, with these bytes shipped."""

    def tokens(content):
        monkeypatch.setenv("FURNACE_CACHE", str(tmp_path))
        monkeypatch.setattr(shapes, "SHIPPED", tmp_path / "shipped")
        monkeypatch.setattr(shapes, "_shipped", shapes._shipped.__wrapped__)
        monkeypatch.setattr(shapes, "_token_cache", shapes._TokenCache)
        shapes.SHIPPED.write_bytes(content)
        return repr(shapes.steps_of.__wrapped__(SHAPE))

    return tokens


def test_the_shipped_tokens_are_what_the_parser_gives():
    shipped = shapes._shipped()
    assert shipped, "Run: python scripts/regenerate.py"
    for shape in Random(0).sample(sorted(set(shipped) - {shapes._CACHE_KEY}), 150):
        assert repr(list(map(tuple, shipped[shape]))) == repr(shapes._parsed(shape))


def test_a_shipped_shape_is_not_parsed_again(tokens_with, monkeypatch):
    packed = shapes.packed_shapes([SHAPE])
    monkeypatch.delattr(shapes, "_parsed")
    assert tokens_with(packed) == STEPS


@pytest.mark.parametrize("fault", ["lacking", "damaged", "by another parser"])
def test_what_is_not_shipped_as_it_should_be_is_parsed(fault, tokens_with):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shapes, "_parsed", lambda _: [("value", "wrong", 0)])
        patch.setattr(shapes, "_spells", lambda *_: True)
        if fault == "by another parser":
            patch.setattr(shapes, "_CACHE_KEY", "another")
        packed = shapes.packed_shapes(["=A1" if fault == "lacking" else SHAPE])
    assert tokens_with(packed[:-20] if fault == "damaged" else packed) == STEPS


def test_a_shape_that_the_parser_misreads_is_never_shipped():
    assert "=+A1" not in unpacked(shapes.packed_shapes(["=+A1"]))
