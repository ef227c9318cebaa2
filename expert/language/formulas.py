"""Formulas in x, as they are written in a sentence."""

import re

_NAMES = "log10|log2|log|ln|lg|exp|sqrt|abs|a?sinh?|a?cosh?|a?tanh?"
_OPERAND = rf"(?:(?:{_NAMES})\s*|\(\s*-?)*(?:\d+(?:\.\d+)?x?|x|pi|e)(?![a-z])(?:\s*\))*"
FORMULA = (
    rf"(?<![a-z\d.])(?P<named>(?:y|f\(x\))\s*=\s*)?"
    rf"(?P<formula>-?{_OPERAND}(?:\s*(?:\*\*|[-+*/^])\s*-?{_OPERAND})*)"
)
_WRITTEN_OUT = (
    (r"√\s*x", "sqrt(x)"),
    (r"√\s*(?=\()", "sqrt"),
    (r"\barc(?=sin|cos|tan)", "a"),
    (r"(?:π|(?<![a-z])pi)\s*\*?\s*x(?![a-z])", "pi*x"),
    (r"(?<=\d)\s*[·×]\s*(?=x(?![a-z]))|(?<=\d)(?=pi\*x)", "*"),
    (r"(?<![a-z])(x|\)|(?<![a-z\d])\d+)(?=\([-+*/^.\d ]*x[-+*/^.\dx ]*\))", r"\1*"),
    (r"(?<=x\))(?=\([-+*/^.\d ]*x)", "*"),
    (rf"(?<![a-z])(x|\d) ?(?=(?:{_NAMES}) ?[(x])", r"\1*"),
)


def written_out(text: str) -> str:
    """Return text with the roots and the unwritten products of its formulas spelt out.

    >>> written_out("y = 2x(1-x) + √x")
    'y = 2x*(1-x) + sqrt(x)'
    """
    for short, full in _WRITTEN_OUT:
        text = re.sub(short, full, text)
    return text


def expression(found: re.Match[str]) -> str | None:
    """Return the expression in a match of ``FORMULA``, or None if it is just x or a number."""
    formula = found["formula"].lower()
    while formula.count(")") > formula.count("(") and formula.endswith(")"):
        formula = formula[:-1].rstrip()
    if not re.search("x(?!p)", formula):
        return None
    if not (found["named"] or re.search(rf"[-+*/^]|{_NAMES}", formula)):
        return None
    formula = re.sub(rf"({_NAMES})\s*(\d*x)", r"\1(\2)", formula).replace("lg", "log10")
    return re.sub(r"(?<=\d)x", "*x", formula)
