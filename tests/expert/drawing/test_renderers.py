import itertools
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from rich.cells import cell_len

from expert.drawing import painter
from expert.drawing.clipping import points_within
from expert.drawing.figure import save_figure
from expert.drawing.layout import lay_out
from expert.drawing.mechanisms import draw_mechanism
from expert.drawing.shapes import Box, Circle, Curve, Dot, Drawing, Label, Line, Role, outline
from expert.drawing.style import font_size
from expert.drawing.svg import svg
from expert.drawing.terminal import sketch
from expert.drawing.text import text_width
from knowledge.errors import InputError
from tests.expert.drawing.specimens import FOUR_BAR, HOSTILE, MECHANISMS, renamed

SQUARE = Drawing(tuple(Dot(z, role=Role.PIN) for z in (0, 10, 10 + 10j, 10j)))


@pytest.mark.parametrize("name", MECHANISMS)
def test_labels_overlap_neither_each_other_nor_a_pin(name):
    marks = lay_out(draw_mechanism(MECHANISMS[name])).marks
    boxes = [
        Box(mark.at - half, mark.at + half)
        for mark in marks
        if isinstance(mark, Label)
        for half in [complex(text_width(mark.text), 0.8) * font_size(mark) / 2]
    ]
    pins = outline(mark for mark in marks if mark.role in (Role.PIN, Role.PIVOT))
    assert not any(box.holds(point) for box in boxes for point in pins)
    for one, other in itertools.combinations(boxes, 2):
        apart, reach = one.centre - other.centre, (one.span + other.span) / 2
        assert abs(apart.real) > reach.real or abs(apart.imag) > reach.imag


@pytest.mark.parametrize(("scale", "shift"), [(1e-6, 0), (1e7, 0), (1, 1e6 - 1e6j)])
def test_a_picture_does_not_depend_on_the_size_or_place_of_the_mechanism(scale, shift):
    joints = tuple(replace(joint, at=scale * joint.at + shift) for joint in FOUR_BAR.joints)
    output = replace(FOUR_BAR.output, point=scale * FOUR_BAR.output.point + shift)
    bars = [
        outline(mark for mark in lay_out(draw_mechanism(each)).marks if mark.role is Role.BAR)
        for each in (FOUR_BAR, replace(FOUR_BAR, joints=joints, output=output))
    ]
    assert bars[1] == pytest.approx(bars[0], abs=1)


def test_clipping_keeps_what_is_inside_and_breaks_the_curve_where_it_leaves():
    curve = Curve(
        points_within(np.array([-5 + 1j, 1 + 1j, 1 + 9j, 3 + 9j, 3 + 1j]), Box(0, 4 + 4j))
    )
    assert [piece.tolist() for piece in curve.pieces()] == [
        pytest.approx([1j, 1 + 1j, 1 + 4j]),
        pytest.approx([3 + 4j, 3 + 1j]),
    ]


def test_endless_lines_and_huge_circles_stay_on_the_sheet():
    sheet = lay_out(replace(SQUARE, view=SQUARE.box).plus(Line(1e6, 1), Circle(5 + 1e7j, 1e7 - 5)))
    curves = [mark for mark in sheet.marks if isinstance(mark, Curve)]
    assert len(curves) == 2
    assert all(Box(0, complex(sheet.width, sheet.height)).holds(z) for z in outline(curves))


@given(st.text(st.characters(), max_size=30))
def test_any_text_gives_well_formed_svg_and_a_harmless_sketch(text):
    drawing = replace(SQUARE.plus(Label(5 + 5j, text)), caption=text, unit=text)
    root = ElementTree.fromstring(svg(lay_out(drawing, title=text), text).encode())
    assert {node.tag.split("}")[1] for node in root.iter()} <= {
        *["svg", "rect", "g", "path", "circle", "text"]
    }
    assert all(c >= " " or c == "\n" for c in sketch(drawing).plain)


def test_markup_in_a_caption_is_shown_as_it_was_typed():
    root = ElementTree.fromstring(svg(lay_out(replace(SQUARE, caption="<b>&amp;</b>"))))
    assert "<b>&amp;</b>" in "".join(root.itertext())


def test_a_png_has_equal_scales(tmp_path):
    save_figure(Drawing((Circle(0, 3, role=Role.BAR),)), tmp_path / "circle.PNG")
    rows, columns = np.nonzero(np.array(Image.open(tmp_path / "circle.PNG").convert("L")) < 128)
    assert np.ptp(rows) > 500
    assert np.ptp(rows) == pytest.approx(np.ptp(columns), abs=2)


@pytest.mark.filterwarnings("error")
def test_figures_take_any_text_in_silence_even_with_no_chinese_font(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(painter, "_chinese_font", list)
    drawing = draw_mechanism(renamed(FOUR_BAR, HOSTILE), caption="曲柄摇杆机构 " + HOSTILE)
    save_figure([drawing, drawing], tmp_path / "both.pdf", title="四杆机构")
    assert (tmp_path / "both.pdf").read_bytes().startswith(b"%PDF")
    assert not caplog.records


@pytest.mark.skipif(not painter._chinese_font(), reason="no Chinese font is installed")
def test_chinese_characters_are_drawn_and_not_boxes():
    one, other = (painter.sheet_image(lay_out(SQUARE, title=word)) for word in ("曲柄", "摇杆"))
    assert one.tobytes() != other.tobytes()


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.svg, \.png or \.pdf"):
        save_figure(SQUARE, tmp_path / "square.bmp")


@pytest.mark.parametrize("name", MECHANISMS)
@pytest.mark.parametrize("ascii_only", [False, True])
def test_a_sketch_fits_its_space_and_names_the_input(name, ascii_only):
    text = sketch(draw_mechanism(MECHANISMS[name]), 60, 16, ascii_only).plain
    assert len(text.splitlines()) <= 16
    assert max(map(cell_len, text.splitlines())) <= 60
    assert "A0" in text
    assert text.isascii() == ascii_only


def test_an_ascii_sketch_spells_out_degrees():
    assert "45 deg" in sketch(SQUARE.plus(Label(5 + 5j, "45°")), ascii_only=True).plain


def test_a_square_is_twice_as_many_columns_as_rows():
    lines = sketch(SQUARE, 70, 11).plain.splitlines()
    assert lines[0] == lines[10] == "o" + " " * 19 + "o"


def test_sketching_loads_no_heavy_library():
    program = (
        "import sys, expert.drawing.terminal, expert.drawing.mechanisms, expert.reports.page;"
        "print(*sorted({'matplotlib', 'scipy', 'ezdxf'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""
