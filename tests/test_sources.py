"""Folders, archives, bad input, and one text saved in every way."""

import gzip
import textwrap
import unicodedata
import warnings
from html import escape

import jaconv
import pytest
from hypothesis import given
from hypothesis import strategies as st
from saved import (
    archive,
    documents,
    docx,
    epub,
    ods,
    open_document,
    paragraph,
    save,
    tei,
    xls,
    xlsx,
)

import nlri
from nlri._sources import limits


def paragraphs(text):
    return "".join(f"<p>{escape(line)}</p>\n" for line in text.splitlines())


def rows(text):
    return [("番号", "本文"), *enumerate(text.splitlines(), 1)]


def wrapped(text):
    first, *rest = text.splitlines()
    return "\n".join([first, *(textwrap.fill(line, 32) for line in rest)])


WAYS = {
    "bom.txt": lambda text: text.encode("utf-8-sig"),
    "utf16.txt": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf16be.txt": lambda text: text.encode("utf-16-be"),
    "cp932.txt": lambda text: text.replace("\n", "\r\n").encode("cp932"),
    "sjis2004.txt": lambda text: text.encode("shift_jis_2004"),
    "euc.txt": lambda text: text.replace("\n", "\r").encode("euc_jp"),
    "jis.txt": lambda text: text.encode("iso2022_jp"),
    "decomposed.txt": lambda text: unicodedata.normalize("NFD", text),
    "half-width.txt": lambda text: jaconv.z2h(text, digit=True),
    "selectors.txt": lambda text: text.replace("学", "学\U000e0100").replace("技", "技\u200b"),
    "radicals.txt": lambda text: text.translate(
        str.maketrans("人生社、。", "\u2f08\u2f63\ufa4c︑︒")
    ),
    "spacing-marks.txt": lambda text: (
        unicodedata.normalize("NFD", text).replace("\u3099", "゛").replace("\u309a", "゜")
    ),
    "controls.txt": lambda text: text.replace("術", "\0術").replace("。", "。\x07"),
    "wrapped.txt": wrapped,
    "aozora.txt": lambda text: f"題\n著者\n\n［＃２字下げ］{text}\n底本：青空文庫\n",
    "a.md": lambda text: "# " + text.replace("技術", "**技術**"),
    "a.html": paragraphs,
    "a.xml": lambda text: tei(paragraphs(text)),
    "a.epub": lambda text: epub(paragraphs(text)),
    "a.docx": lambda text: docx(*map(paragraph, text.splitlines())),
    "a.csv": lambda text: "".join(f"{n},{line}\r\n" for n, line in rows(text)).encode("cp932"),
    "a.tsv": lambda text: "".join(f"{n}\t{line}\n" for n, line in rows(text)),
    "a.xlsx": lambda text: xlsx(rows(text)),
    "a.xls": lambda text: xls(rows(text)),
    "a.ods": lambda text: ods(rows(text)),
    "a.odt": lambda text: open_document("text", paragraphs(text).replace("p>", "text:p>")),
    "a.srt": lambda text: "".join(
        f"{n}\n00:00:{n:02},000 --> 00:00:{n:02},900\n{line}\n\n" for n, line in rows(text)[1:]
    ),
    "a.zip": lambda text: archive({"課/本文.txt": text}),
}


def words(source):
    return [(word.headword, word.reading, word.pos) for word in nlri.analyze(source)]


@pytest.fixture(scope="module")
def lesson(samples):
    path = samples / "lessons" / "lesson6.txt"
    return path.read_text("utf-8"), words(path)


@pytest.mark.parametrize("name", WAYS)
@pytest.mark.filterwarnings("error")
def test_a_text_gives_the_same_words_however_it_was_saved(lesson, tmp_path, name):
    text, expected = lesson
    assert words(save(tmp_path, name, WAYS[name](text))) == expected


@pytest.mark.parametrize("name", WAYS)
@pytest.mark.filterwarnings("error")
def test_so_does_a_short_one(tmp_path, name):
    text = "学校で、ピアノをひく。"
    assert words(save(tmp_path, name, WAYS[name](text))) == words(nlri.Text(text))


def test_ruby_becomes_the_reading(tmp_path):
    path = save(tmp_path, "a.html", "<ruby>宇宙<rt>そら</rt></ruby>を見る。")
    first = next(iter(nlri.analyze(path)))
    assert (first.surface, first.reading) == ("宇宙", "そら")


