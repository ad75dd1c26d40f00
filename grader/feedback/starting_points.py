"""The sets of early results from which a student may have worked a later answer."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice

from grader.feedback.earlier_answers import EarlierAnswer

_MOST_TRIED = 16


def starting_points(
    wrong: Sequence[EarlierAnswer], true: Sequence[EarlierAnswer]
) -> Iterator[list[EarlierAnswer]]:
    """Some of the student's wrong results with some true ones, the likeliest sets first.

    A student need not use all that they have written: the shear can be drawn from one reaction,
    whatever they gave for the other. Both lists are in the order of working.
    """
    seen = set()
    for sources in _every_set(wrong, true):
        identity = frozenset((each.question.name, each.is_wrong) for each in sources)
        if identity not in seen:
            seen.add(identity)
            yield sources
        if len(seen) == _MOST_TRIED:
            return


def _every_set(
    wrong: Sequence[EarlierAnswer], true: Sequence[EarlierAnswer]
) -> Iterator[list[EarlierAnswer]]:
    rest = _other_than(wrong, true)
    yield [*wrong, *rest]
    yield [*wrong]
    some_true = chain.from_iterable(combinations(rest, size) for size in range(1, len(rest)))
    for chosen in islice(some_true, _MOST_TRIED // 2):
        yield [*wrong, *chosen]
    first_few = [wrong[:count] for count in range(1, len(wrong))]
    all_but_one = [[each for each in wrong if each is not dropped] for dropped in wrong]
    for used in filter(None, (*first_few, *all_but_one, *([each] for each in wrong))):
        yield [*used, *_other_than(used, true)]
        yield [*used]


def _other_than(
    used: Sequence[EarlierAnswer], true: Sequence[EarlierAnswer]
) -> list[EarlierAnswer]:
    names = {each.question.name for each in used}
    return [each for each in true if each.question.name not in names]
