"""Lint's tally of findings, so that a fault in many variants is reported once."""

from dataclasses import dataclass, field, replace
from typing import Literal

from grader.templates.faults import Origin, TemplateError, TemplateFinding
from grader.templates.template import Template


@dataclass(frozen=True)
class Sighting:
    code: str
    origin: Origin
    message: str
    severity: Literal["fault", "warning"] = "fault"


@dataclass
class LintTally:
    template: Template
    _seen: dict[tuple[str, int, Origin], tuple[TemplateFinding, list[int]]] = field(
        default_factory=dict
    )

    def add(self, sighting: Sighting, seed: int | None = None) -> None:
        document = self.template.document
        line = document.line(sighting.origin)
        finding = TemplateFinding(
            document.file, line, sighting.message, sighting.severity, sighting.code
        )
        self._record(finding, sighting.origin, seed)

    def add_failure(self, error: TemplateError, seed: int) -> None:
        for finding in error.findings:
            self._record(finding, (), seed)

    def _record(self, finding: TemplateFinding, origin: Origin, seed: int | None) -> None:
        if finding.severity == "warning" and finding.code in self.template.waivers:
            return
        _, seeds = self._seen.setdefault((finding.code, finding.line, origin), (finding, []))
        if seed is not None and seed not in seeds[-1:]:
            seeds.append(seed)

    def findings(self, variants: int) -> list[TemplateFinding]:
        """Faults first. Each message is that of the first seed to show it."""
        found = []
        for finding, seeds in self._seen.values():
            where = ""
            if seeds and variants > 1:
                where = f" (seed {seeds[0]}; {len(seeds)} of {variants} variants tried)"
            found.append(replace(finding, message=finding.message + where))
        return sorted(found, key=lambda finding: (finding.severity, finding.line))
