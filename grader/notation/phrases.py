"""Builds the tree as the grammar matches, and refuses forms that people mean both ways."""

from __future__ import annotations

from fractions import Fraction

from grader.notation.errors import NotationError
from grader.notation.limits import HIGHEST_POWER
from grader.notation.names import FUNCTION_SPELLINGS, TRIGONOMETRIC
from grader.notation.plain_text import to_text
from grader.notation.tokens import Piece
from grader.notation.tree import (
    Call,
    Comparison,
    Constant,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    names_in,
    walk,
)

_NUMERALS = ("integer", "number")
_ROOTS = ("sqrt", "cbrt")
_ONE_ARGUMENT = frozenset(FUNCTION_SPELLINGS.values()) - {"min", "max"}


def _phrase(node: object, first: Piece, last: Piece, form: str = "other") -> Piece:
    return Piece("", node, first.start, last.end, form, first.spaced)


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def _nodes(pieces: list[Piece]) -> list[Node]:
    return [piece.value for piece in pieces]


def _two_readings(first: Node, second: Node, position: int) -> NotationError:
    return NotationError(
        f"This could mean {to_text(first)} or {to_text(second)}. Write the one you mean.", position
    )


class Phrases:
    """Lark calls the method named after each rule, with the pieces that matched it."""

    def relation(self, pieces: list[Piece]) -> Piece:
        if len(pieces) == 1:
            return pieces[0]
        operators = tuple(piece.value for piece in pieces[1::2])
        return _phrase(Comparison(operators, tuple(_nodes(pieces[::2]))), pieces[0], pieces[-1])

    def sum(self, pieces: list[Piece]) -> Piece:
        if len(pieces) == 1:
            return pieces[0]
        terms: list[Node] = []
        negative = False
        for piece in pieces:
            if piece.type == "SIGN":
                negative ^= piece.value == "-"
            else:
                terms.append(Negation(piece.value) if negative else piece.value)
                negative = False
        return _phrase(terms[0] if len(terms) == 1 else Sum(tuple(terms)), pieces[0], pieces[-1])

    def term(self, pieces: list[Piece]) -> Piece:
        factors = _nodes(pieces[0].value)
        before: Piece | None = pieces[0].value[-1]
        divides = negative = False
        for piece in pieces[1:]:
            if piece.type == "SIGN":
                negative = piece.value == "-"
            elif piece.type:
                divides = piece.type == "OVER"
            elif divides:
                factors = _divide(_product(factors), before, piece.value, negative)
                before, negative = None, False
            else:
                run = _nodes(piece.value)
                factors += [Negation(_product(run))] if negative else run
                before, negative = piece.value[-1], False
        return _phrase(_product(factors), pieces[0], pieces[-1])

    def run(self, pieces: list[Piece]) -> Piece:
        first, last = pieces[0], pieces[-1]
        for index in range(len(pieces) - 1, -1, -1):
            if pieces[index].type == "FUNCTION":
                pieces[index:] = _apply(pieces[index], pieces[index + 1 :])
        for index in range(1, len(pieces)):
            _check_neighbours(pieces[index - 1], pieces[index])
        return _phrase(pieces, first, last)

    def power(self, pieces: list[Piece]) -> Piece:
        base, raised = pieces[0], pieces[-1]
        exponent = Negation(raised.value) if pieces[2].value == "-" else raised.value
        _check_exponent(exponent, raised.start)
        form = {"bracket": "bracket", "call": "call"}.get(base.form, "power")
        if base.form in _NUMERALS:
            form = "raised number"
        if base.value == Constant("e") and raised.form != "bracket":
            form = "exponential"
        node: Node = Power(base.value, exponent)
        if isinstance(base.value, Macaulay) and base.value.power == 1:
            if isinstance(exponent, Negation):
                raise NotationError(
                    "A Macaulay bracket takes a power of 0 or more. Leave this term out.",
                    raised.start,
                )
            if isinstance(exponent, Number) and exponent.value.denominator == 1:
                node = Macaulay(base.value.inside, int(exponent.value))
        return _phrase(node, base, raised, form)

    def bracket(self, pieces: list[Piece]) -> Piece:
        opener, inside, closer = pieces
        node: Node = inside.value
        if opener.value in "<⟨" or (opener.form == "square" and _is_x_less_a_position(node)):
            node = Macaulay(node, 1)
        elif opener.value == "|":
            node = Call("abs", (node,))
        return _phrase(node, opener, closer, "bracket")

    def call(self, pieces: list[Piece]) -> Piece:
        return _phrase(_called(pieces[0], _nodes(pieces[2:-1:2])), pieces[0], pieces[-1], "call")


def _called(function: Piece, arguments: list[Node]) -> Node:
    name, power = function.value
    if name in _ONE_ARGUMENT and len(arguments) != 1:
        raise NotationError(f"{name} takes one argument, as in {name}(x).", function.start)
    if name in ("min", "max") and len(arguments) < 2:
        raise NotationError(f"{name} takes two or more arguments: {name}(a, b).", function.start)
    call = Call(name, tuple(arguments))
    return call if power == 1 else Power(call, Number(Fraction(power)))


