"""`grader export`: quizzes for an LMS in which the tool cannot be installed."""

from pathlib import Path

import click


@click.command()
@click.argument("kind", metavar="moodle|qti", type=click.Choice(["moodle", "qti"]))
@click.argument("problems", metavar="PROBLEM...", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write: .xml for moodle, .zip for qti.",
)
@click.option(
    "-n",
    "--variants",
    type=click.IntRange(min=1),
    default=10,
    show_default=True,
    help="How many of each problem.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=1, show_default=True, help="The first seed."
)
@click.option("--title", default="Beam problems", show_default=True, help="Names the quiz.")
@click.option("--solutions/--no-solutions", default=True, help="Put worked solutions in feedback.")
@click.option("--essays", is_flag=True, help="Keep formulas and sketches, to be marked by hand.")
def export(
    kind: str,
    problems: tuple[str, ...],
    output: Path,
    variants: int,
    seed: int,
    title: str,
    solutions: bool,
    essays: bool,
) -> None:
    """Write variants as Moodle XML, or as QTI for Canvas. PROBLEM is a file or a bank id."""
    from grader.bank import find_template
    from grader.course.service.errors import Invalid
    from grader.lms.exports.assignments import WRITERS
    from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem
    from grader.templates.faults import TemplateError

    # Written beside its place, so that a fault half way leaves no half of a quiz there.
    unfinished = output.with_name(f".{output.name}.part")
    try:
        templates = [find_template(problem) for problem in dict.fromkeys(problems)]
        if len({template.id for template in templates}) < len(templates):
            raise click.ClickException("Two of these problems have the same id. Rename one file.")
        options = QuizOptions(variants, seed, solutions, essays)
        quiz = Quiz(title, [QuizProblem(template) for template in templates], options)
        with unfinished.open("wb") as file:
            WRITERS[kind](quiz, file)
        unfinished.replace(output)
    except TemplateError as error:
        click.echo(str(error), err=True)
        raise SystemExit(1) from None
    except Invalid as error:
        raise click.ClickException(f"{error.message} See --essays.") from None
    except OSError as error:
        raise click.ClickException(f"Cannot write {output}: {error.strerror}.") from None
    finally:
        if unfinished.is_file():
            unfinished.unlink()
    for note in quiz.notes:
        click.echo(note, err=True)
    click.echo(f"Wrote {output}.", err=True)
