"""The built-in matcher, which runs the rules where durable-rules is not installed."""

from collections.abc import Callable, Sequence

from knowledge.rules.rule import Facts, Rule

Match = Callable[[Facts], list[Rule]]
"""Gives the rules whose conditions all hold, in the order they were written."""

Matcher = Callable[[Sequence[Rule]], Match]


def plain_matcher(rules: Sequence[Rule]) -> Match:
    """Return a function that tries each condition of each rule."""

    def match(facts: Facts) -> list[Rule]:
        return [rule for rule in rules if all(test.holds(facts) for test in rule.conditions)]

    return match
