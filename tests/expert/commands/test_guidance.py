import pytest

from expert.commands.table import commands
from expert.examples import example_paths
from expert.inference.engine import engine_name


def test_help_lists_every_command_within_80_columns(linkwright, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert linkwright("help", "--json").json["commands"].keys() == {
        command.name for command in commands().values()
    }
    assert "--seed" in linkwright("help", "design").out
    assert "time_ratio" in linkwright("help", "keys").out
    assert max(map(len, linkwright("--help").out.splitlines())) <= 80
    assert "'design'" in linkwright("help", "desing").err


def test_version_names_the_rule_engine(linkwright):
    assert engine_name() in linkwright("--version").out


@pytest.mark.parametrize("name", example_paths())
def test_an_example_is_listed_and_prints_as_a_whole_task(name, linkwright, tmp_path):
    text = linkwright("example", name).out
    (tmp_path / "task.toml").write_text(text, encoding="utf-8")
    title = linkwright("load", "task.toml", "--json").json["answers"]["title"]
    assert text.startswith("# ")
    assert {"name": name, "title": title} in linkwright("example", "--json").json["examples"]
    assert linkwright("advise", "task.toml").status == 0


@pytest.mark.parametrize("name", ["conveyor-transfer", "oven-door", "shaper", "thread-take-up"])
def test_the_main_examples_have_designs(name, linkwright):
    assert linkwright("design", name, "--json").json["designs"]


@pytest.mark.parametrize(
    ("words", "status"),
    [("answers", 0), ("set swing 40", 0), ("new", 0), ("quit", 0), ("undo", 2), ("save a", 2)],
)
def test_session_commands_work_on_the_command_line(words, status, linkwright):
    run = linkwright(*words.split(), "--json")
    assert run.status == status
    assert ("error" in run.json) == bool(status)
