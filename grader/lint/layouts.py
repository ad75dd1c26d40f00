"""Follows the layouts that `when` gives, so that each is checked and no item goes unused."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from grader.lint.tally import Sighting
from grader.templates.faults import Origin
from grader.templates.template import Template

_FEWEST_TO_JUDGE = 40


@dataclass
class LayoutsSeen:
    template: Template
    variants: Counter[frozenset[Origin]] = field(default_factory=Counter)
    """How many distinct variants have had each layout, by the items that it lacks."""

    def is_new(self, layout: Template) -> bool:
        """Counts it, too."""
        self.variants[layout.absent] += 1
        return self.variants[layout.absent] == 1

    def warnings(self) -> Iterator[Sighting]:
        tried = self.variants.total()
        if tried < min(_FEWEST_TO_JUDGE, self.template.declared.combinations()):
            return
        for item, condition in self.template.conditions.items():
            if all(item in absent for absent in self.variants):
                message = f"no variant tried meets `{condition.text}`, so no student gets this"
                yield Sighting("never-there", condition.origin, message, "warning")