def test_a_folder_goes_in_natural_order_without_what_is_no_text(tmp_path, monkeypatch):
    texts = ["上/第2課.txt", "上/第10課.txt", "下巻/a.md", "第一章", "第二章", "第十章"]
    for name in [*texts, ".git/x", "~$a.docx", "Thumbs.db", "絵.PNG", "old.nlri"]:
        save(tmp_path / "本", name, "猫。")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(nlri.NlriWarning, match="本: left out, as not texts: old.nlri, 絵.PNG$"):
        found = [(each.outline.name, each.outline.metadata["folder"]) for each in documents("本")]
    assert found == [(f"本/{name}", name.rpartition("/")[0] or "本") for name in texts]


def test_one_bad_file_in_a_folder_is_named_and_the_rest_are_done(cli, tmp_path):
    save(tmp_path, "1.txt", bytes(range(256)))
    save(tmp_path, "2.zip", archive({"a.rtf": "{\\rtf1", "b.txt": "犬"}))
    save(tmp_path, "3.txt", "猫")
    done = cli("analyze", tmp_path, "--format", "tsv")
    assert done.status == 1
    assert "犬" in done.out
    assert "猫" in done.out
    first, second = (line for line in done.err.splitlines() if "skipped" in line)
    assert "1.txt: a binary file" in first
    assert "2.zip/a.rtf: an RTF" in second


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.docx", []),
        ("a.csv", ["--headers", "labels"]),
        ("a.tsv", ["--fields", "reading,count"]),
        ("a.csv", ["--headers", "labels", "--lang", "en", "--fields", "headword,count"]),
    ],
)
def test_a_report_among_the_texts_is_left_out(cli, tmp_path, name, options):
    table = save(tmp_path, "texts.csv", "page,本文,count\n1,猫がいる。,2\n")
    assert cli("wordlist", table, "-o", tmp_path / name, *options).status == 0
    with pytest.warns(nlri.NlriWarning, match=f"{name}: left out, as a report"):
        assert [each.outline.name for each in documents(tmp_path)] == [table.as_posix()]


def test_a_windows_archive_has_its_japanese_names(tmp_path):
    data = archive({"XX/YYYY.txt": "猫", "__MACOSX/._a": "x"})
    data = data.replace(b"XX/YYYY", "上/表示".encode("cp932"))
    (document,) = documents(save(tmp_path, "a.zip", data))
    assert document.outline.name.endswith("a.zip/上/表示.txt")
    assert document.outline.metadata["folder"] == "上"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.txt", "", "empty"),
        ("a.txt", "\ufeff \n", "empty"),
        ("a.html", "<script>x()</script>", "no text"),
        ("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(200)), "a picture cannot be read"),
        ("a.txt", b"\x7fELF\2\1\1\0\0\0\0\0" + bytes(range(200)), "binary"),
        ("a.xls", xls([["猫"]])[:-600], "damaged"),
        ("a.doc", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .docx or .xlsx"),
        ("a.pptx", archive({"[Content_Types].xml": "<a/>"}), "convert"),
        ("a.docx", "猫", "damaged"),
        ("a.docx", docx(paragraph("猫"))[:-40], "damaged"),
        ("a.xlsx", archive({"xl/workbook.xml": "<"}), "damaged"),
        ("a.xml", tei("\n<p>猫</b>"), "line 2"),
        ("a.xml", "<feed>猫</feed>", "only TEI and XHTML"),
        ("a.zip", archive({}), "no texts"),
        ("a.txt.gz", gzip.compress("猫".encode()), "unpack it"),
        ("a.xlsx", archive({"xl/workbook.xml": "<!ENTITY"}), "entities"),
        ("a.xlsx", archive({"xl/workbook.xml": "purl.oclc.org/ooxml/spreadsheetml"}), "Strict"),
    ],
    ids=range(17),
)
def test_bad_input_gets_one_line(cli, tmp_path, name, content, cause):
    done = cli("analyze", save(tmp_path, name, content))
    assert (done.status, done.out) == (1, "")
    (message,) = done.err.splitlines()
    assert name in message
    assert cause in message


def test_missing_and_empty_sources(cli, tmp_path):
    assert "nothing.txt: no such file" in cli("analyze", tmp_path / "nothing.txt").err
    assert "no texts" in cli("analyze", tmp_path).err
    assert "no such file" in cli("analyze", "").err
    assert cli("analyze", "猫" * 300).status == 1
    assert "standard input: it is empty" in cli("analyze", stdin="").err


def test_an_archive_of_the_current_folder(tmp_path):
    (document,) = documents(save(tmp_path, "a.zip", archive({"./": "", "./b.txt": "猫"})))
    assert document.outline.name.endswith("a.zip/b.txt")


