"""The field `lesson`, as headings give it."""

import warnings

import pytest
from saved import documents, docx, epub, field_at, open_document, paragraph, save, tei

import nlri
from nlri._sources.document import Outline, Timeline

BOOK = [(1, "第1課 春"), "甲。", (2, "練習"), "乙。", (1, "第2課 夏"), "丙。", (2, "練習"), "丁。"]


def written(heading, text, parts=BOOK):
    return [text.format(each) if isinstance(each, str) else heading(*each) for each in parts]


def html(parts=BOOK):
    return "".join(written("<h{0}>{1}</h{0}>".format, "<p>{}</p>", parts))


def word_heading(level, title):
    return paragraph(f'<w:pPr><w:outlineLvl w:val="{level - 1}"/></w:pPr><w:t>{title}</w:t>')


FORMATS = {
    "a.txt": "\n".join(written(lambda _, title: title, "{}")),
    "aozora.txt": "\n".join(written(lambda n, t: f"{t}［＃「{t}」は{'大中'[n - 1]}見出し］", "{}")),
    "a.md": "\n\n".join(written(lambda level, title: f"{'#' * level} {title}", "{}")),
    "a.html": html(),
    "a.epub": epub(html()),
    "a.docx": docx(*written(word_heading, paragraph("{}"))),
    "a.odt": open_document(
        "text",
        "".join(
            written('<text:h text:outline-level="{}">{}</text:h>'.format, "<text:p>{}</text:p>")
        ),
    ),
    "a.xml": tei(
        "<div><head>第1課 春</head><p>甲。</p><div><head>練習</head><p>乙。</p></div></div>"
        "<div><head>第2課 夏</head><p>丙。</p><div><head>練習</head><p>丁。</p></div></div>"
    ),
}


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("level", [None, 1])
@pytest.mark.filterwarnings("error")
def test_a_lesson_holds_through_its_subheadings(tmp_path, name, level):
    (document,) = documents(save(tmp_path, name, FORMATS[name]), lesson_level=level)
    found = [field_at(document, "lesson", word) for word in "甲乙丙丁"]
    assert found == ["第1課 春"] * 2 + ["第2課 夏"] * 2


def lessons(tmp_path, headings, name="a.md", **settings):
    """The lesson of the text under each heading; "-" is the document."""
    parts = [f"{heading}\n\nこれは本文{n}です。\n" for n, heading in enumerate(headings.split("|"))]
    (document,) = documents(save(tmp_path, name, "\n".join(parts)), **settings)
    found = [field_at(document, "lesson", f"本文{n}") for n in range(len(parts))]
    return "|".join("-" if each == document.outline.name else each or "" for each in found)


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("# 本|## Lesson 1|### 語|## Lesson 2", "|Lesson 1|Lesson 1|Lesson 2"),
        ("# ２　夏|## 1|## 2|# ３　秋|## 1", "２　夏|２　夏|２　夏|３　秋|３　秋"),
        (
            "# だい１か|# れんしゅう|# だい２か|# 森の話|# 索引",
            "だい１か|だい１か|だい２か|だい２か|索引",
        ),
        ("# 第1課|## 語|# 復習|## 語|# 第2課", "第1課|第1課|復習|復習|第2課"),
        ("# 第1課|# 第1課の練習|# 第2課|## 第1課の復習", "第1課|第1課|第2課|第2課"),
        ("# Unit 1|## 第1課|# Unit 2|## 第2課", "|第1課||第2課"),
        ("# 第1部|## 第1課|# 第2部|## 第1課", "|第1課||第2部 第1課"),
        ("# 第1課|## 第2課|# 第3課", "第1課|第2課|第3課"),
        ("# 本|第1課 春|## 語|第2課 夏", "|第1課 春|第1課 春|第2課 夏"),
        ("# 水の旅|## 本文|## 新しい言葉|## 練習", "-|-|-|-"),
        ("# 水の旅|## 1. 会話|## 2. 文法", "-|-|-"),
        ("# Lesson 1-1|# Lesson 1-2", "Lesson 1-1|Lesson 1-2"),
        ("# Lesson 1|## Lesson 1-2", "Lesson 1|Lesson 1"),
        ("春。|夏。", "-|-"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_lessons_are_told_from_headings(tmp_path, headings, expected):
    assert lessons(tmp_path, headings) == expected


def test_a_guess_from_levels_is_told_of_only_when_lessons_are_asked_for(tmp_path):
    headings = "# 国語|## 水の旅|### 練習|## 空の色|### 練習"
    with pytest.warns(nlri.NlriWarning, match=r"level 2 .*水の旅, 空の色.*--lesson-level"):
        assert lessons(tmp_path, headings) == "|水の旅|水の旅|空の色|空の色"
    with warnings.catch_warnings(action="error"):
        assert documents(tmp_path / "a.md")[0].outline.timeline("section").values
        assert lessons(tmp_path, headings, lesson_level=1) == "|".join(["国語"] * 5)


def test_a_file_that_is_named_as_a_lesson_is_one(tmp_path):
    assert lessons(tmp_path, "# 水の旅|# 空の色", name="lesson3.md") == "-|-"


def test_a_level_that_no_heading_has_is_warned_of(tmp_path):
    with pytest.warns(nlri.NlriWarning, match="no heading has the level 3"):
        assert lessons(tmp_path, "# 第1課|# 第2課", lesson_level=3) == "-|-"


def test_a_typed_table_of_contents_begins_no_lesson(tmp_path):
    headings = "第1課 春…3\n第2課 夏…7|第1課 春|第2課 夏"
    assert lessons(tmp_path, headings, name="a.txt") == "|第1課 春|第2課 夏"


def test_a_table_says_its_lessons(tmp_path):
    (document,) = documents(save(tmp_path, "a.csv", "課,本文\n1,猫だ。\n2,犬だ。\n"))
    assert field_at(document, "lesson", "犬") == "2"


def test_an_outline_with_sections_alone_has_lessons():
    """Corpus files of format 1 have no more."""
    sections = Timeline([0, 20, 40, 60], ["第1課", "練習", "第2課", "練習"])
    lesson = Outline("a", timelines={"section": sections}).timeline("lesson")
    assert [lesson.at(offset) for offset in (25, 65)] == ["第1課", "第2課"]
    assert Outline("a").timeline("lesson").at(5) == "a"


def test_a_lesson_of_several_documents_is_one_group_with_a_warning():
    volumes = [
        nlri.Text("第1課\n猫だ。\n第2課\n犬だ。", "上.txt"),
        nlri.Text("第1課\n鳥だ。", "下.txt"),
    ]
    with pytest.warns(nlri.NlriWarning, match="several documents have the lesson 第1課, which"):
        assert [row["group"] for row in nlri.profile(volumes, per="lesson")] == ["第1課", "第2課"]
