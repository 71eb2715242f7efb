"""`nlri analyze`: one record for each word."""

import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri

pytestmark = pytest.mark.filterwarnings("ignore::nlri.NlriWarning")


def records(done):
    assert done.status == 0, done.err
    return [json.loads(line) for line in done.out.splitlines()]


def test_words_know_their_place():
    words = list(nlri.analyze(nlri.Text("川で泳ぐ。\n山に登る。", "唱歌")))
    assert [word.surface for word in words] == ["川", "で", "泳ぐ", "。", "山", "に", "登る", "。"]
    assert isinstance(words[6], nlri.Word)
    assert words[6][:11] == ("唱歌", None, None, 2, 8, 10, 2, 7, "登る", "のぼる", "noboru")


def test_sections_and_pages_follow_the_text(tmp_path):
    path = tmp_path / "book.md"
    path.write_text("海。\n\n# 川\n\n魚。\n\n[12]\n\n舟。\n\n# 山\n\n鳥。\n", encoding="utf-8")
    settings = nlri.Settings(page_pattern=r"\[(\d+)\]")
    places = {w.surface: (w.section, w.page) for w in nlri.analyze(path, settings=settings)}
    assert [places[word][0] for word in "海魚舟鳥"] == [None, "川", "川", "山"]
    assert [places[word][1] for word in "舟鳥"] == ["12", "12"]


@given(st.text('川で泳ぐ。本を読む%s"\\,=-1.0a \t\n𠮷', max_size=30))
def test_the_quick_writers_agree_with_the_plain_ones(text):
    for make in (nlri.analyze, nlri.concordance):
        report = make(nlri.Text(f"水{text}", '%d, "名"'))
        plain = nlri.Report("analyze", report.fields, list(report))
        for format in ("tsv", "csv", "jsonl"):
            files = io.BytesIO(), io.BytesIO()
            report.write(files[0], format=format)
            plain.write(files[1], format=format)
            assert files[0].getvalue() == files[1].getvalue()


def test_standard_input_is_the_default_source(cli):
    done = cli("analyze", "--format", "tsv", stdin="川で泳ぐ。")
    rows = list(csv.DictReader(io.StringIO(done.out), delimiter="\t"))
    assert tuple(rows[0]) == nlri.Word._fields
    assert [row["reading"] for row in rows[:3]] == ["かわ", "で", "およぐ"]


@pytest.mark.parametrize(
    ("options", "roman"),
    [((), "tōkyō"), (("--system", "nlri"), "TO#UKIJO#U"), (("--long-vowels", "none"), "tokyo")],
)
def test_the_roman_field_follows_the_system(cli, options, roman):
    assert records(cli("analyze", "--format", "jsonl", *options, stdin="東京"))[0]["roman"] == roman


def test_filters_leave_the_running_numbers_alone(cli, tmp_path):
    for name, text in {"a.txt": "川で泳ぐ。山に登る。", "b.txt": "海。", "stop": "川"}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    options = ["--pos", "noun,verb", "--stop", tmp_path / "stop"]
    options += ["--where", f"document={tmp_path / 'a.txt'}"]
    done = cli("analyze", tmp_path / "a.txt", tmp_path / "b.txt", "--format", "jsonl", *options)
    assert [(w["surface"], w["number"]) for w in records(done)] == [
        ("泳ぐ", 3),
        ("山", 5),
        ("登る", 7),
    ]
