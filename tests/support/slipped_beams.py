"""Random beams worked with a slip made, in floats, sharing no code with the product.

Every number is in the beam's own units: kN and m, or kip and ft. Loads act downward or clockwise.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

ORDERS = {"shear": -1, "moment": 0, "slope": 1, "deflection": 2}


@dataclass(frozen=True)
class Beam:
    length: float
    supports: tuple
    """(type, at)"""
    loads: tuple
    """("force" or "couple", at, size), or ("distributed", start, size, end)"""
    steps: tuple
    """(from, EI)"""
    gap: float = 0.0
    """Above the last support."""


@dataclass(frozen=True)
class Working:
    """EI y'' as a sum of (coefficient, at, power), with the two constants."""

    beam: Beam
    terms: tuple
    reactions: tuple = ()
    constants: tuple = (0.0, 0.0)
    drops_brackets: bool = True

    def at(self, quantity, x):
        order = ORDERS[quantity]
        terms = [term for term in self.terms if term[1] < self.beam.length]
        if order < 1:
            return sum(self._integral(term, x, order) for term in terms)
        slope, level = self.constants
        total, before = (slope if order == 1 else slope * x + level), 0.0
        for start, rigidity in self.beam.steps:
            bent = sum(self._integral_from(start, term, x, order) for term in terms)
            total, before = total + (1 / rigidity - before) * bent, 1 / rigidity
        return total

    def _integral(self, term, x, order):
        size, at, power = term
        if power + order < 0:
            return 0 * x
        value = size * (x - at) ** (power + order) * math.factorial(power)
        value /= math.factorial(power + order)
        return value * (x >= at) if self.drops_brackets else value

    def _integral_from(self, start, term, x, order):
        value = self._integral(term, x, order)
        if start:
            value = value - self._integral(term, start, order)
            if order == 2:
                value = value - self._integral(term, start, 1) * (x - start)
        return value * (x >= start)

    def elastic_curve(self):
        """As a student would type it, for a beam of one EI."""
        opening, closing = "<>" if self.drops_brackets else "()"
        terms = [
            f"{size / (power + 1) / (power + 2):+.6g}{opening}x-{at}{closing}^{power + 2}"
            for size, at, power in self.terms
            if at < self.beam.length and abs(size) > 1e-9
        ]
        slope, level = (round(each, 12) for each in self.constants)
        return f"({''.join(terms) or 0})/{self.beam.steps[0][1]} {slope:+.6g}*x {level:+.6g}"

    def greatest(self, quantity):
        values = self.at(quantity, np.linspace(0, self.beam.length, 4001))
        return float(values[np.argmax(abs(values))])


def load_terms(loads, unstopped=None):
    terms = []
    for index, (kind, at, size, *end) in enumerate(loads):
        if kind == "distributed":
            terms.append((-size / 2, at, 2))
            if index != unstopped:
                terms.append((size / 2, end[0], 2))
        else:
            terms.append((-size, at, 1) if kind == "force" else (size, at, 0))
    return tuple(terms)


def _conditions(beam):
    """(quantity, at, value), in the order of the reactions that enforce them."""
    found = []
    for index, (kind, at) in enumerate(beam.supports):
        found.append(("deflection", at, -beam.gap if index == len(beam.supports) - 1 else 0.0))
        if kind == "fixed":
            found.append(("slope", at, 0.0))
    return found


def _root(residuals, count):
    """Of a linear function."""
    at_zero = np.array(residuals(np.zeros(count)))
    matrix = np.array([residuals(unit) - at_zero for unit in np.eye(count)]).T
    return np.linalg.solve(matrix, -at_zero)


def solve(beam):
    conditions = _conditions(beam)

    def working(unknowns):
        reactions = tuple(
            (size, at, int(quantity == "deflection"))
            for size, (quantity, at, _) in zip(unknowns[2:], conditions, strict=True)
        )
        return Working(beam, reactions + load_terms(beam.loads), reactions, tuple(unknowns[:2]))

    def residuals(unknowns):
        trial = working(unknowns)
        beyond = replace(trial, beam=replace(beam, length=beam.length + 2))
        balance = [beyond.at(quantity, beam.length + 1) for quantity in ("shear", "moment")]
        stiffness = beam.steps[0][1]
        return balance + [(trial.at(q, at) - value) * stiffness for q, at, value in conditions]

    return working(_root(residuals, len(conditions) + 2))


def with_constants_found(working):
    """From a wall if there is one, and otherwise from the first two supports."""
    conditions = _conditions(working.beam)
    wall = next((at for kind, at in working.beam.supports if kind == "fixed"), None)
    used = conditions[:2] if wall is None else [c for c in conditions if c[1] == wall]

    def residuals(constants):
        trial = replace(working, constants=tuple(constants))
        return [trial.at(quantity, at) - value for quantity, at, value in used]

    return replace(working, constants=tuple(_root(residuals, 2)))


@dataclass(frozen=True)
class Problem:
    beam: Beam
    result: str
    at: float
    customary: bool
    downward: bool

    @property
    def unit(self):
        force, length, small = ("kip", "ft", "in") if self.customary else ("kN", "m", "mm")
        units = {"reaction": force, "shear": force, "moment": f"{force}*{length}", "slope": "rad"}
        return units.get(self.result, small)

    def shown(self, value):
        """In the question's unit and convention."""
        if self.unit in ("mm", "in"):
            value *= 12 if self.customary else 1000
        return float(-value if self.downward and self.unit in ("mm", "in", "rad") else value)

    def answer(self, working):
        if self.result == "max_deflection":
            return self.shown(working.greatest("deflection"))
        if self.result == "reaction":
            return float(
                sum(s for s, at, power in working.reactions if (at, power) == (self.at, 1))
            )
        return self.shown(working.at(self.result, self.at))

    def template(self):
        beam = self.beam
        force, length = ("kip", "ft") if self.customary else ("kN", "m")
        ends = [*(start for start, _ in beam.steps[1:]), beam.length]
        steps = [
            f"{{to: {end} {length}, value: {rigidity} {force}*{length}^2}}"
            for end, (_, rigidity) in zip(ends, beam.steps, strict=True)
        ]
        supports = [f"{{type: {kind}, at: {at} {length}}}" for kind, at in beam.supports]
        if beam.gap:
            supports[-1] = f"{supports[-1][:-1]}, gap: {beam.gap} {length}}}"
        loads = []
        for kind, at, size, *end in beam.loads:
            fields = {
                "force": f"at: {at} {length}, down: {size} {force}",
                "couple": f"at: {at} {length}, clockwise: {size} {force}*{length}",
                "distributed": f"from: {at} {length}, to: {end and end[0]} {length}, "
                f"down: {size} {force}/{length}",
            }
            loads.append(f"{{type: {kind}, {fields[kind]}}}")
        place = "" if self.result == "max_deflection" else f"{self.at} {length}"
        return (
            f"convention: {'down' if self.downward else 'up'}\n"
            f"beam:\n  length: {beam.length} {length}\n  EI: [{', '.join(steps)}]\n"
            f"  supports: [{', '.join(supports)}]\n  loads: [{', '.join(loads)}]\n"
            f"questions:\n  q: {{ask: {self.result}({place}), unit: {self.unit}}}\n"
        )


