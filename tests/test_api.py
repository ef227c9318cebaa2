import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import expert
import kinematics
import knowledge

DOCS = Path(__file__).parents[1] / "docs"
PACKAGES = (expert, kinematics, knowledge)


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_exists_and_is_documented(package):
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    for name in package.__all__:
        assert getattr(package, name).__name__ == name
        assert re.search(rf"`(\w+\.)?{name}\b", page), name
    with pytest.raises(AttributeError):
        _ = package.no_such_name


# The page on adding a solver is about the product's inside.
@pytest.mark.parametrize(
    "page", sorted(set(DOCS.glob("*.md")) - {DOCS / "solvers.md"}), ids=lambda page: page.name
)
def test_the_docs_import_only_public_names(page):
    text = page.read_text(encoding="utf-8")
    assert re.findall(r">>> from (?:expert|kinematics|knowledge)\.\S+", text) == []


def test_importing_the_packages_loads_no_heavy_library():
    code = "import sys, expert.cli, kinematics, knowledge; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert {"numpy", "scipy", "networkx", "rich"}.isdisjoint(loaded.stdout.split())


def test_results_display_in_a_notebook():
    poses = np.array([[0, 0, 0], [120, 80, 35], [260, 60, 90]])
    result = expert.design({"task": "motion", "poses": poses, "require": {"types": ["slider"]}})
    assert "Design 1" in result._repr_html_()
    assert "<svg" in result.picture()._repr_svg_()
    assert "Crank-rocker" in expert.advise({"input": "rotating"})._repr_html_()
    with pytest.raises(knowledge.InputError, match="no design 9"):
        result.picture(9)
