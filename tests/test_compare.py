"""The comparison of two revisions tells a change from an addition, and says where it is."""

from benchmarks.compare import differences, report


def kinds(before, after):
    return {(each.kind, each.path[-1]) for each in differences(before, after)}


def test_a_column_put_between_others_is_new_and_changes_none():
    first, last = {"name": "id", "type": "TEXT"}, {"name": "due", "type": "DATE"}
    before = {"database": {"columns": [first, last]}}
    after = {"database": {"columns": [first, {"name": "title"}, last]}}
    assert kinds(before, after) == {("new", "title")}
    assert kinds(after, before) == {("gone", "title")}


def test_a_field_that_becomes_required_is_a_change():
    before, after = ({"api": {"required": names}} for names in (["id"], ["id", "title"]))
    assert kinds(before, after) == {("changed", "title")}


def test_the_order_and_the_number_of_hints_count():
    def hints(*texts):
        return {"bank": {"hints": list(texts)}}

    assert kinds(hints("a", "b"), hints("b", "a")) == {("changed", "0"), ("changed", "1")}
    assert kinds(hints("a"), hints("a", "b")) == {("changed", "hints")}


def test_a_change_deep_in_a_long_text_is_shown_with_its_problem_and_seed():
    def solution(answer):
        html = "<p>step</p>" * 500 + answer
        return {"bank": {"tip": {"seed 1": {"solution": {"html": html}}}}}

    told = "\n".join(report(differences(solution("5.08 mm"), solution("5.09 mm")), 5))
    assert "CHANGED: bank solution html (1)" in told and "tip > seed 1" in told
    assert "5.08 mm" in told and "5.09 mm" in told and len(told) < 400
