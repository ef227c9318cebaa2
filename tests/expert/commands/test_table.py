import pytest

from expert.commands.table import commands, sections
from knowledge.lazy import resolve


def test_no_two_commands_share_a_name():
    listed = [command for section in sections().values() for command in section]
    assert len(commands()) == sum(1 + len(command.aliases) for command in listed)


@pytest.mark.parametrize("name", commands())
def test_each_command_has_a_handler_and_help(linkwright, name):
    assert callable(resolve(commands()[name].handler))
    assert f"usage: {commands()[name].name}" in linkwright(name, "--help").out
