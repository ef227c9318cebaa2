"""Parse an expression by recursive descent.

A product without a sign binds like ``*``, so ``1/2x`` is half of x. A function without brackets
takes the signless product after it, up to the next function: ``sin 2x cos x``.
"""

import math

from kinematics.expressions.tokens import CONSTANTS, Token, tokens
from kinematics.expressions.tree import FUNCTIONS, Expression, X, combine, number
from knowledge.errors import InputError

MAX_LENGTH = 500
MAX_NESTING = 30
MAX_POWER = 1000

_END = Token("end", "")
_VALUES = {"number", "x", "(", *CONSTANTS}


def parse(text: str, place: str = "function") -> Expression:
    """Return the expression in x that the text spells.

    >>> float(parse("y = 2x^2 - lg 100")(3))
    16.0
    """
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"{place} is {len(text)} characters long. Keep it to {MAX_LENGTH}, or give pairs."
        )
    return _Parser(tokens(text, place), place).whole()


class _Parser:
    def __init__(self, found: list[Token], place: str) -> None:
        self._ahead = [_END, *reversed(found)]
        self._place = place
        self._depth = 0
        self._in_bars = False

    def whole(self) -> Expression:
        result = self._sum()
        self._close("end")
        return result

    @property
    def _next(self) -> str:
        return self._ahead[-1].kind

    def _take(self, *kinds: str) -> str | None:
        return self._ahead.pop().kind if self._next in kinds else None

    def _refusal(self, text: str) -> InputError:
        return InputError(f"{self._place} {text}")

    def _close(self, kind: str) -> None:
        if self._next == "end" != kind:
            raise self._refusal(f"lacks a closing {kind!r}. Add it.")
        if not self._take(kind):
            typed = self._ahead[-1].typed
            raise self._refusal(f"has {typed!r} out of place. Check the signs and brackets by it.")

    def _combine(self, operation: str, *operands: Expression) -> Expression:
        result = combine(operation, *operands)
        if not math.isfinite(result.value):
            raise self._refusal(
                f"has a {operation!r} whose value is undefined or enormous for every x. "
                "Check its numbers."
            )
        return result

    def _sum(self) -> Expression:
        result = self._product()
        while sign := self._take("+", "-"):
            result = self._combine(sign, result, self._product())
        return result

    def _product(self) -> Expression:
        result = self._signed()
        while (sign := self._take("*", "/")) or self._factor_follows():
            result = self._combine(sign or "*", result, self._signed())
        return result

    def _factor_follows(self) -> bool:
        """A number may not follow without a sign: ``x2`` and ``1 000`` are more likely slips."""
        if self._next == "|":
            return not self._in_bars
        return self._next != "number" and (self._next in _VALUES or self._next in FUNCTIONS)

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._refusal(f"is nested more than {MAX_NESTING} deep. Simplify it.")

    def _signed(self) -> Expression:
        self._descend()
        if sign := self._take("+", "-"):
            result = self._combine(sign, number(0.0), self._signed())
        else:
            result = self._atom()
            if self._take("°"):
                result = self._combine("*", result, number(math.pi / 180))
            if self._take("^"):
                result = self._power(result, self._signed())
        self._depth -= 1
        return result

    def _power(self, base: Expression, exponent: Expression) -> Expression:
        if abs(exponent.value) > MAX_POWER:
            raise self._refusal(
                f"has the enormous power {exponent.value:g}. Keep powers within ±{MAX_POWER}."
            )
        return self._combine("^", base, exponent)

    def _atom(self) -> Expression:
        token = self._ahead.pop()
        if token.kind == "x":
            return X
        if token.kind == "number" or token.kind in CONSTANTS:
            if not math.isfinite(token.value):
                raise self._refusal(f"has the enormous number {token.typed[:20]}. Scale it down.")
            return number(token.value)
        if token.kind in FUNCTIONS:
            return self._call(token.kind)
        if token.kind in ("(", "|"):
            outer, self._in_bars = self._in_bars, token.kind == "|"
            inner = self._sum()
            self._close("|" if self._in_bars else ")")
            self._in_bars = outer
            return self._combine("abs", inner) if token.kind == "|" else inner
        found = f"has {token.typed!r}" if token.typed else "ends"
        raise self._refusal(f"{found} where a value should stand. Put a number or x there.")

    def _call(self, name: str) -> Expression:
        exponent = self._function_power(name) if self._take("^") else None
        if self._next == "(":
            argument = self._atom()
        else:
            argument = self._signed()
            while self._next in _VALUES - {"number"}:
                argument = self._combine("*", argument, self._signed())
        result = self._combine(name, argument)
        return result if exponent is None else self._power(result, exponent)

    def _function_power(self, name: str) -> Expression:
        """Read the 2 of ``sin^2 x``. A −1 there could mean the inverse, and is refused."""
        self._descend()
        exponent = self._atom() if self._next in ("number", "(") else X
        if exponent.value < 1:
            raise self._refusal(f"has an unclear power on {name}. Write {name}(x)^n, or asin(x).")
        self._depth -= 1
        return exponent
