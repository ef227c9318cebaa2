"""The handlers of ``advise``, ``design``, ``show`` and ``compare``."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from expert.commands.command import Reply
from expert.commands.task_source import current_answers
from expert.commands.workspace import Workspace, user_path
from expert.consultation.documents import outcome_document
from expert.consultation.outcome import Outcome
from expert.consultation.pipeline import Options, consult
from expert.files.messages import warn
from expert.files.writing import check_folder
from expert.inference import advisor
from expert.terminal.progress import progress
from expert.workers import cores
from kinematics.tasks.brief import Brief, read_brief
from kinematics.verification.documents import design_document
from knowledge.errors import InputError
from knowledge.graphs.identity import chain_id
from knowledge.lazy import resolve

if TYPE_CHECKING:
    from rich.console import Console

    from expert.language.understanding import Understanding


def advise(arguments: Namespace, workspace: Workspace) -> Reply:
    """Run the rules only."""
    brief, heard = _brief(arguments, workspace)
    rule_files = _rule_files(arguments, workspace)
    outcome = Outcome(brief, advisor.advise(brief, rule_files))
    _keep(outcome, rule_files, workspace)
    kept = [each.type for each in outcome.advice.candidates if each.verdict == "kept"]
    steps = ("design", f"why {kept[0]}") if kept else ("undo",)
    reply = Reply(outcome_document(outcome), _view("advice", outcome), 0 if kept else 1, steps)
    return _said_back(reply, heard)


def design(arguments: Namespace, workspace: Workspace) -> Reply:
    """Pick types, size each, verify and rank."""
    brief, heard = _brief(arguments, workspace)
    if arguments.structure is not None:
        brief = _kept_to(arguments.structure, brief)
    if heard is not None and brief.task is None:
        unknown = [f"Not understood: {', '.join(heard.unknown)}"] if heard.unknown else []
        for sentence in (*heard.warnings, *unknown):
            warn(sentence)
    options = Options(
        arguments.seed or 0,
        Options.top if arguments.top is None else arguments.top,
        arguments.budget,
        _rule_files(arguments, workspace),
        cores(),
    )
    page = workspace.claim(arguments.report, arguments.force) if arguments.report else None
    if page:
        check_folder(page)
    with progress() as report:
        outcome = consult(brief, options, report)
    if outcome.interrupted and not outcome.designs and not outcome.misses:
        raise KeyboardInterrupt
    _keep(outcome, options.rule_files, workspace)
    if page:
        resolve("expert.reports.page:write_report")(outcome, page)
    steps: tuple[str, ...] = ("undo", "advise")
    if outcome.designs:
        others = ("show 2", "compare 1 2") if len(outcome.designs) > 1 else ()
        steps = (*others, f"why {outcome.designs[0].design.type}", "analyse", "report design.html")
    view = _view("outcome", outcome, page)
    return _said_back(
        Reply(outcome_document(outcome), view, int(not outcome.designs), steps), heard
    )


def show(arguments: Namespace, workspace: Workspace) -> Reply:
    """Show one design of the last list, and make it the current mechanism."""
    outcome, number = _listed(workspace, [arguments.number]), arguments.number
    chosen = outcome.designs[number - 1].design
    workspace.mechanism = chosen.mechanism
    steps = ("analyse", f"why {chosen.type}", f"export {number} design.dxf")
    return Reply(design_document(chosen), _view("design", outcome, number), next_steps=steps)


def compare(arguments: Namespace, workspace: Workspace) -> Reply:
    """Set designs of the last list side by side."""
    numbers = list(dict.fromkeys(arguments.numbers or [1, 2]))
    if not 2 <= len(numbers) <= 4:
        raise InputError("compare takes two to four different places, such as 'compare 1 3'.")
    outcome = _listed(workspace, numbers)
    data = {"designs": [design_document(outcome.designs[n - 1].design) for n in numbers]}
    return Reply(data, _view("comparison", outcome, numbers), next_steps=(f"show {numbers[-1]}",))


def _brief(arguments: Namespace, workspace: Workspace) -> tuple[Brief, "Understanding | None"]:
    if arguments.say is None:
        return read_brief(current_answers(arguments.task, workspace)), None
    answers = current_answers(arguments.task, workspace) if arguments.task else workspace.answers
    heard = resolve("expert.language.understanding:understand")(arguments.say, answers)
    return read_brief(heard.answers), heard


def _kept_to(name: str, brief: Brief) -> Brief:
    """Return the brief with a graph, and such roles as it has, as its only type."""
    graph = resolve("expert.atlas.graph_files:read_graph")(name)
    require = brief.values.get("require", {}) | {"types": [chain_id(graph.chain, graph.roles)]}
    return read_brief(brief.values | {"require": require})


def _rule_files(arguments: Namespace, workspace: Workspace) -> tuple[Path, ...]:
    added = (user_path(name) for name in arguments.rules or ())
    return tuple(dict.fromkeys((*workspace.rule_files, *added)))


def _keep(outcome: Outcome, rule_files: tuple[Path, ...], workspace: Workspace) -> None:
    """Change the workspace only now that nothing can fail. Advice does not displace designs."""
    last = workspace.outcome
    workspace.revise(outcome.brief.values)
    workspace.rule_files = list(rule_files)
    if outcome.sized or last is None or last.brief.values != outcome.brief.values:
        workspace.outcome = outcome
    if outcome.sized:
        workspace.mechanism = outcome.designs[0].design.mechanism if outcome.designs else None


def _listed(workspace: Workspace, numbers: list[int]) -> Outcome:
    outcome = workspace.outcome
    if outcome is None or not outcome.designs:
        raise InputError("there is no list of designs yet. In the prompt session, run 'design'.")
    for number in numbers:
        if not 1 <= number <= len(outcome.designs):
            raise InputError(f"there is no design {number}: the list has {len(outcome.designs)}.")
    return outcome


def _view(name: str, *subject: Any) -> Callable[["Console"], None]:
    """Leave the tables and the sketch unimported until a person wants them."""
    return lambda console: resolve(f"expert.terminal.results:show_{name}")(console, *subject)


def _said_back(reply: Reply, heard: "Understanding | None") -> Reply:
    if heard is None:
        return reply
    data = reply.data | {
        "understood": heard.understood,
        "said": list(heard.said),
        "not_understood": list(heard.unknown),
        "warnings": list(heard.warnings),
    }
    return replace(reply, data=data, show=partial(_show_heard, heard, reply.show))


def _show_heard(
    heard: "Understanding", rest: Callable[["Console"], None], console: "Console"
) -> None:
    for sentence in (*heard.said, *heard.warnings):
        console.print(sentence)
    if heard.unknown:
        console.print(f"Not understood: {', '.join(heard.unknown)}", style="yellow")
    console.print()
    rest(console)
