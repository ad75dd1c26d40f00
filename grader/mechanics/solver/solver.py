"""The exact solver.

It integrates along each member from its start, as Macaulay's method does, carrying shear, moment,
slope and deflection as linear forms in the unknown reactions and constants. Supports, hinges,
links and the free far end each add their equations to one linear system.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.elimination import Form, LinearSystem, add_constant, add_to
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError, Mechanism
from grader.mechanics.model.structure import Member, Origin, Structure
from grader.mechanics.solver.analysis import Analysis, MemberAnalysis, Reaction
from grader.mechanics.solver.floating import float_on_ground
from grader.mechanics.solver.gaps import SupportId, Trial, with_gaps_settled
from grader.mechanics.solver.segments import MemberLayout, Segment, Station
from grader.mechanics.solver.thrust import share_thrust

_SHEAR, _MOMENT, _SLOPE, _TRANSVERSE, _TENSION, _AXIAL = range(6)


@dataclass(frozen=True)
class _Axis:
    """The vertical or the horizontal, as seen from a member."""

    movement: int
    force: int
    sense: Scalar

    def push(self, state: list[Form], force: Form, factor: Scalar = ONE) -> None:
        # A force along the member lessens the tension beyond it.
        sense = self.sense if self.force == _SHEAR else -self.sense
        add_to(state[self.force], force, sense * factor)

    def moved(self, state: list[Form]) -> Form:
        return {unknown: c * self.sense for unknown, c in state[self.movement].items()}


_VERTICAL = {
    "right": _Axis(_TRANSVERSE, _SHEAR, ONE),
    "up": _Axis(_AXIAL, _TENSION, ONE),
    "down": _Axis(_AXIAL, _TENSION, -ONE),
}
_HORIZONTAL = {
    "right": _Axis(_AXIAL, _TENSION, ONE),
    "up": _Axis(_TRANSVERSE, _SHEAR, -ONE),
    "down": _Axis(_TRANSVERSE, _SHEAR, ONE),
}


@dataclass
class _Restraint:
    origin: Origin
    force: Form = field(default_factory=dict)
    moment: Form = field(default_factory=dict)
    thrust: Form = field(default_factory=dict)
    touching: bool = True


def analyse(structure: Structure, region: Region | None = None) -> Analysis:
    known = region or Region()
    layouts = [MemberLayout(structure, index, known) for index in range(len(structure.members))]
    pressure = float_on_ground(structure, layouts)
    sweep = with_gaps_settled(
        structure, known, lambda opened: _Sweep(structure, layouts, opened).trial()
    )
    return replace(sweep.analysis(known), ground_pressure=pressure)


class _Sweep:
    def __init__(
        self, structure: Structure, layouts: list[MemberLayout], opened: frozenset[SupportId]
    ) -> None:
        self.structure = structure
        self.layouts = layouts
        self.opened = opened
        self.has_thrust = structure.has_thrust
        self.system = LinearSystem()
        self.supports: dict[SupportId, _Restraint] = {}
        self.links: dict[int, _Restraint] = {}
        self.link_movements: dict[int, list[Form]] = {}
        self.slack: dict[SupportId, Form] = {}
        self.freedoms: list[tuple[Form, Member]] = []
        self.starts = [self._follow(index) for index in range(len(layouts))]
        self.system.finish()

    def _follow(self, index: int) -> list[list[Form]]:
        """The state at the start of each segment."""
        layout, system = self.layouts[index], self.system
        member = layout.member
        state: list[Form] = [{}, {}, system.unknown(), system.unknown()]
        if self.has_thrust:
            state += [{}, system.unknown()]
        if self.structure.floats:
            # A stand-in datum, the tangent at the start, which no result may depend on.
            system.require_zero(state[_SLOPE])
            system.require_zero(state[_TRANSVERSE])
        self.freedoms.append((dict(state[_SLOPE]), member))
        self.freedoms.append((_VERTICAL[member.direction].moved(state), member))
        starts = []
        for station, segment in zip(layout.stations, layout.segments, strict=False):
            self._cross(station, index, state)
            starts.append([system.reduced(form) for form in state])
            state = _advanced(starts[-1], segment, member)
        self._cross(layout.stations[-1], index, state)
        for force in (_SHEAR, _MOMENT, _TENSION)[: 3 if self.has_thrust else 2]:
            system.require_zero(state[force])
        return starts

    def _cross(self, station: Station, index: int, state: list[Form]) -> None:
        member = self.layouts[index].member
        if station.force:
            _VERTICAL[member.direction].push(state, {0: station.force})
        if station.rightward:
            _HORIZONTAL[member.direction].push(state, {0: station.rightward})
        add_constant(state[_MOMENT], -station.couple)
        for number in station.supports:
            self._hold((index, number), state)
        for number, sign in station.links:
            self._link(number, sign, member, state)
        if station.hinge:
            self.system.require_zero(state[_MOMENT])
            state[_SLOPE] = self.system.unknown()
            self.freedoms.append((dict(state[_SLOPE]), member))

    def _hold(self, which: SupportId, state: list[Form]) -> None:
        member = self.structure.members[which[0]]
        support = member.supports[which[1]]
        restraint = self.supports[which] = _Restraint(support.origin)
        if support.holds("vertical"):
            clearance = _VERTICAL[member.direction].moved(state)
            add_constant(clearance, -exact(support.rest_level))
            if which in self.opened:
                restraint.touching = False
            else:
                restraint.force = self.system.unknown()
                add_to(clearance, restraint.force, exact(support.flexibility("vertical")))
                self.system.require_zero(clearance)
            if support.gap is not None:
                self.slack[which] = restraint.force or clearance
        if support.holds("turn"):
            restraint.moment = self.system.unknown()
            misfit = dict(state[_SLOPE])
            add_constant(misfit, -exact(support.rotation))
            add_to(misfit, restraint.moment, exact(support.flexibility("turn")))
            self.system.require_zero(misfit)
        if support.holds("horizontal") and self.has_thrust:
            restraint.thrust = self.system.unknown()
            if member.direction == "right":
                # The tension beyond is then one unknown, however many holds came before.
                add_to(restraint.thrust, state[_TENSION])
            self.system.require_zero(_HORIZONTAL[member.direction].moved(state))
        _apply(restraint, member, state, ONE)

    def _link(self, number: int, sign: int, member: Member, state: list[Form]) -> None:
        link, system = self.structure.links[number], self.system
        movements = [_VERTICAL[member.direction].moved(state)]
        if link.kind == "rigid":
            movements.append(dict(state[_SLOPE]))
            if self.has_thrust:
                movements.append(_HORIZONTAL[member.direction].moved(state))
        if number in self.links:
            for here, there in zip(movements, self.link_movements[number], strict=True):
                add_to(here, there, -ONE)
                system.require_zero(here)
        else:
            force, moment, thrust = (
                system.unknown() if k < len(movements) else {} for k in range(3)
            )
            self.links[number] = _Restraint(link.origin, force, moment, thrust)
            self.link_movements[number] = movements
        _apply(self.links[number], member, state, ONE * sign)

    def trial(self) -> Trial[_Sweep]:
        if not (self.system.determined and self.system.consistent):
            self._explain_failure()
            share_thrust(self.system, list(self._rigid_segments()))
        return Trial(self, {gap: self.system.value(form) for gap, form in self.slack.items()})

    def _rigid_segments(self) -> Iterator[tuple[Form, Scalar]]:
        """Only a level member's tension can be open, and that is constant along a segment."""
        for layout, starts in zip(self.layouts, self.starts, strict=True):
            if self.has_thrust and layout.member.EA is None and layout.member.direction == "right":
                for state, segment in zip(starts, layout.segments, strict=True):
                    yield state[_TENSION], segment.length

    def _drifts(self, index: int) -> bool:
        axis = _HORIZONTAL[self.layouts[index].member.direction]
        return self.has_thrust and not self.system.settles(axis.moved(self.starts[index][0]))

    def _explain_failure(self) -> None:
        """Returns if all that is left open is sideways drift, or thrust in a rigid member."""
        for movement, member in self.freedoms:
            if not self.system.settles(movement):
                name = f"member {member.name}" if member.name else "the beam"
                cure = "add a support, or remove a hinge" if member.hinges else "add a support"
                raise Mechanism(
                    f"{name} is a mechanism: it can move without bending; {cure}",
                    (*member.origin, "supports"),
                )
        for restraint in reversed([*self.supports.values(), *self.links.values()]):
            if not (self.system.settles(restraint.force) and self.system.settles(restraint.moment)):
                raise MechanicsError(
                    "this holds a movement that something else already holds rigidly, so their "
                    "shares of the load cannot be found; remove one, or make one a spring",
                    restraint.origin,
                )
        if not self.system.consistent:
            for index, member in enumerate(self.structure.members):
                if self._drifts(index) and any(s.rightward for s in self.layouts[index].stations):
                    name = f"member {member.name}" if member.name else "the beam"
                    raise Mechanism(
                        f"nothing holds {name} against its horizontal loads; make one of its "
                        "supports a pin or a fixed end",
                        (*member.origin, "supports"),
                    )
            raise MechanicsError("the supports and links contradict each other")

    def analysis(self, region: Region) -> Analysis:
        members = tuple(self._member(index, region) for index in range(len(self.layouts)))
        links = tuple(self._reaction(self.links[number]) for number in sorted(self.links))
        return Analysis(self.structure, region, members, links)

    def _reaction(self, restraint: _Restraint) -> Reaction:
        force, moment, thrust = map(
            self.system.value, (restraint.force, restraint.moment, restraint.thrust)
        )
        return Reaction(force, moment, restraint.touching, thrust)

    def _member(self, index: int, region: Region) -> MemberAnalysis:
        layout = self.layouts[index]
        vertical = _VERTICAL[layout.member.direction]
        pieces = [
            _polynomials([self.system.value(form) for form in state], segment, layout.member)
            for state, segment in zip(self.starts[index], layout.segments, strict=True)
        ]

        def curve(parts: list[list[Scalar]]) -> Curve:
            return Curve(layout.positions, parts, region)

        shear, moment, slope, transverse = (curve([p[k] for p in pieces]) for k in range(4))
        deflection = transverse
        if vertical.movement == _AXIAL:
            deflection = curve([polynomials.scaled(p[_AXIAL], vertical.sense) for p in pieces])
        tension = rightward = curve([[ZERO]] * len(pieces))
        if self.has_thrust:
            sideways = _HORIZONTAL[layout.member.direction]
            tension = curve([p[_TENSION] for p in pieces])
            rightward = curve(
                [polynomials.scaled(p[sideways.movement], sideways.sense) for p in pieces]
            )
        supports = range(len(layout.member.supports))
        return MemberAnalysis(
            load=curve([segment.load for segment in layout.segments]),
            shear=shear,
            moment=moment,
            slope=slope,
            deflection=deflection,
            transverse=transverse,
            flexibility=curve([[segment.flexibility] for segment in layout.segments]),
            reactions=tuple(self._reaction(self.supports[index, n]) for n in supports),
            tension=tension,
            rightward=rightward,
            drifts=self._drifts(index),
        )