def random_problem(chance):
    length = chance.randint(5, 14)
    inner = chance.randint(2, length - 2)
    supports = chance.choice(
        [
            (("pin", 0), ("roller", length)),
            (("pin", 0), ("roller", length - 2)),
            (("pin", 2), ("roller", length)),
            (("fixed", 0),),
            (("fixed", length),),
            (("fixed", 0), ("roller", length)),
            (("fixed", 0), ("fixed", length)),
            (("pin", 0), ("roller", length), ("roller", inner)),
        ]
    )
    rigidity = chance.randint(10, 90) * 1000
    steps = [(0, rigidity), (inner, rigidity * chance.choice([0.5, 2, 3]))]
    loads = tuple(_random_load(chance, length) for _ in range(chance.choice([1, 1, 2, 2, 3, 4])))
    beam = Beam(length, supports, loads, tuple(steps[: chance.choice([1, 1, 1, 2])]))
    if supports[-1][0] == "roller" and len(_conditions(beam)) == 3 and chance.random() < 0.5:
        free = solve(replace(beam, supports=supports[:-1])).at("deflection", supports[-1][1])
        beam = replace(beam, gap=max(round(float(-free) * chance.uniform(0.2, 0.8), 5), 0.0))
    result = chance.choice([*ORDERS, "deflection", "deflection", "max_deflection", "reaction"])
    at = chance.randrange(length) + 0.25
    if result == "reaction":
        at = chance.choice(supports)[1]
    elif result in ("slope", "deflection"):
        at = chance.choice([at, at, length / 2, 0, length])
    return Problem(beam, result, at, chance.random() < 0.3, chance.random() < 0.3)


def _random_load(chance, length):
    start, end = sorted(chance.sample(range(length + 1), 2))
    inside = chance.randint(1, length - 1)
    return chance.choice(
        [
            ("force", inside, chance.randint(10, 90)),
            ("force", length / 2, chance.randint(10, 90)),
            ("couple", inside, chance.choice([-1, 1]) * chance.randint(10, 90)),
            ("distributed", start, chance.randint(4, 40), end),
            ("distributed", start, chance.randint(4, 40), end),
            ("distributed", 0, chance.randint(4, 40), length),
        ]
    )


