"""Rule matching by durable-rules, within the part of it that is sound.

- A rule is one positive pattern of literal tests on small whole numbers. Values are numbered here,
  and lists, negations and comparisons are worked out here and passed as flags.
- One candidate's facts go in as one message, and the state is deleted after each.
- Rules go in batches small enough for every one of its fixed limits, however many a user writes.
- No action runs, as it would swallow Ctrl-C. The agenda is read off instead.
- Deleting a state frees two pointers that hold rubbish until an action has been started on it,
  which crashes the process. So one extra rule matches every message, and fires before any deletion.
"""

import json
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress

import durable_rules_engine
from durable.engine import Ruleset

from expert.inference.matching import Match
from knowledge.rules.rule import Condition, Facts, Rule, Value

MAX_BATCH_RULES = 60
"""Under the 64 sibling tests that one fact may pass, and the 255 rules that may share a pattern."""

MAX_BATCH_TESTS = 240
"""Under the 252 properties of a message, and the 511 distinct sibling tests."""

_ALWAYS = "always"
_LOCK = threading.Lock()


def durable_matcher(rules: Sequence[Rule]) -> Match:
    """Return a function that has durable-rules match these rules."""
    batches = [_Batch(batch) for batch in _batches(rules)]
    return lambda facts: [rule for batch in batches for rule in batch.match(facts)]


def _batches(rules: Sequence[Rule]) -> Iterator[list[Rule]]:
    batch: list[Rule] = []
    tests = 0
    for rule in rules:
        if len(batch) == MAX_BATCH_RULES or tests + len(rule.conditions) > MAX_BATCH_TESTS:
            yield batch
            batch, tests = [], 0
        batch.append(rule)
        tests += len(rule.conditions)
    if batch:
        yield batch


class _Batch:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self._literals: dict[str, tuple[str, dict[Value, int]]] = {}
        self._flags: dict[tuple[object, ...], tuple[str, Condition]] = {}
        self._agenda = _Agenda({f"r{n}": self._pattern(rule) for n, rule in enumerate(rules)})

    def _pattern(self, rule: Rule) -> list[dict[str, int]]:
        tests = dict.fromkeys(self._test(condition) for condition in rule.conditions)
        return [{name: code} for name, code in tests]

    def _test(self, condition: Condition) -> tuple[str, int]:
        if condition.test == "is" and len(condition.operands) == 1:
            name, codes = self._literals.setdefault(condition.fact, (f"v{len(self._literals)}", {}))
            return name, codes.setdefault(condition.operands[0], len(codes) + 1)
        key = (condition.fact, condition.test, condition.operands)
        return self._flags.setdefault(key, (f"c{len(self._flags)}", condition))[0], 1

    def match(self, facts: Facts) -> list[Rule]:
        message = {name: 1 for name, condition in self._flags.values() if condition.holds(facts)}
        for fact, (name, codes) in self._literals.items():
            if fact in facts and facts[fact] in codes:
                message[name] = codes[facts[fact]]
        names = self._agenda.matches(message)
        return [self._rules[index] for index in sorted(int(name[1:]) for name in names)]


class _Agenda(Ruleset):  # type: ignore[misc]
    def __init__(self, patterns: dict[str, list[dict[str, int]]]) -> None:
        rules = {
            name: {"all": [{"m": {"$and": tests}}], "run": None}
            for name, tests in (patterns | {_ALWAYS: [{_ALWAYS: 1}]}).items()
        }
        super().__init__("linkwright", None, rules)
        # This clears the pointers for good, as later states take the same place in memory.
        self._activations({})
        self.delete_state(None)

    def matches(self, message: dict[str, int]) -> set[str]:
        """Return the names of the rules that one fact activates, and forget the fact."""
        with _LOCK:
            try:
                return self._activations(message) - {_ALWAYS}
            finally:
                with suppress(durable_rules_engine.error):  # Ctrl-C came before there was a state.
                    self.delete_state(None)

    def _activations(self, message: dict[str, int]) -> set[str]:
        state = self.assert_fact(message | {_ALWAYS: 1})
        activation = durable_rules_engine.start_action_for_state(self._handle, state)[1]
        names: set[str] = set()
        while activation:
            names.update(json.loads(activation))
            activation = durable_rules_engine.complete_and_start_action(self._handle, state)
        return names