def _apply(restraint: _Restraint, member: Member, state: list[Form], sign: Scalar) -> None:
    _VERTICAL[member.direction].push(state, restraint.force, sign)
    add_to(state[_MOMENT], restraint.moment, -sign)
    if restraint.thrust:
        _HORIZONTAL[member.direction].push(state, restraint.thrust, sign)


def _polynomials(start: list[Scalar], segment: Segment, member: Member) -> list[list[Scalar]]:
    """Each part of the state along a segment, from its value at the start."""
    vertical = _VERTICAL[member.direction]
    shear = polynomials.integrated(segment.load if vertical.force == _SHEAR else [], start[_SHEAR])
    moment = polynomials.integrated(shear, start[_MOMENT])
    curvature = polynomials.scaled(moment, segment.flexibility)
    curvature[0] = curvature[0] + segment.curvature
    slope = polynomials.integrated(curvature, start[_SLOPE])
    result = [shear, moment, slope, polynomials.integrated(slope, start[_TRANSVERSE])]
    if len(start) > _TENSION:
        along = segment.load if vertical.force == _TENSION else []
        tension = polynomials.integrated(
            polynomials.scaled(along, -vertical.sense), start[_TENSION]
        )
        strain = polynomials.scaled(tension, _axial_flexibility(member))
        result += [tension, polynomials.integrated(strain, start[_AXIAL])]
    return result


def _advanced(start: list[Form], segment: Segment, member: Member) -> list[Form]:
    """The state at the end of a segment: that of the unloaded segment, plus the load's share."""
    length = segment.length
    turn = length * segment.flexibility
    sag = turn * length / 2
    state = [dict(form) for form in start]
    add_to(state[_MOMENT], start[_SHEAR], length)
    add_to(state[_SLOPE], start[_MOMENT], turn)
    add_to(state[_SLOPE], start[_SHEAR], sag)
    add_to(state[_TRANSVERSE], start[_SLOPE], length)
    add_to(state[_TRANSVERSE], start[_MOMENT], sag)
    add_to(state[_TRANSVERSE], start[_SHEAR], sag * length / 3)
    if len(state) > _TENSION:
        add_to(state[_AXIAL], start[_TENSION], length * _axial_flexibility(member))
    if segment.load or segment.curvature:
        shares = _polynomials([ZERO] * len(state), segment, member)
        for form, share in zip(state, shares, strict=True):
            add_constant(form, polynomials.evaluated(share, length))
    return state


def _axial_flexibility(member: Member) -> Scalar:
    return ZERO if member.EA is None else ONE / exact(member.EA)
