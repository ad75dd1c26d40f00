"""A picture sent beside its template, and what a student then gets."""

import base64
import io

from PIL import Image

SOURCE = """\
picture: {file: crane.png, alt: A wall crane}
statement: The hoist lifts 3 kN, and weighs nothing.
questions: {R: {ask: 3 kN, unit: kN, prompt: What does the wall carry?}}
"""


def test_a_picture_is_stored_with_its_problem_and_reaches_the_student(api):
    room, file = api.room, io.BytesIO()
    Image.new("RGB", (30, 20), "red").save(file, "png")
    body = {"id": "tip", "source": SOURCE}
    for picture in ("", "not base64", base64.b64encode(b"<svg/>").decode()):
        refused = api(room.instructor, "POST", "/problems", body | {"picture": picture})
        assert refused.status_code == 422
    body["picture"] = base64.b64encode(file.getvalue()).decode()
    assert body["picture"] in api(room.instructor, "POST", "/problems", body).json["source"]
    student, variant = room.start()
    shown = api(student, "GET", f"/variants/{variant.id}").json
    assert 'src="data:image/png;base64,' in shown["statement_html"]
    assert shown["statement"].endswith("Picture: A wall crane")