@pytest.mark.parametrize(
    ("limit", "name"),
    [
        ("FILE_BYTES", "bom.txt"),
        ("MARKUP_BYTES", "a.epub"),
        ("MARKUP_TAGS", "a.docx"),
        ("MARKDOWN_BYTES", "a.md"),
        ("SHEET_CELLS", "a.csv"),
        ("SHEET_CELLS", "a.xlsx"),
        ("SHEET_CELLS", "a.xls"),
        ("SHEET_CELLS", "a.ods"),
        ("SUBTITLE_BYTES", "a.srt"),
        ("ARCHIVE_FILES", "a.epub"),
    ],
)
def test_each_limit_is_enforced(tmp_path, monkeypatch, limit, name):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(nlri.NlriError, match="than the limit"):
        documents(save(tmp_path, name, WAYS[name]("猫がいる。")))


def test_a_limit_in_megabytes_counts_bytes_and_not_characters(tmp_path):
    with pytest.raises(nlri.NlriError, match="limit of 16 MB"):
        documents(save(tmp_path, "a.md", "猫" * 6_000_000))


def test_a_small_archive_may_not_unpack_to_a_huge_one(tmp_path):
    with pytest.raises(nlri.NlriError, match="limit of 32 MB"):
        documents(save(tmp_path, "a.zip", archive({"a.txt": b"a" * (40 << 20)})))


def test_archives_nest_only_so_deep(tmp_path):
    data = archive({"b.zip": archive({"c.docx": docx(paragraph("猫"))})})
    assert documents(save(tmp_path, "a.zip", data))[0].text == "猫\n"
    with pytest.warns(nlri.SkippedInput, match="limit of 3 archives"):
        assert documents(save(tmp_path, "a.zip", archive({"a.zip": data}))) == []


PIECES = [
    *"猫あアa1。、 　\n\f\t,\"'|｜《》［］※〔〕<>&#*`-",
    *(
        "［＃",
        "「猫」は大見出し］",
        "［＃中見出し］",
        "［＃中見出し終わり］",
        "《ねこ》",
        "／＼",
        "第1課",
    ),
    *(
        "<ruby>",
        "</ruby>",
        "<rt>",
        "<rb>",
        "<p>",
        "</p>",
        "<h1>",
        "<br>",
        "<pre>",
        "<lb/>",
        "<pb/>",
    ),
]
noise = st.lists(st.sampled_from(PIECES) | st.characters(codec="utf-8"), max_size=30).map("".join)


def check_reads_or_refuses(path, **settings):
    with warnings.catch_warnings(action="ignore"):
        try:
            found = documents(path, **settings)
        except nlri.NlriError as error:
            assert path.name in str(error)
            assert "\n" not in str(error)
            return
    for document in found:
        edges = [edge for ruby in document.rubies for edge in ruby[:2]]
        for offsets in (edges, *(each.offsets for each in document.outline.timelines.values())):
            assert list(offsets) == sorted(offsets)
            assert all(0 <= offset <= len(document.text) for offset in offsets)
        assert all(document.text[offset] == "\n" for offset in document.soft_breaks)


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html", "a.xml", "a.csv", "a.tsv", "a.vtt"])
@given(text=noise, lines=st.sampled_from(["auto", "join"]), pages=st.sampled_from([None, r"1\s?"]))
def test_no_text_crashes_a_reader(tmp_path_factory, name, text, lines, pages):
    content = {"a.xml": tei(text), "a.vtt": f"WEBVTT\n\n00:01.000 --> 00:02.000\n{text}"}
    path = save(tmp_path_factory.getbasetemp(), name, content.get(name, text))
    check_reads_or_refuses(path, lines=lines, page_pattern=pages)


@pytest.mark.parametrize(
    "name", ["cp932.txt", "jis.txt", "a.epub", "a.docx", "a.xlsx", "a.xls", "a.ods", "a.zip"]
)
@given(place=st.floats(0, 1), damage=st.binary(min_size=1, max_size=4))
def test_no_damage_crashes_a_reader(tmp_path_factory, name, place, damage):
    data = bytearray(WAYS[name]("猫がいる。\n犬もいる。"))
    at = int(place * len(data))
    data[at : at + len(damage)] = damage
    check_reads_or_refuses(save(tmp_path_factory.getbasetemp(), name, bytes(data)))


@pytest.mark.parametrize("name", ["bom.txt", "a.html", "a.xml", "a.epub", "a.docx", "a.xlsx"])
@given(text=st.text(st.characters(categories="LMNPS", exclude_characters="＼《＃<&"), max_size=20))
def test_no_reader_loses_text(tmp_path_factory, name, text):
    (document,) = documents(save(tmp_path_factory.getbasetemp(), name, WAYS[name](f"あ{text}。")))
    assert document.text.strip() == f"あ{text}。"
