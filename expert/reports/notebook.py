"""Results as Jupyter shows them."""

from html import escape

from expert.consultation.outcome import Outcome
from expert.drawing.layout import lay_out
from expert.drawing.svg import svg
from expert.exports.subject import Subject
from expert.numbering import numbered_design
from expert.reports.page import report_page
from kinematics.model.mechanism import Mechanism


def outcome_html(outcome: Outcome) -> str:
    """Return the report in a frame, which keeps its style and script apart from the notebook's."""
    return (
        '<iframe title="Linkwright report" sandbox="allow-scripts" '
        'style="width:100%;height:760px;border:0" '
        f'srcdoc="{escape(report_page(outcome))}"></iframe>'
    )


def ranked_svg(outcome: Outcome, number: int) -> str:
    """Return the picture of a design with its targets, title and unit, counting from 1."""
    return _picture(Subject.of(outcome, numbered_design(outcome.designs, number).design))


def mechanism_svg(mechanism: Mechanism) -> str:
    """Return the picture of a mechanism in its reference position."""
    return _picture(Subject(mechanism))


def _picture(subject: Subject) -> str:
    return svg(lay_out(subject.drawing()), subject.caption)
