"""Finds the one value that an answer gives, or else the readings to offer.

Nothing here sees the key's value. A reading is ruled out only by what the question shows, such as
the dimension that it asks for.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Generic, TypeVar

from grader.notation.characters import TracedText
from grader.notation.errors import NotationError, WrongDimensionError, quoted
from grader.notation.limits import ANSWER_LIMITS, LONGEST_STATEMENT, MOST_PARTS
from grader.notation.names import Vocabulary
from grader.notation.reading.parser import prepare
from grader.notation.reading.surroundings import Core, core_of
from grader.notation.statements.chains import Clause, Statement, statement_of
from grader.notation.statements.pastes import plainly_written

T = TypeVar("T")
_WORD = re.compile(r"[^\W\d_]{2,}")


class ChoiceError(NotationError):
    """Doubt that only the student can settle. Each reading is a whole answer, ready to submit."""

    def __init__(self, message: str, readings: Iterable[str], position: int | None = None) -> None:
        super().__init__(message, position, readings=list(dict.fromkeys(readings)))


class ValueReader(ABC, Generic[T]):
    """Reads one kind of value for one question."""

    names: Vocabulary

    @abstractmethod
    def read(self, core: Core) -> T: ...

    @abstractmethod
    def fits(self, value: T) -> bool:
        """Whether it is the kind of thing that is asked for."""

    @abstractmethod
    def agree(self, earlier: T, last: T, *, as_working: bool) -> bool:
        """Working may carry rounding, and be in other units than the result."""

    @abstractmethod
    def retyped(self, value: T) -> str: ...

    def finer(self, earlier: T, last: T) -> T:
        """The one to mark, of two that agree."""
        return last

    def read_statement(self, source: TracedText) -> T:
        return stated_value(self, source)

    def value_at(self, place: TracedText, beside: T | None) -> T | None:
        """The position in "at x = 3 m", if that may be the answer itself."""
        return None

    def guesses(self, source: TracedText) -> list[str]:
        """Answers to offer for text that cannot be read."""
        return []


def read_answer(reader: ValueReader[T], text: str) -> T:
    """The readings of the error that it raises, if there are any, are whole answers."""
    source = prepare(text, ANSWER_LIMITS)
    try:
        return settled(reader, core_of(source, reader.names))
    except NotationError:
        if len(source.text) > LONGEST_STATEMENT:
            raise
    source = plainly_written(source, reader.names)
    try:
        return reader.read_statement(source)
    except ChoiceError:
        raise
    except NotationError as error:
        guesses = _guesses(reader, source)
        if guesses and len(_WORD.findall(source.text)) > 2:
            message = "Some of these words are not understood. Give the value alone."
            raise ChoiceError(message, guesses) from None
        raise ChoiceError(error.message, guesses, error.position) from None


def _guesses(reader: ValueReader[T], source: TracedText) -> list[str]:
    before, sign, rest = source.text.rpartition("=")[2].strip().partition("±")
    return [rest, f"-{rest}"] if sign and not before else reader.guesses(source)


def settled(reader: ValueReader[T], core: Core) -> T:
    """The value; or of its several readings, the only one that fits the question."""
    try:
        return reader.read(core)
    except ChoiceError:
        raise
    except NotationError as error:
        if not error.readings:
            raise
        doubt = error
    values, complete = _every_reading(reader, core, doubt)
    fitting = {reader.retyped(value): value for value in values if reader.fits(value)}
    if complete and len(fitting) == 1:
        return next(iter(fitting.values()))
    raise ChoiceError(doubt.message, fitting or map(reader.retyped, values), doubt.position)


def _every_reading(
    reader: ValueReader[T], core: Core, doubt: NotationError
) -> tuple[list[T], bool]:
    """A reading may hold a further doubt. The flag says that the text must mean one of these."""
    if len(core.text.text) > LONGEST_STATEMENT:
        return [], False
    values, complete, waiting = [], doubt.complete, list(doubt.readings)
    for _ in range(4 * MOST_PARTS):
        if not waiting:
            break
        text = waiting.pop(0)
        try:
            values.append(reader.read(replace(core, text=TracedText(text, range(len(text))))))
        except WrongDimensionError:
            continue
        except ChoiceError:
            complete = False
        except NotationError as error:
            complete &= error.complete
            waiting += error.readings
    return values, complete and not waiting


def stated_value(reader: ValueReader[T], source: TracedText) -> T:
    statement = statement_of(source, reader.names)
    try:
        values = _results(reader, statement)
    except WrongDimensionError:
        if statement.place and (position := reader.value_at(statement.place, None)):
            return position
        raise
    *earlier, last = values
    if statement.place and (position := reader.value_at(statement.place, last)):
        raise _several(reader, [*values, position], "This gives more than one answer")
    if not all(reader.agree(value, last, as_working=False) for value in earlier):
        raise _several(reader, values, "This gives more than one answer")
    for value in earlier:
        last = reader.finer(value, last)
    return last


def _results(reader: ValueReader[T], statement: Statement) -> list[T]:
    """Of the clauses that could be the answer. There is at least one."""
    values, other_quantity = [], None
    clauses = statement.clauses
    for index, clause in enumerate(clauses, start=1):
        is_last = index == len(clauses)
        if clause.fault and not is_last:
            continue
        try:
            values.append((_result(reader, clause), clause))
        except WrongDimensionError as error:
            if not clause.is_equation and (is_last or not clauses[index].follows):
                raise
            other_quantity = error
        except NotationError as error:
            if not is_last and clauses[index].follows and clause.is_equation:
                continue
            if len(clauses) > 1:
                # A reading of one clause is not a reading of the answer.
                raise NotationError(error.message, error.position) from None
            raise
    if not values:
        assert other_quantity is not None
        raise other_quantity
    asked = [value for value, clause in values if not clause.is_equation or reader.fits(value)]
    return asked or [value for value, _ in values]


def _result(reader: ValueReader[T], clause: Clause) -> T:
    if clause.fault:
        raise clause.fault
    *sides, final = clause.sides
    last = settled(reader, final)
    working = []
    for side in sides:
        # A side in names that the question does not give, such as PL^3/3EI, cannot be checked.
        with suppress(NotationError):
            working.append(settled(reader, side))
    for value in working:
        if not reader.agree(value, last, as_working=True):
            raise _several(reader, [value, last], "The sides of this are not equal")
    for value in working:
        last = reader.finer(value, last)
    return last


def _several(reader: ValueReader[T], values: list[T], fault: str) -> ChoiceError:
    readings = list(dict.fromkeys(map(reader.retyped, values)))
    listed = " and ".join(map(quoted, readings[:3]))
    return ChoiceError(f"{fault}: {listed}. Give one answer only.", readings)
