"""What the columns of a roster are called by LMSs, registrars and instructors."""

import re
import unicodedata

# For each kind of column, its headings, best first, in the form that `_simplified` gives.
_HEADINGS = {
    "student_id": """
        studentid sisuserid sisid studentnumber studentno studentnum studentidnumber idnumber
        orgdefinedid universityid campusid emplid matriculationnumber matricno registrationnumber
        rollnumber rollno sid matrikelnummer matrikelnr idnummer numerodidentification
        numeroetudiant numerodetudiant numerodeid numerodeidentificacao studentnummer matricula
        matricola codiceidentificativo id userid
    """,
    "email": """
        email emailaddress studentemail emailid mail primaryemail campusemail universityemail
        emailadresse emailadres adressedecourriel adresseemail courriel direcciondecorreo
        correoelectronico correo enderecodeemail indirizzoemail epost epostadress
    """,
    "name": """
        name fullname studentname student displayname sortablename lastnamefirstname
        firstnamesurname firstnamelastname nombrecompleto nomcomplet naam
    """,
    "first_name": """
        firstname givenname givennames forename forenames first vorname prenom nombre nome
        voornaam fornamn
    """,
    "last_name": """
        lastname surname familyname last nachname familienname nomdefamille nom apellidos apellido
        sobrenome cognome achternaam efternamn
    """,
    "login": "sisloginid loginid login username netid anmeldename nomdutilisateur",
    "section": """
        section sections sectionname group groups class gruppe gruppen groupe groupes grupo
    """,
    "role": "role roles rolle rollen",
}


def find_columns(cells: list[str]) -> dict[str, int]:
    """The position of each kind of column that this row of headings has."""
    headings = [_simplified(cell) if "@" not in cell else "" for cell in cells]
    columns: dict[str, int] = {}
    if "id" in headings and ("sisloginid" in headings or "sisuserid" in headings):
        # Canvas's `ID` is its own number for the person, and not the school's.
        columns["lms_id"] = headings.index("id")
        headings[columns["lms_id"]] = ""
    for kind, names in _HEADINGS.items():
        best = next((name for name in names.split() if name in headings), None)
        if best is not None:
            columns[kind] = headings.index(best)
    if "first_name" in columns and "last_name" not in columns and "name" in headings:
        # German lists have `Name` beside `Vorname`.
        columns["last_name"] = columns.pop("name")
    return columns


def _simplified(heading: str) -> str:
    """`Student #`, `student_no` and `Student No. (required)` all give `studentno`."""
    letters = unicodedata.normalize("NFKD", heading).casefold().replace("#", "no")
    return re.sub(r"\(\w{2,}[^()]*\)|[^a-z0-9]", "", letters)
