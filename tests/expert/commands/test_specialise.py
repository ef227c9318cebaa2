import json


def test_a_slider_on_the_frame_with_at_most_two_sliders(linkwright):
    words = "specialise --links 6 --output slider --max-sliders 2 --apart --json"
    found = linkwright(*words.split()).json
    removed = {row["constraint"]: row["count"] for row in found["removed"]}
    assert list(removed) == ["max_sliders", "gains_freedom", "locked", "output", "apart"]
    assert found["considered"] - sum(removed.values()) == found["count"]
    assert len({each["id"] for each in found["structures"]}) == found["count"] > 0
    for each in found["structures"]:
        assert sorted([each["frame"], each["output"]]) in each["sliders"]
        assert len(each["sliders"]) <= 2


def test_asking_for_a_slider_allows_one_and_gives_the_slider_crank(linkwright):
    (found,) = linkwright("specialise", "--links", "4", "--output", "slider", "--json").json[
        "structures"
    ]
    assert "slider-crank" in found["types"]
    back = linkwright("identify", found["id"], "--json").json
    assert (back["layers"]["drive"], back["edges"]) == (found["id"], found["edges"])


def test_one_chain_by_its_id_or_name(linkwright):
    by_id = linkwright("specialise", "c6-j3k", "--output", "none", "--json").json
    assert by_id == linkwright("specialize", "watt-1", "--output", "none", "--json").json
    assert [each["types"] for each in by_id["structures"]].count(["watt-2"]) == 2


def test_when_nothing_is_left_the_last_constraint_is_named(linkwright):
    run = linkwright("specialise", "--links", "4", "--output", "floating", "--apart")
    assert run.status == 1
    assert "The last ones fell to this: the input is not next to the output" in run.out


def test_files(linkwright, tmp_path):
    words = ["specialise", "--links", "3", "--gears", "1"]
    assert linkwright(*words, "--out", "all.json").status == 0
    saved = json.loads((tmp_path / "all.json").read_text())
    assert saved == linkwright(*words, "--json").json
    assert linkwright(*words, "--out", "all.svg").status == 0
    assert all(each["id"] in (tmp_path / "all.svg").read_text() for each in saved["structures"])


def test_refusals(linkwright):
    assert "either one graph, or --links" in linkwright("specialise").err
    assert "Leave out --gears" in linkwright("specialise", "watt-1", "--gears", 1).err
    assert (
        "Add constraints, or --count"
        in linkwright("specialise", "--links", "8", "--max-sliders", "2", "--out", "a.svg").err
    )
