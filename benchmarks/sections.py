"""What a cross-section and its stresses add to the time that a variant takes.

    python -m benchmarks.sections [--seeds 300]

Each row is one beam with four questions. Its peer has an EI, and asks for a reaction and the
greatest moment, shear and deflection; the row asks for I, the greatest tensile and shear stress,
and the greatest deflection. Sizes are drawn, so no section is met twice in a row.
"""

import argparse
import statistics
import time

from grader.template_loader import read_template

TARGET = 2
BEAM = """\
parameters:
  L: {min: 3, max: 6, step: 0.1, unit: m}
  w: {min: 2, max: 9, step: 0.1, unit: kN/m}
  b: {min: 100, max: 200, step: 1, unit: mm}
  h: {min: 200, max: 400, step: 1, unit: mm}
  t: {min: 10, max: 30, step: 1, unit: mm}
  profile: {sections: [W310x60, W360x51, IPE300, UB305x165x40]}
beam:
  length: 1.25*L
  supports: [{type: pin, at: 0}, {type: roller, at: L}]
  loads: [{type: distributed, down: w}, {type: force, at: L/3, down: 5 kN}]
"""
PEER = """\
  EI: (200 GPa)*b*h^3/12
questions:
  R: {ask: reaction(0), unit: kN}
  M: {ask: max_moment(), unit: kN*m}
  V: {ask: max_shear(), unit: kN}
  sag: {ask: max_deflection(), unit: mm}
"""
STRESSES = """\
  E: 200 GPa
questions:
  I: {ask: second_moment(), unit: mm^4}
  tension: {ask: max_tensile_stress(), unit: MPa}
  tau: {ask: max_shear_stress(), unit: MPa}
  sag: {ask: max_deflection(), unit: mm}
cross_section: """
PLATE = "shape: rectangle, width: b, depth"


def built_up(*parts: str) -> str:
    return "{parts: [" + ", ".join(f"{{{part}}}" for part in parts) + "]}"


SECTIONS = {
    "rectangle": f"{{{PLATE}: h}}",
    "tee": "{shape: tee, width: b, depth: h, web: t, flange: t}",
    "tube": "{shape: tube, diameter: h, thickness: t}",
    "rolled": "{name: profile}",
    "three planks": built_up(
        f"{PLATE}: t",
        "shape: rectangle, width: t, depth: h, bottom: t",
        f"{PLATE}: 2*t, bottom: h + t",
    ),
    "two materials": built_up(f"{PLATE}: h, bottom: t, E: 10 GPa", f"{PLATE}: t, E: 200 GPa"),
    "round hole": built_up(f"{PLATE}: h", "shape: circle, diameter: b/2, bottom: t, hole: true"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=300)
    seeds = parser.parse_args().seeds
    peer = read_template(BEAM + PEER, "peer")
    print(f"{'section':<16}{'with':>9}{'without':>10}{'ratio':>7}  (target {TARGET})")
    for name, section in SECTIONS.items():
        templates = read_template(BEAM + STRESSES + section, "sections"), peer
        times: tuple[list[float], ...] = ([], [])
        for seed in range(seeds):
            for template, taken in zip(templates, times, strict=True):
                start = time.process_time()
                _ = template.variant(seed).answers
                taken.append(time.process_time() - start)
        ours, theirs = map(statistics.median, times)
        print(f"{name:<16}{ours * 1000:6.2f} ms{theirs * 1000:7.2f} ms{ours / theirs:7.2f}")


if __name__ == "__main__":
    main()