def _is_x_less_a_position(node: Node) -> bool:
    if not isinstance(node, Sum) or node.terms[0] != Name("x"):
        return False
    rest = Sum(node.terms[1:])
    return "x" not in names_in(rest) and not any(isinstance(part, Macaulay) for part in walk(rest))


def _check_exponent(exponent: Node, position: int) -> None:
    size = exponent.operand if isinstance(exponent, Negation) else exponent
    if isinstance(size, Number) and size.value > HIGHEST_POWER:
        raise NotationError(f"A power may be at most {HIGHEST_POWER}.", position)
    if isinstance(size, Power) and isinstance(size.exponent, Power):
        raise NotationError("Powers may be stacked at most two high.", position)


def _check_neighbours(left: Piece, right: Piece) -> None:
    if left.form == "exponential" and not right.spaced:
        inside = Power(left.value.base, Product((left.value.exponent, right.value)))
        raise _two_readings(inside, Product((left.value, right.value)), left.start)
    if right.form not in (*_NUMERALS, "raised number"):
        return
    power_of_ten = right.form == "raised number" and right.value.base == Number(Fraction(10))
    if left.form in (*_NUMERALS, "unit") and not (power_of_ten and left.form != "unit"):
        raise NotationError(
            "Two numbers stand side by side. Give one answer, or put * or + between them.",
            right.start,
        )
    if not right.spaced and right.form == "integer" and left.form in ("bracket", "name"):
        lost_power = Power(left.value, right.value)
        raise _two_readings(lost_power, Product((left.value, right.value)), right.start)


def _apply(function: Piece, rest: list[Piece]) -> list[Piece]:
    """A function with no brackets: `√3 L`, `sin 2θ`, `sin θ cos θ`."""
    name = function.value[0]
    if not rest or name not in _ONE_ARGUMENT:
        raise NotationError(f"{name} needs its argument in brackets: {name}(...).", function.start)
    count = 1
    if name not in _ROOTS and rest[0].form in _NUMERALS and len(rest) > 1:
        count += rest[1].form == "unit" or (rest[1].form == "name" and not rest[1].spaced)
    argument, after = rest[:count], rest[count:]
    call = _called(function, [_product(_nodes(argument))])
    settled = argument[-1].form == "unit" or (name in _ROOTS and argument[0].form in _NUMERALS)
    if after and not settled and after[0].form not in ("call", "bare call", "unit"):
        whole = _called(function, [_product(_nodes(rest))])
        raise _two_readings(whole, Product((call, *_nodes(after))), function.start)
    if name not in _ROOTS and argument[0].form == "power":
        power = argument[0].value
        raise _two_readings(
            call, Power(_called(function, [power.base]), power.exponent), function.start
        )
    return [_phrase(call, function, argument[-1], "call" if settled else "bare call"), *after]


def _divide(above: Node, before: Piece | None, run: list[Piece], negative: bool) -> list[Node]:
    """The factors that `above / run` comes to. `before` is the factor just before the stroke."""

    def over(pieces: list[Piece]) -> Node:
        below = _product(_nodes(pieces))
        return Quotient(above, Negation(below) if negative else below)

    first = run[0]
    if before and before.form == "bare call" and len(run) == 1 and first.form in _NUMERALS:
        _refuse_halved_angle(before, first)
    if len(run) == 1:
        return [over(run)]
    two_numbers = before is not None and before.form in _NUMERALS and first.form in _NUMERALS
    two_integers = before is not None and before.form == first.form == "integer"
    coefficient = two_integers and (run[1].spaced or run[1].form == "bracket")
    unit_of_all = run[1].form == "unit" and not any(isinstance(p, Quantity) for p in walk(above))
    if coefficient or unit_of_all:
        return [over(run[:1]), *_nodes(run[1:])]
    doubt = 1 if two_numbers or first.form == "bracket" else _end_of_denominator(run)
    if doubt:
        outside = Product((over(run[:doubt]), *_nodes(run[doubt:])))
        raise _two_readings(outside, over(run), run[doubt].start)
    return [over(run)]


def _end_of_denominator(run: list[Piece]) -> int:
    """Where some people would take the denominator to stop, or 0 if nobody would."""
    for index, piece in enumerate(run[1:], start=1):
        is_root = isinstance(piece.value, Call) and piece.value.function in _ROOTS
        set_apart = piece.spaced and piece.form in ("call", "bare call") and not is_root
        if piece.form == "bracket" or set_apart:
            return index
    return 0


def _refuse_halved_angle(function: Piece, divisor: Piece) -> None:
    call = function.value
    if isinstance(call, Call) and call.function in TRIGONOMETRIC:
        inside = Call(call.function, (Quotient(call.arguments[0], divisor.value),))
        raise _two_readings(inside, Quotient(call, divisor.value), function.start)
