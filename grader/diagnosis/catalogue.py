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
}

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
}
