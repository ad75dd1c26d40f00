"""Draws a sketch in the browser as a student would, by the plot's printed scale."""


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def visible_centre(grip):
    """A half dot is drawn at the inner edge of the box by which it is held."""
    x, y = centre(grip)
    kinds = grip.get_attribute("class").split()
    return x + 7.5 * (("left" in kinds) - ("right" in kinds)), y


def height_of(question, value):
    """Where the plot's own scale puts a value, as a reader would find it."""
    top, zero, highest = question.evaluate(
        """(question) => {
            const last = (name) => [...question.querySelectorAll(`.sketch-board ${name}`)].at(-1);
            const middle = ({ top, bottom }) => (top + bottom) / 2;
            const heights = [".axis", ".rule"].map((n) => middle(last(n).getBoundingClientRect()));
            return [Number(last(".tick").textContent), ...heights];
        }"""
    )
    return zero + (highest - zero) * value / top


def drag_by_mouse(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def drag_by_touch(page, start, end):
    touch = page.context.new_cdp_session(page)
    moves = [("touchMove", [end])] if end != start else []
    for kind, places in (("touchStart", [start]), *moves, ("touchEnd", [])):
        points = [{"x": x, "y": y} for x, y in places]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    touch.detach()


def drag_sketch(question, drag, places, segments):
    """One drag, of whole pixels, for each dot and diamond that must move; nothing is typed.

    `places` are the key points' positions, and `segments` as `tests.support.sketches` has them.
    """

    def pull(grip, y, x=None):
        start = visible_centre(grip)
        across, down = round(x - start[0]) if x else 0, round(y - start[1])
        if across or down:
            drag(question.page, start, (start[0] + across, start[1] + down))

    question.locator(".sketch-board").evaluate("e => e.scrollIntoView({block: 'center'})")
    values = [value for start, _, end, *_ in segments for value in (start, end)]
    dots = question.get_by_role("slider").all()
    for dot, value in zip(dots, values, strict=True):
        pull(dot, height_of(question, value))
    left, right = centre(dots[0])[0], centre(dots[-1])[0]
    diamonds = question.locator(".grip.bend").all()
    for diamond, (start, shape, end, *peak) in zip(diamonds, segments, strict=True):
        if peak:
            ((at, value),) = peak
            across = (at - places[0]) / (places[-1] - places[0])
            pull(diamond, height_of(question, value), left + across * (right - left))
        elif shape.startswith("concave"):
            rise = abs(height_of(question, start) - height_of(question, end))
            pull(diamond, centre(diamond)[1] + rise * (0.4 if shape == "concave-up" else -0.4))
        if shape == "inflected":
            for _ in range(1 if peak else 3):
                drag(question.page, centre(diamond), centre(diamond))
