"""Forward chaining in stages, with a trace.

Within a stage, rules fire until none is left to fire, and a fact once concluded never changes.
After the last stage that could conclude a fact, its absence becomes an explicit negative.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from expert.inference.matching import Match, Matcher, plain_matcher
from knowledge.rules.loader import RuleBase
from knowledge.rules.rule import STAGES, TYPE_PREFIX, Facts, Rule, Value, filled

_REMEMBERED_MATCHES = 2048


@cache
def installed_matcher() -> Matcher:
    """Return the matcher of durable-rules if that can be imported, or else the built-in one."""
    try:
        from expert.inference.durable_adapter import durable_matcher
    except ImportError:
        return plain_matcher
    return durable_matcher


def engine_name() -> str:
    """Name the matcher in use."""
    from importlib.metadata import version

    if installed_matcher() is plain_matcher:
        return "built-in matcher"
    return f"durable-rules {version('durable-rules')}"


@dataclass(frozen=True)
class Firing:
    """A rule that fired, for one candidate or for the task, with its sentence filled in."""

    rule: Rule
    subject: str | None
    text: str


@dataclass
class Memory:
    """The facts about the task or one candidate, its firings, and which of them set each fact."""

    facts: dict[str, Value]
    firings: dict[str, Firing] = field(default_factory=dict)
    causes: dict[str, Firing] = field(default_factory=dict)

    @property
    def rejected(self) -> bool:
        """Whether any rule has rejected the candidate."""
        return any(firing.rule.rejects for firing in self.firings.values())


class Reasoning:
    """One run of a rule base: read the task, then judge the candidates."""

    def __init__(self, base: RuleBase, facts: Facts, matcher: Matcher | None = None) -> None:
        self.base = base
        self.task = Memory(dict(facts))
        self.candidates: dict[str, Memory] = {}
        self._matcher = matcher or installed_matcher()
        self._run(STAGES[0], {})

    def judge(self, candidates: Mapping[str, Facts]) -> None:
        """Run the remaining stages. A rejected candidate takes no part in the later ones."""
        self.candidates = {name: Memory(dict(facts)) for name, facts in candidates.items()}
        active = self.candidates
        for stage in STAGES[1:]:
            self._run(stage, active)
            if stage == "reject":
                active = {name: each for name, each in active.items() if not each.rejected}

    def facts_for(self, subject: str | None) -> Facts:
        """Return the facts that rules see: the task's, with those of one candidate."""
        return self.task.facts | (self.candidates[subject].facts if subject else {})

    def _run(self, stage: str, active: Mapping[str, Memory]) -> None:
        for_task, for_types = _compiled(self.base, stage, self._matcher)
        learnt = True
        while learnt:
            found: list[tuple[Rule, str | None]] = [(r, None) for r in for_task(self.task.facts)]
            found += [(rule, name) for name in active for rule in for_types(self.facts_for(name))]
            found.sort(key=lambda each: _ranks(self.base)[each[0]])
            learnt = sum(self._fire(rule, subject) for rule, subject in found) > 0
        for name, fact in self.base.derived.items():
            if fact.last.stage == stage:
                for memory in active.values() if name.startswith(TYPE_PREFIX) else [self.task]:
                    memory.facts.setdefault(name, fact.default)

    def _fire(self, rule: Rule, subject: str | None) -> bool:
        """Record a rule's conclusions, once, and say whether any is a new fact."""
        own = self.candidates[subject] if subject else self.task
        if rule.id in own.firings:
            return False
        firing = Firing(rule, subject, filled(rule.because, self.facts_for(subject)))
        own.firings[rule.id] = firing
        learnt = False
        for name, value in rule.sets:
            memory = own if name.startswith(TYPE_PREFIX) else self.task
            if name not in memory.facts:
                memory.facts[name], memory.causes[name], learnt = value, firing, True
        return learnt


@lru_cache(maxsize=8)
def _ranks(base: RuleBase) -> dict[Rule, int]:
    return {rule: index for index, rule in enumerate(base.rules)}


@lru_cache(maxsize=8 * len(STAGES))
def _compiled(base: RuleBase, stage: str, matcher: Matcher) -> tuple[Match, Match]:
    rules = [rule for rule in base.rules if rule.stage == stage]
    return (
        _remembering([rule for rule in rules if not rule.per_type], matcher),
        _remembering([rule for rule in rules if rule.per_type], matcher),
    )


def _remembering(rules: list[Rule], matcher: Matcher) -> Match:
    """Match once for each set of values that the rules read: trial answers change few of them."""
    names = tuple({name for rule in rules for name in rule.reads})
    match = matcher(rules)

    @lru_cache(maxsize=_REMEMBERED_MATCHES)
    def match_values(values: tuple[Value | None, ...]) -> list[Rule]:
        return match({n: v for n, v in zip(names, values, strict=True) if v is not None})

    return lambda facts: match_values(tuple(map(facts.get, names)))
