import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from expert.commands.dispatch import run
from expert.commands.table.geometry import CURVATURE_TOPICS, POSITION_TOPICS
from expert.commands.workspace import Workspace
from tests.independent import samples
from tests.independent.judge import judge
from tests.independent.simulator import Simulator

POSES = [[0, 0, 0], [40, 35, 20], [95, 45, 55], [140, 20, 85]]
FOUR_BAR = samples.four_bar(25, 55, 40, 50)
SPHERICAL = samples.random_spherical_four_bar(1)
INPUTS = [0, 50, 110, 170, 250]
FILES = {
    "four": {"task": "motion", "poses": POSES},
    "three": {"task": "motion", "poses": POSES[:3]},
    "five": {"task": "motion", "poses": samples.poses(FOUR_BAR, INPUTS)},
    "sphere": {"task": "spherical-motion", "orientations": samples.orientations(SPHERICAL, INPUTS)},
    "pairs": {"task": "function", "pairs": [[0, 0], [30, 18], [60, 37], [90, 52]]},
    "jamming": {"task": "function", "pairs": [[0, 0], [30, 20], [60, 45], [90, 65]]},
    "log": {"task": "function", "function": "log10(x)", "x": [1, 2]}
    | {"input_sweep": 60, "output_sweep": 90},
    "swing": {"task": "quick-return", "time_ratio": 1.25, "swing": 50, "rocker": 100},
    "stroke": {"task": "quick-return", "time_ratio": 1.2, "stroke": 80},
    "path": {"task": "path", "points": samples.points(FOUR_BAR, [0, 20, 40, 60])},
    "linkage": FOUR_BAR,
    "rocker": samples.four_bar(40, 55, 25, 50),
    "ball-joint": SPHERICAL,
}
SPECIAL = {
    "one translation": [[0, 0, 10], [4, 0, 10], [5, 3, 70], [2, 6, 100]],
    "all translations": [[0, 0, 10], [4, 0, 10], [5, 3, 10], [2, 6, 10]],
    "along a line": [[0, 0, 0], [1, 1, 0], [3, 3, 0], [4, 4, 0]],
    "about one point": [[1, 1, 0], [1, 1, 30], [1, 1, 80], [1, 1, 180]],
    "two half turns": [[0, 0, 0], [4, 0, 180], [5, 3, 0], [2, 6, 180]],
}


@pytest.fixture
def command(linkwright):
    for name, document in FILES.items():
        Path(name).write_text(json.dumps(document))
    return lambda line: linkwright(*shlex.split(line))


LINES = [
    "positions poles four",
    "positions triangle three --moving 10 30",
    "positions radius three --length 80",
    "positions sliders four",
    "positions guides three",
    "positions cardan three",
    "positions burmester four",
    "positions burmester five",
    "positions relative pairs",
    "positions dead-centres swing",
    "positions pole-curve linkage",
    "positions poles sphere",
    "positions triangle sphere --poses 1,3,5 --fixed 20 40",
    "positions sliders sphere --poses 1,2,3 --moving 0 0",
    "positions sliders sphere --poses 1,2,3,5",
    "positions burmester sphere --poses 1,2,3,4",
    "positions burmester sphere",
    *(f"curvature {topic} linkage --at 30" for topic in CURVATURE_TOPICS),
    "arm 30 25 10 --hand 45 20 30",
]


def test_every_topic_is_tried():
    assert {line.split()[1] for line in LINES} >= {*POSITION_TOPICS, *CURVATURE_TOPICS}


@pytest.mark.parametrize("line", LINES)
def test_each_topic_gives_words_json_and_a_labelled_figure(command, line):
    shown = command(f"{line} --out figure.svg")
    assert shown.status == 0
    assert max(map(len, shown.out.splitlines())) <= 80
    assert Path("figure.svg").read_text().count("<text") > 4
    assert len(command(f"{line} --json").json) > 2


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("five", "burmester five --fixed 1 1 --fixed 49 -1"),
        ("five", "burmester five --fixed 1 1 --moving 53 40"),
        ("pairs", "relative pairs --length 100"),
        ("log", "relative log"),
        ("swing", "dead-centres swing"),
        ("stroke", "dead-centres stroke"),
        ("path", "pole-curve path --fixed 0 0 --moving 0 25"),
    ],
)
def test_a_linkage_that_is_said_to_work_passes_the_independent_judge(command, name, line):
    result = command(f"positions {line} --json")
    assert (result.status, result.json["verdict"]["works"]) == (0, True)
    assert judge(FILES[name], result.json["design"]).faults == []


