"""Writes a sketch as the drawing page sends it."""

import json


def sketch(*segments):
    """Each segment is (start value, shape, end value), with (x, value) after it for a peak."""
    points = [{} for _ in range(len(segments) + 1)]
    drawn = []
    for index, (start, shape, end, *peak) in enumerate(segments):
        points[index]["right"], points[index + 1]["left"] = start, end
        drawn.append({"shape": shape, "peak": None})
        if peak:
            drawn[-1]["peak"] = {"at": peak[0][0], "value": peak[0][1]}
    return json.dumps({"points": points, "segments": drawn})
