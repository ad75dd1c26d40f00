"""The known mistakes: what instructors call them, and what a student is told.

A message points to the step. It holds no value, and says nothing of how far off the answer is.
"""

MISTAKES: dict[str, str] = {
    "sign": "Wrong sign",
    "unit-prefix": "Unit conversion missed",
    "degrees": "Degrees and radians confused",
    "load-left-out": "A load left out",
    "load-not-stopped": "Distributed load not stopped",
    "bracket-not-dropped": "Negative Macaulay bracket kept",
    "constant-left-out": "Constant of integration left out",
    "straight-part-left-out": "Straight part left out",
    "couple-sense": "Couple reversed",
    "force-not-resolved": "Inclined force wrongly resolved",
    "total-for-intensity": "Load per length taken as the total",
    "wrong-standard-case": "Wrong standard case",
    "support-left-out": "Redundant support ignored",
    "gap-ignored": "Gap ignored",
    "step-ignored": "Step in EI ignored",
    "midspan-for-maximum": "Midspan value for the maximum",
    "section-property": "Wrong section property",
    "extreme-fibre": "Wrong distance to the fibre",
    "rigidity-left-out": "Not divided by EI",
    "thermal-curvature": "Wrong thermal curvature",
    "movement-sense": "Gap, settlement or heating reversed or omitted",
    "support-as-rigid": "Yielding support taken as rigid",
    "wrong-place-for-maximum": "Maximum taken at the wrong place",
    "symmetry-assumed": "Symmetry assumed",
    "equation-factor": "Factor or sign dropped from an equation",
    "part-left-out": "One part's share left out",
    "other-quantity": "Another quantity given",
    "other-end": "Measured from the other end",
    "reaction": "Load wrongly shared",
    "load-replaced": "Another load worked",
    "centroid": "Wrong area or centroid",
    "lever-arm": "Wrong lever arm",
    "boundary-condition": "Wrong boundary condition",
    "bracket-term": "A term written wrongly",
    "integration": "Slip in integrating",
    "wrong-power": "Wrong power of a length",
}
"""Of two that are as likely, the one that comes first here is listed first."""