def test_two_picked_axes_give_back_the_spherical_four_bar(command):
    axes = np.array([SPHERICAL["joints"][n]["axis"] for n in (0, 3)])
    places = np.degrees([np.arctan2(axes[:, 1], axes[:, 0]), np.arcsin(axes[:, 2])]).T
    picks = " ".join(f"--fixed {longitude:.2f} {latitude:.2f}" for longitude, latitude in places)
    for words in ("triangle --poses 1,3,5", "burmester --poses 1,2,3,5", "burmester"):
        design = command(f"positions {words} sphere {picks} --json").json["design"]
        found = [design["mechanism"]["joints"][n]["axis"] for n in (0, 3)]
        assert np.abs(np.cross(found, axes)).max() < 1e-3
    assert judge(FILES["sphere"], design).faults == []


def test_the_suggested_picks_work_and_become_the_current_mechanism():
    workspace = Workspace(answers=FILES["four"], in_session=True)
    (step,) = run(["positions", "burmester"], workspace).next_steps
    reply = run(shlex.split(step), workspace)
    assert judge(FILES["four"], reply.data["design"]).faults == []
    assert run(["curvature", "centres"], workspace).data["centres"][0]["at"] == pytest.approx(
        reply.data["dyads"][0]["fixed"]
    )


def test_a_pick_out_of_order_gets_its_verdict_and_no_design(command):
    result = command("positions burmester four --fixed -40 121 --fixed 59 21 --json")
    assert (result.status, result.json["verdict"]["defect"]) == (1, "order")
    assert "design" not in result.json


def test_a_coupler_that_jams_is_never_offered(command):
    result = command("positions relative jamming --json").json
    assert result["verdict"]["works"] if "dyads" in result else "No coupler" in result["note"]


def test_an_image_pole_is_reported_as_singular(command):
    image = command("positions poles three --json").json["poles"][2]["image"]
    result = command(f"positions triangle three --moving {image[0]} {image[1]} --json")
    assert result.json["partner_lines"][0]["kind"] == "line"


@pytest.mark.parametrize("poses", SPECIAL.values(), ids=SPECIAL)
def test_special_poses_are_results(command, poses):
    Path("special").write_text(json.dumps({"task": "motion", "poses": poses}))
    three = ("triangle", "radius --length 3", "sliders", "guides", "cardan")
    for words in (
        "poles",
        "sliders",
        "guides",
        "burmester",
        *(f"{t} --poses 1,2,3" for t in three),
    ):
        result = command(f"positions {words} special --json")
        assert result.status == ("note" in result.json), words
    first = command("positions poles special --json").json["poles"][0]
    assert (first["rotation"] == 0) == isinstance(first["at"], dict)


def test_an_arm_out_of_reach_says_how_far_it_reaches(command):
    result = command("arm 3 2 1 --hand 9 0 0")
    assert result.status == 1
    assert "reaches 1 to 5" in result.out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("positions burmster four", "Did you mean 'burmester'"),
        ("positions triangle four", "--poses 1,2,3"),
        ("positions burmester three", "Add more"),
        ("positions poles four --poses 1,9", "from 1 to 4"),
        ("positions poles pairs", "needs a motion or spherical-motion task"),
        ("positions radius three", "Add --length"),
        ("positions radius three --length -1", "above 0"),
        ("positions poles four --length 3", "--length goes with"),
        ("positions poles four --fixed nan 0", "finite"),
        ("positions sliders four --moving 0 0", "no picked point"),
        ("positions pole-curve path", "choose the crank"),
        ("positions pole-curve path --fixed 0 0 --moving 0 0.1", "cannot bring"),
        ("positions dead-centres rocker", "crank-rocker or a slider-crank"),
        ("positions triangle sphere --poses 1,2,3 --fixed 0 100", "latitude"),
        ("positions poles four --out figure.txt", ".svg"),
        ("positions pole-curve linkage --poses 1,2", "this is a mechanism"),
        ("curvature ball linkage --point 1 2", "--point goes with"),
        ("curvature centres linkage --link coupler", "Remove --link"),
        ("curvature sextic linkage --link crank", "only the points of 'coupler'"),
        ("curvature sextic linkage --point 0 25", "on a pin"),
        ("curvature ball", "no mechanism is given"),
        ("curvature ball rocker --at 200", "out of reach"),
        ("curvature ball linkage --link cupler", "Did you mean 'coupler'"),
        ("curvature ball ball-joint", "planar"),
        ("arm 0 1 1 --hand 1 1 0", "above 0"),
    ],
)
def test_bad_input_gets_one_message(command, line, message):
    result = command(line)
    assert result.status == 2
    assert message in result.err


