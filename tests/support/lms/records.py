"""What a test LMS keeps about its courses."""

from dataclasses import dataclass, field

from tests.support.lms.quirks import INSTRUCTOR, LEARNER


@dataclass
class User:
    sub: str
    roles: list[str]
    name: str | None = None
    email: str | None = None
    student_id: str = ""
    active: bool = True
    roster_roles: list[str] | None = None
    switched_to: list[str] | None = None
    """Moodle: roles that show in launches only."""
    username: str | None = None


@dataclass
class Column:
    id: str
    fields: dict
    grades: dict = field(default_factory=dict)
    posts: list = field(default_factory=list)
    stamps: dict = field(default_factory=dict)
    attempts: dict = field(default_factory=dict)
    """Canvas: the times at which it takes each user to have submitted."""
    locked: set = field(default_factory=set)
    """Moodle: the users whose grades are locked. None among them locks the whole column."""
    typed: dict = field(default_factory=dict)
    """Moodle: grades typed into the gradebook, which outlast any score."""


@dataclass
class Course:
    id: str
    title: str
    history: list[str] = field(default_factory=list)
    users: dict[str, User] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)

    def enrol(self, sub, *roles, **details):
        self.users[sub] = User(sub, list(roles), **details)
        return self.users[sub]

    def student(self, sub, **details):
        return self.enrol(sub, LEARNER, **{"name": f"Student {sub}", **details})

    def instructor(self, sub="2", **details):
        return self.enrol(sub, INSTRUCTOR, **{"name": "Demo instructor", **details})


@dataclass
class Link:
    id: str
    course: Course
    custom: dict
    title: str = "Beams"
    column: Column | None = None
    takes_grades: bool = True
    """Moodle: whether the teacher allows the tool to add grades."""
    variables: dict = field(default_factory=dict)
    """Values of substitution variables, by user id; those under None are everyone's."""
