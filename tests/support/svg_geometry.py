"""Reads a finished SVG back as geometry, to check it without trusting the code that laid it out."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from xml.etree import ElementTree

from grader.figures.lettering import widths

SVG = "{http://www.w3.org/2000/svg}"


@dataclass(frozen=True)
class Text:
    content: str
    colour: str
    left: float
    top: float
    right: float
    bottom: float

    @property
    def x(self):
        return (self.left + self.right) / 2

    @property
    def y(self):
        return (self.top + self.bottom) / 2


def _text(element, size):
    size = float(element.get("font-size", size))
    runs = [(element.text, {})]
    for span in element:
        runs += [(span.text, span.attrib), (span.tail, {})]
    left = right = float(element.get("x"))
    top = bottom = baseline = float(element.get("y"))
    for text, attributes in runs:
        if text:
            own = float(attributes.get("font-size", size))
            table = widths()[attributes.get("font-style", "upright")]
            right += own * sum(table.get(character, 1000) for character in text) / 1000
            baseline += float(attributes.get("dy", 0))
            # Times New Roman's ascent and descent.
            top, bottom = min(top, baseline - 0.89 * own), max(bottom, baseline + 0.21 * own)
    return Text("".join(element.itertext()), element.get("fill"), left, top, right, bottom)


def _points(text):
    return [(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]


class Drawing:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        strokes, lettering = self.root.findall(f"{SVG}g")
        self.texts = [_text(element, lettering.get("font-size")) for element in lettering]
        self.view = [float(number) for number in self.root.get("viewBox").split()]
        self.segments = []
        self.lines = []
        self.polygons = []
        self.circles = []
        for element in strokes:
            self._read(element)

    def _read(self, element):
        if element.tag == f"{SVG}circle":
            x, y, radius = (float(element.get(name)) for name in ("cx", "cy", "r"))
            self.circles.append((x, y, radius))
            turns = [i * math.pi / 4 for i in range(9)]
            paths = [[(x + radius * math.cos(t), y + radius * math.sin(t)) for t in turns]]
        elif element.tag == f"{SVG}path":
            paths = [_points(stroke) for stroke in element.get("d").split("M")]
        elif element.tag == f"{SVG}polygon":
            points = _points(element.get("points"))
            self.polygons.append((element.get("fill"), points))
            paths = [[*points, points[0]]]
        else:
            paths = [_points(element.get("points"))]
            self.lines.append((element.get("stroke"), paths[0]))
        self.segments += [segment for path in paths for segment in pairwise(path)]

    @property
    def labels(self):
        return [text.content for text in self.texts]

    def text(self, content):
        [found] = [text for text in self.texts if text.content == content]
        return found

    def arrowheads(self, colour):
        """The tip of each, and the direction in which it points on the page."""
        heads = []
        for fill, points in self.polygons:
            if fill == colour and len(points) == 3:
                (x, y), (x1, y1), (x2, y2) = points
                heads.append(((x, y), (x - (x1 + x2) / 2, y - (y1 + y2) / 2)))
        return heads

    def faults(self):
        found = []
        for a, b in combinations(self.texts, 2):
            if a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom:
                found.append(f"{a.content!r} overlaps {b.content!r}")
        left, top, width, height = self.view
        by_level = defaultdict(list)
        for start, end in self.segments:
            for level in _levels(*sorted((start[1], end[1]))):
                by_level[level].append((start, end))
        for text in self.texts:
            near = (each for level in _levels(text.top, text.bottom) for each in by_level[level])
            if any(_crosses(text, *segment) for segment in near):
                found.append(f"a line crosses {text.content!r}")
            across = left <= text.left and text.right <= left + width
            if not (across and top <= text.top and text.bottom <= top + height):
                found.append(f"{text.content!r} is cut off")
        return found


def _levels(top, bottom):
    return range(int(top // 20), int(bottom // 20) + 1)


def _crosses(box, start, end):
    """Clips the segment to the box, one axis at a time."""
    first, last = 0.0, 1.0
    for low, high, a, b in (
        (box.top, box.bottom, start[1], end[1]),
        (box.left, box.right, start[0], end[0]),
    ):
        if (a <= low and b <= low) or (a >= high and b >= high):
            return False
        if a != b:
            enters, leaves = sorted(((low - a) / (b - a), (high - a) / (b - a)))
            first, last = max(first, enters), min(last, leaves)
    return first < last