def test_displacement_matrices_carry_the_first_pose_to_the_others(command):
    matrices = command("positions poles four --poses 2,3,4 --json").json["displacement_matrices"]

    def ends(x, y, angle):
        return np.array(
            [[x, y, 1], [x + np.cos(np.radians(angle)), y + np.sin(np.radians(angle)), 1]]
        )

    for matrix, pose in zip(matrices, POSES[2:], strict=True):
        assert ends(*POSES[1]) @ np.transpose(matrix) == pytest.approx(ends(*pose))


def test_the_centre_point_curves_equation_holds_at_the_poles(command):
    line = "five --poses 2,3,4,5"
    terms = command(f"positions burmester {line} --json").json["centre_points"]["coefficients"]
    for pole in command(f"positions poles {line} --json").json["poles"]:
        x, y = pole["at"]
        values = [size * x ** key.count("x") * y ** key.count("y") for key, size in terms.items()]
        assert abs(sum(values)) < 1e-9 * max(map(abs, values))
    assert (terms["xyy"], terms["xxy"]) == pytest.approx((terms["xxx"], terms["yyy"]))
    assert re.search(
        rf"[-+]\s+{abs(terms['xy']):.6g}xy\s", command(f"positions burmester {line}").out
    )


@pytest.mark.parametrize("name", ["linkage", "rocker"])
def test_the_chart_of_coupler_curves_steps_by_five_degrees(command, name):
    chart = command(f"curvature curves {name} --json").json
    assert np.diff(chart["inputs"]) == pytest.approx(5)
    assert (len(chart["inputs"]) == 72) == (name == "linkage")
    assert len(chart["curves"]) == 12
    curve = chart["curves"][5]
    traced = FILES[name] | {"output": FILES[name]["output"] | {"point": curve["point"]}}
    path = Simulator(traced).at(chart["inputs"][2:-2]).output_point
    assert np.array(curve["path"][2:-2]) @ [1, 1j] == pytest.approx(path, abs=1e-5)


def test_the_pick_that_is_typed_first_drives(command):
    dyads = command("positions burmester five --moving 53 40 --fixed 1 1 --json").json["dyads"]
    assert [complex(*dyad["fixed"]) for dyad in dyads] == pytest.approx([50, 0], abs=1e-6)


def test_a_follower_from_the_middle_of_each_exact_stretch_works(command):
    line = "positions burmester four --fixed 58.82 21.36"
    found = command(f"{line} --json").json["stretches"]
    assert found["full_crank"]
    for use, stretches in found.items():
        for stretch in stretches:
            x, y = stretch["through"]["moving"]
            design = command(f"{line} --moving {x} {y} --json").json["design"]
            assert judge(FILES["four"], design).faults == []
            assert design["full_rotation"] or use == "one_branch"


@pytest.mark.parametrize("driven", ["A0", "A", "B0"])
def test_the_sextic_holds_on_the_path_which_passes_its_node_at_the_inputs_named(command, driven):
    document = samples.four_bar(25, 55, 40, 50, point=0.9 - 0.5j) | {"input": driven}
    Path("eight").write_text(json.dumps(document))
    found = command("curvature sextic eight --at 5 --json").json
    simulator = Simulator(document)
    for point in simulator.at([-5, 0, 5]).output_point:
        terms = found["coefficients"].items()
        values = [f * point.real ** k.count("x") * point.imag ** k.count("y") for k, f in terms]
        assert abs(sum(values)) < 1e-9 * max(map(abs, values))
    passed = [each for each in found["double_points"] if each["inputs"]]
    assert passed
    for each in passed:
        assert simulator.at(each["inputs"]).output_point == pytest.approx(complex(*each["at"]))


def test_a_kite_passes_the_double_points_at_its_change_point(command):
    Path("kite").write_text(json.dumps(samples.four_bar(20, 40, 40, 20)))
    found = command("curvature sextic kite --json").json["double_points"]
    inputs = [value for each in found if each["kind"] == "change-point" for value in each["inputs"]]
    assert sorted(inputs) == pytest.approx([270, 630])