def slipped_answers(problem, chance):
    """Each mistake that can be made here, with an answer that it leads to."""
    right = solve(problem.beam)
    exact = problem.answer(right)
    answers = {"sign": -exact}
    answers["unit-prefix"] = exact * (12 if problem.customary else 1000) ** chance.choice(
        [-1, 1, 3]
    )
    if problem.result == "slope":
        answers["degrees"] = math.degrees(exact)
    for mistake, working in slipped_workings(right, chance).items():
        answers[mistake] = problem.answer(working)
    return answers | _misplaced(problem, right, chance)


def slipped_workings(right, chance):
    workings = {}
    for mistake, beam in _misread(right.beam, chance).items():
        working = solve(beam)
        # This solver takes a gap as closed, which is wrong if the support then pulls.
        if not right.beam.gap or mistake == "support-left-out" or working.reactions[-1][0] > 0:
            workings[mistake] = working
    return workings | _miscalculated(right, chance)


def _misread(beam, chance):
    def with_load(index, *new):
        return replace(beam, loads=(*beam.loads[:index], *new, *beam.loads[index + 1 :]))

    beams = {"load-left-out": with_load(chance.randrange(len(beam.loads)))}
    for index, (kind, at, size, *end) in enumerate(beam.loads):
        if kind == "couple":
            beams["couple-sense"] = with_load(index, (kind, at, -size))
        if kind == "distributed":
            beams["total-for-intensity"] = with_load(index, (kind, at, size / (end[0] - at), *end))
    if len(_conditions(beam)) > 2:
        beams["support-left-out"] = replace(beam, supports=beam.supports[:-1], gap=0.0)
    if beam.gap:
        beams["gap-ignored"] = replace(beam, gap=0.0)
    if len(beam.steps) > 1:
        beams["step-ignored"] = replace(beam, steps=((0, chance.choice(beam.steps)[1]),))
    return beams


def _miscalculated(right, chance):
    beam, (slope, level) = right.beam, right.constants
    kept = chance.choice([(0.0, level), (slope, 0.0)]) if abs(level) > 1e-12 else (0.0, 0.0)
    workings = {"constant-left-out": replace(right, constants=kept)}
    if len(beam.steps) == 1:
        workings["bracket-not-dropped"] = replace(right, drops_brackets=False)
    for index, (kind, _, _, *end) in enumerate(beam.loads):
        if kind == "distributed" and end[0] < beam.length:
            terms = right.reactions + load_terms(beam.loads, unstopped=index)
            workings["load-not-stopped"] = with_constants_found(replace(right, terms=terms))
    return workings


def _misplaced(problem, right, chance):
    beam, answers = problem.beam, {}
    is_cantilever = len(beam.supports) == 1
    if problem.result == "max_deflection" and not is_cantilever:
        answers["midspan-for-maximum"] = problem.shown(right.at("deflection", beam.length / 2))
    if problem.result == "deflection" and is_cantilever:
        places = [place for _, at, _, *end in beam.loads for place in (at, *end)]
        from_left = beam.supports[0][1] == 0
        stop = min(problem.at, max(places)) if from_left else max(problem.at, min(places))
        answers["straight-part-left-out"] = problem.shown(right.at("deflection", stop))
    (kind, at, size, *end), *others = beam.loads
    is_standard = (kind, at, *end) in (("force", beam.length / 2), ("distributed", 0, beam.length))
    is_plain_span = beam.supports == (("pin", 0), ("roller", beam.length)) and not beam.steps[1:]
    if is_standard and is_plain_span and not others and "deflection" in problem.result:
        held = chance.choice([(("fixed", 0),), (("fixed", 0), ("fixed", beam.length))])
        load = (kind, beam.length if kind == "force" and not held[1:] else at, size, *end)
        other = solve(replace(beam, supports=held, loads=(load,)))
        answers["wrong-standard-case"] = problem.shown(other.greatest("deflection"))
    return answers


def trials(problem, chance):
    """(mistake, answer) for each slip that shows, and (None, answer) for an arbitrary value."""
    right = solve(problem.beam)
    exact = problem.answer(right)
    slipped = slipped_answers(problem, chance)
    noise = 1e-7 * max(map(abs, (exact, *(slipped[m] for m in slipped if m != "unit-prefix"))))
    if abs(exact) <= max(noise, 1e-9):
        return []
    found = [(m, a) for m, a in slipped.items() if abs(a) > noise and abs(a / exact - 1) > 0.02]
    factor = math.exp(chance.uniform(math.log(1.03), math.log(5)))
    return [*found, (None, exact * chance.choice([factor, 1 / factor]))]
