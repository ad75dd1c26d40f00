"""Generated templates are read back as any author's would be, and judged from the outside."""

import pytest
import yaml

from grader.generator.generate import drafts, generate, generate_for_practice
from grader.generator.methods import METHODS
from grader.generator.wish import TOPICS, ImpossibleWish, Wish, kinds_for
from grader.generator.writing import template_text
from grader.lint import lint, lint_solution
from grader.mechanics.curves.landmarks import peak_size
from grader.presenting.present import present
from grader.solutions.catalogue import NAMES
from grader.template_loader import read_template
from grader.worked import worked_solution
from tests.support.commands import grader


def unlinted(wish, seed):
    return read_template(template_text(next(drafts(wish, str(seed)))), "drawn")


def kind_of(beam):
    walls = sum(each.kind == "fixed" for each in beam.supports)
    at_ends = all(each.at in (0, beam.length) for each in beam.supports)
    match len(beam.supports), walls:
        case 1, 1:
            return "cantilever"
        case 2, 0:
            return "simple" if at_ends else "overhang"
        case 2, _:
            return "indeterminate"
    return "continuous"


def test_every_method_of_solution_can_be_asked_for():
    assert set(METHODS) == set(NAMES)


@pytest.mark.parametrize(("turn", "method"), list(enumerate(NAMES)))
def test_a_problem_is_solved_by_the_method_asked_for(turn, method):
    kinds = kinds_for(method)
    wish = Wish(kinds[turn % len(kinds)], method, turn % 3 + 1, "us" if turn % 2 else "si")
    variant = read_template(generate_for_practice(wish, turn), "drawn").variant(0)
    assert (worked_solution(variant).method, lint_solution(variant)) == (method, [])
    assert variant.template.difficulty == wish.difficulty
    assert " Use " in present(variant).statement


@pytest.mark.parametrize("kind", TOPICS)
def test_layouts_differ_and_each_is_a_realistic_beam_of_its_kind(kind):
    layouts = set()
    for seed in range(30):
        units = "us" if seed % 3 == 0 else "si"
        variant = unlinted(Wish(kind, units=units), seed).variant(seed)
        beam = variant.structure.members[0]
        assert kind_of(beam) == kind
        assert variant.parameters["L"].unit == {"us": "ft", "si": "m"}[units]
        assert 1.5 < beam.length < 32
        sag = peak_size(variant.scope().analysis.members[0].deflection)
        assert 1 / 20_000 < sag / variant.parameters["L"].si <= 1 / 250
        supports = [(each.kind == "fixed", each.at / beam.length) for each in beam.supports]
        loads = [(each.noun, *(at / beam.length for at in each.positions)) for each in beam.loads]
        layouts.add(frozenset(supports + loads))
    assert len(layouts) >= 24


def test_a_harder_problem_has_more_loads():
    def loads(difficulty):
        return [len(next(drafts(Wish("simple", None, difficulty), s)).layout.loads) for s in "abcd"]

    assert max(loads(1)) <= 2 < min(loads(3))


def test_the_command_prints_a_tidy_template_that_its_first_line_gives_again():
    printed = grader("generate", "--kind", "simple", "--difficulty", 1, "--seed", 3).stdout
    _, program, *arguments = printed.splitlines()[0].split()
    assert (program, grader(*arguments).stdout) == ("grader", printed)
    assert lint(read_template(printed, "drawn"), seeds=40) == []
    assert list(yaml.safe_load(printed)) == [
        *("title", "topic", "difficulty", "method", "parameters", "statement", "beam", "questions")
    ]
    assert max(map(len, printed.splitlines())) <= 100


def test_practice_does_not_draw_an_instructors_template():
    wish = Wish("overhang", difficulty=1)
    assert generate_for_practice(wish, 5) not in generate(wish, 5)


@pytest.mark.parametrize("kind", ["cantilever", "simple", "overhang"])
@pytest.mark.parametrize("method", ["three-moment", "compatibility"])
def test_a_method_for_redundants_is_refused_on_a_determinate_beam(kind, method):
    refusal = grader("generate", "--kind", kind, "--method", method, status=1)
    assert (refusal.stdout, "statically determinate" in refusal.stderr) == ("", True)
    assert "`indeterminate` or `continuous`" in refusal.stderr


def test_a_misspelt_method_gets_the_nearest():
    with pytest.raises(ImpossibleWish, match="did you mean `macaulay`"):
        Wish(method="macauley")
