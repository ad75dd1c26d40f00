import pytest

from grader.notation.decoding import decode

TEXT = "title: Poutre encastrée\nE: 200 kN/mm²\ngap: 85 µm\nslope: 2°\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    [
        *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"),
        *("utf-32", "utf-32-le", "utf-32-be", "cp1252", "latin-1"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    assert decode(TEXT.replace("\n", newline).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("title: Консольная балка с сосредоточенной силой на свободном конце\n", "cp1251"),
        ("title: Балка моста\nparameters: {L: 4 m}\n", "cp1251"),
        ("title: 简支梁跨中集中力作用下的挠度\n", "gbk"),
        ("title: 단순 지지 보의 처짐을 구하시오\n", "cp949"),
        ("title: Πρόβολος με φορτίο στο ελεύθερο άκρο\n", "cp1253"),
        ("title: Wytrzymałość materiałów: ugięcie belki obciążonej siłą\n", "cp1250"),
        ("title: 片持ちばりの先端に集中荷重が作用するときのたわみを求めよ\n", "cp932"),
        ("title: Консольная балка с силой на конце\n", "utf-16-le"),
        ("title: Poutre encastrée, flèche à l'extrémité\n", "mac_roman"),
        ("title: Durchbiegung des Trägers für die größte Last\n", "cp850"),
        ("title: Viga em balanço: deformação e reações; it’s “fixed” – 5 µm\n", "cp1252"),
        ("Name\nZoë Müller\nJosé Ñúñez\n", "cp1252"),
    ],
)
def test_other_scripts_and_code_pages(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_in_utf8_is_read_by_itself():
    assert decode(TEXT.encode() + b"caf\xe9") == TEXT + "café"


def test_joined_files_lose_each_mark():
    assert decode("a\n".encode("utf-8-sig") + "b\n".encode("utf-8-sig")) == "a\nb\n"


def test_any_bytes_give_text():
    assert decode(b"") == ""
    assert decode(b"\xff\xfea") == "\ufffd"
    assert decode(bytes(range(256))).startswith("\x00\x01")
