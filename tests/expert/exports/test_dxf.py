import math
from dataclasses import replace
from itertools import combinations

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox, path
from ezdxf.math import Vec2, is_point_in_polygon_2d

from expert.exports.dxf import save_dxf
from expert.exports.subject import Subject
from kinematics.model.four_link import guide_bar, slider_crank
from tests.expert.drawing.specimens import FOUR_BAR, HOSTILE, PLANAR, SPHERICAL, renamed


@pytest.fixture
def read_back(tmp_path):
    def read(mechanism, **keys):
        save_dxf(Subject(mechanism, **keys), tmp_path / "parts.dxf")
        document = ezdxf.readfile(tmp_path / "parts.dxf")
        assert not document.audit().has_errors
        return document

    return read


def on(document, layer, kind="*"):
    return [each for each in document.modelspace().query(kind) if each.dxf.layer == layer]


def centres(circles):
    return [complex(circle.dxf.center.x, circle.dxf.center.y) for circle in circles]


def distances(points):
    return sorted(abs(a - b) for a, b in combinations(points, 2))


def test_the_holes_of_a_four_bar_are_its_lengths_apart(read_back):
    document = read_back(FOUR_BAR)
    for link, length in {"crank": 25, "coupler": 55, "rocker": 40, "frame": 50}.items():
        assert distances(centres(on(document, f"PART_{link}", "CIRCLE"))) == pytest.approx([length])
    pins = [joint.at for joint in FOUR_BAR.joints]
    assert centres(on(document, "ASSEMBLY", "CIRCLE")) == pytest.approx(pins)


@pytest.mark.parametrize("name", PLANAR)
def test_each_link_is_a_separate_closed_part_round_its_holes(read_back, name):
    mechanism, document = PLANAR[name], read_back(PLANAR[name])
    boxes = [bbox.extents(on(document, "ASSEMBLY"), fast=True)]
    for link in mechanism.links:
        edge, holes = (on(document, f"PART_{link}", kind) for kind in ("LWPOLYLINE", "CIRCLE"))
        wanted = distances([pin.at for pin in mechanism.pins(link)])
        assert distances(centres(holes)) == pytest.approx(wanted)
        assert edge[0].closed
        corners = Vec2.list(path.make_path(edge[0]).flattening(0.05))
        for hole in holes:
            rim = hole.vertices(range(0, 360, 45))
            assert all(is_point_in_polygon_2d(Vec2(point), corners) == 1 for point in rim)
        boxes.append(bbox.extents(edge))
    assert not any(one.has_overlap(other) for one, other in combinations(boxes, 2))


def test_a_ternary_part_is_not_mirrored(read_back):
    mechanism = PLANAR["six-bar"]
    a, b, c = centres(on(read_back(mechanism), "PART_bell", "CIRCLE"))
    p, q, r = (pin.at for pin in mechanism.pins("bell"))
    assert (c - a) / (b - a) == pytest.approx((r - p) / (q - p))


def test_a_slot_is_as_long_as_the_stroke_and_the_block(read_back):
    document = read_back(slider_crank(20, 60))
    slot = bbox.extents(on(document, "PART_frame", "LWPOLYLINE")[1:]).size
    block = bbox.extents(on(document, "PART_slider", "LWPOLYLINE")).size
    assert (slot.x, slot.y) == pytest.approx((40 + block.x, block.y))


def test_no_slot_is_cut_through_a_hole(read_back):
    assert len(on(read_back(guide_bar(20, 50)), "PART_guide", "LWPOLYLINE")) == 2
    assert len(on(read_back(guide_bar(49, 50)), "PART_guide", "LWPOLYLINE")) == 1


@pytest.mark.parametrize(
    ("unit", "code"), [("", 4), ("mm", 4), ("Inches", 1), ("metres", 6), ("厘米", 5), ("studs", 0)]
)
def test_the_unit_is_recorded(read_back, unit, code):
    assert read_back(FOUR_BAR, unit=unit).header["$INSUNITS"] == code


def test_users_text_stays_text(read_back):
    document = read_back(renamed(FOUR_BAR, HOSTILE), title="门 %%c\nEOF")
    assert len(document.modelspace()) == len(read_back(FOUR_BAR).modelspace())
    assert "门 %%%%%%c EOF: crank-rocker" in [text.dxf.text for text in on(document, "LABELS")]


def test_links_whose_names_differ_only_in_signs_or_case_keep_their_own_layers(read_back):
    names = {"frame": "frame", "crank": "a/b", "coupler": "a:b", "rocker": "A_B"}
    joints = tuple(replace(j, links=tuple(map(names.get, j.links))) for j in FOUR_BAR.joints)
    output = replace(FOUR_BAR.output, link="a:b")
    document = read_back(replace(FOUR_BAR, joints=joints, output=output))
    layers = [layer.dxf.name for layer in document.layers if layer.dxf.name.startswith("PART_")]
    assert [len(on(document, layer, "CIRCLE")) for layer in layers] == [2, 2, 2, 2]


def test_spherical_parts_have_their_bores_at_the_links_arcs(read_back):
    document = read_back(SPHERICAL)
    bores = [np.diff(line.get_points("xy"), axis=0)[0] for line in on(document, "MARKS")]
    angles = [math.atan2(y, x) for x, y in bores]
    assert np.subtract(angles[::2], angles[1::2]) == pytest.approx([1.1, 0.4, 1.0, 0.9])
    links = on(document, "ASSEMBLY", "POLYLINE")
    radii = [point.magnitude for line in links for point in line.points()]
    assert len(links) > 3
    assert radii == pytest.approx([100] * len(radii))