MESSAGES: dict[str, str] = {
    "sign": "Check your signs against the convention that the problem states.",
    "unit-prefix": (
        "Check your unit conversions. Put every quantity in one set of units before you "
        "substitute, and give the result in the unit asked for."
    ),
    "degrees": (
        "Check the unit of the angle. Beam formulas give slopes in radians, and degrees and "
        "radians look to have been confused."
    ),
    "load-left-out": "A load looks to be missing from your working. Check that each one is in it.",
    "load-not-stopped": (
        "A distributed load looks to run on to the end of the beam in your equation. A Macaulay "
        "term never switches off, so add an opposite load from where the real one ends."
    ),
    "bracket-not-dropped": (
        "Check how you worked out the Macaulay brackets. Unlike an ordinary bracket, one is zero "
        "wherever its inside is negative."
    ),
    "constant-left-out": (
        "A constant of integration looks to be missing. Each integration brings one, and the "
        "conditions at the supports settle them."
    ),
    "straight-part-left-out": (
        "This looks to stop where the loading ends. Beyond that the beam is straight but tilted, "
        "so it goes on deflecting."
    ),
    "couple-sense": (
        "Check which way the couple turns, and the sign that this gives it in your equations."
    ),
    "force-not-resolved": (
        "Check how you resolved the inclined force. The part along the line from which its angle "
        "is measured takes the cosine, and the part across that line takes the sine."
    ),
    "total-for-intensity": (
        "The distributed load is given per unit length, but it looks to have been used as the "
        "total load."
    ),
    "wrong-standard-case": (
        "This looks like the table's formula for a beam on other supports. Check that the case "
        "you looked up is held as this beam is."
    ),
    "support-left-out": (
        "A support looks to have been ignored. Statics alone cannot give its reaction: find it "
        "from how the support lets the beam move."
    ),
    "gap-ignored": (
        "The gap looks to have been taken as zero. The support carries nothing until the beam "
        "has closed it, so the gap belongs in the compatibility equation."
    ),
    "step-ignored": (
        "One EI looks to have been used for the whole beam. Divide the moment in each part by "
        "that part's own EI."
    ),
    "midspan-for-maximum": (
        "The maximum is not at midspan here. First find where it is, from where the curve is "
        "level, and check the ends as well."
    ),
    "section-property": (
        "Check the section's properties: which size is the depth, radius or diameter, the "
        "formula's divisor, and that I is taken about the neutral axis with each part's parallel- "
        "axis term."
    ),
    "extreme-fibre": (
        "Check the distance in the bending formula. It runs from the neutral axis to the fibre in "
        "question, on the face that has that stress."
    ),
    "rigidity-left-out": (
        "This looks like EI times the answer. Divide by the rigidity, in units that agree."
    ),
    "thermal-curvature": (
        "Check the thermal curvature. It comes from the difference in temperature between the "
        "faces, over the whole depth."
    ),
    "movement-sense": (
        "Check that each gap, settlement or change of temperature is in your compatibility "
        "equation, and which way it moves the beam."
    ),
    "support-as-rigid": (
        "Something that holds the beam looks to have been taken as rigid. It gives under the "
        "force that it carries, so its movement belongs in your working."
    ),
    "wrong-place-for-maximum": (
        "The maximum looks to have been taken at the wrong place. Find where this curve itself is "
        "level, and compare the ends, the supports and any jumps."
    ),
    "symmetry-assumed": (
        "The slope looks to have been taken as zero at midspan. That needs symmetry, which this "
        "beam lacks; use the conditions at the supports."
    ),
    "equation-factor": (
        "A factor or a sign looks to be missing from the equation that you started from. Write it "
        "out in symbols, and check it before you substitute."
    ),
    "part-left-out": (
        "One part's share looks to be missing or reversed. Go through each part that bends, turns "
        "or gives, and add what it contributes."
    ),
    "other-quantity": (
        "This looks like a neighbouring result, and not the one asked for. Read again which "
        "quantity is wanted, and where."
    ),
    "other-end": (
        "A distance looks to be measured from the other end. Check where x starts, and which "
        "length is which in your formula."
    ),
    "reaction": (
        "Check how the load is shared among the supports and hinges. Find each force from "
        "equilibrium, and from compatibility where statics is not enough."
    ),
    "load-replaced": (
        "This looks like the result for a different load. Check each load's shape and position; a "
        "resultant can stand in for a distributed load only in a sum of forces or moments."
    ),
    "centroid": (
        "Check the area and the centroid of each shape that you used, and which end the centroid "
        "is nearer to."
    ),
    "lever-arm": (
        "Check each lever arm. It runs from the point that you are working about to where the "
        "force acts, or along the straight part alone."
    ),
    "boundary-condition": (
        "Check the conditions from which you found the constants: what each support holds at "
        "zero, and at which x."
    ),
    "bracket-term": (
        "One term of the bending moment looks wrong. Check each term's factor, power and sign, "
        "and where it starts."
    ),
    "integration": (
        "Check each integration. Raise every term's power by one, and divide by the new power."
    ),
    "wrong-power": (
        "A length looks to have the wrong power. Check that the units of your formula come out as "
        "those of the answer."
    ),
}

CHECKS: dict[str, str] = {
    "sign": "your signs",
    "unit-prefix": "your unit conversions",
    "degrees": "whether the angle is in degrees or radians",
    "load-left-out": "that every load is in your working",
    "load-not-stopped": "that each distributed load is stopped where it ends",
    "bracket-not-dropped": "that each Macaulay bracket is zero where its inside is negative",
    "constant-left-out": "that each integration has its constant",
    "straight-part-left-out": "the straight part beyond the loading",
    "couple-sense": "which way each couple turns",
    "force-not-resolved": "how you resolved the inclined force",
    "total-for-intensity": "where you need the load per length, and where the total",
    "wrong-standard-case": "which entry of the table you used, and the length that you put in it",
    "support-left-out": "that every support is in your working",
    "gap-ignored": "that the gap is in your compatibility equation",
    "step-ignored": "that each part has its own EI",
    "midspan-for-maximum": "whether the maximum is really at midspan",
    "section-property": "how you worked out the section's properties",
    "extreme-fibre": "the distance from the neutral axis to the fibre",
    "rigidity-left-out": "that you divided by EI",
    "thermal-curvature": "the temperatures and the depth in the thermal curvature",
    "movement-sense": "the sense of each gap, settlement or heating",
    "support-as-rigid": "whether what holds the beam gives under load",
    "wrong-place-for-maximum": "where the maximum is",
    "symmetry-assumed": "whether the slope is really zero at midspan",
    "equation-factor": "each factor and sign in the equation that you started from",
    "part-left-out": "that each part's share is counted, with its sign",
    "other-quantity": "that this is the quantity asked for, at the place asked for",
    "other-end": "which end each distance is measured from",
    "reaction": "how the load is shared among the supports",
    "load-replaced": "that you worked each load as it is given",
    "centroid": "each area and its centroid",
    "lever-arm": "each lever arm",
    "boundary-condition": "your boundary conditions",
    "bracket-term": "each term of the bending moment",
    "integration": "each integration",
    "wrong-power": "the power of each length",
}
"""Each follows "Check", where several mistakes are offered together."""
