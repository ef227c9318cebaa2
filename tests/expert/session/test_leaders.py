from expert.commands.workspace import Workspace
from expert.session.interview import LEADERS, leaders


def test_a_type_that_nothing_can_size_does_not_lead():
    ranking = leaders({"task": "path", "closed": True}, Workspace())
    assert "antiparallelogram" in ranking[LEADERS:]
    assert ranking[0] == "crank-rocker"
