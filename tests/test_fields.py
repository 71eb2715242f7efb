"""Every report gives the columns and headings that it is asked for."""

import csv
import io
import json
import warnings

import docx
import lxml.html
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._model.fields import BASIC_FIELDS, WORD_FIELDS

TEXT = nlri.Text('学校へ行って、"本"を読んだ。\n=1+1も 齾龘を読む。')
REPORTS = {
    "analyze": lambda **more: nlri.analyze(TEXT, **more),
    "concordance": lambda **more: nlri.concordance(TEXT, **more),
    "wordlist": lambda **more: nlri.wordlist(TEXT, **more),
    "profile": lambda **more: nlri.profile(TEXT, **more),
    "collocates": lambda **more: nlri.collocates(TEXT, query="読む", **more),
    "keywords": lambda **more: nlri.keywords(TEXT, against=nlri.Text("山だ。"), **more),
    "romanize": lambda **more: nlri.romanize(TEXT, **more),
    "sort": lambda **more: nlri.sort(nlri.Text("山\n川\n"), **more),
    "explain": lambda **more: nlri.explain(TEXT, **more),
}


def written(report, format, **more):
    with warnings.catch_warnings(action="ignore"):
        report.write(file := io.BytesIO(), format=format, **more)
    return file.getvalue()


def table(report, **more):
    return list(csv.reader(io.StringIO(written(report, "tsv", **more).decode()), delimiter="\t"))


def dicts(report):
    return [row if isinstance(row, dict) else row._asdict() for row in report]


@pytest.mark.filterwarnings("ignore::nlri.NlriWarning")
@pytest.mark.parametrize("name", REPORTS)
def test_the_chosen_columns_come_in_their_order_in_every_format(name):
    whole = REPORTS[name]()
    fields = (whole.fields[2], whole.fields[0])
    report = REPORTS[name](fields=",".join(fields))
    assert report.fields == fields
    assert dicts(report) == [{each: row[each] for each in fields} for row in dicts(whole)]
    assert table(report) == [[row[2], row[0]] for row in table(whole)]
    labels = table(report, headers="labels")[0]
    assert not any(map(str.isascii, labels))
    assert lxml.html.fromstring(written(report, "html")).xpath("//th/text()") == labels
    assert written(report, "text").decode().split("\n")[0].split() == labels
    sheet = openpyxl.load_workbook(io.BytesIO(written(report, "xlsx", headers="labels"))).active
    assert list(next(sheet.values)) == labels
    [word] = docx.Document(io.BytesIO(written(report, "docx"))).tables
    assert [cell.text for cell in word.rows[0].cells] == labels


@given(st.lists(st.sampled_from([*WORD_FIELDS, "left", "keyword"]), min_size=1, unique=True))
def test_any_fields_of_a_word_are_those_of_the_whole_record(fields):
    whole = dicts(nlri.concordance(TEXT, fields=["+", *WORD_FIELDS]))
    wanted = json.loads(json.dumps([{each: row[each] for each in fields} for row in whole]))
    lines = written(nlri.concordance(TEXT, fields=fields), "jsonl").splitlines()
    assert [list(json.loads(line).items()) for line in lines] == [[*row.items()] for row in wanted]


@pytest.mark.parametrize("unit", ["word", "short"])
def test_the_basic_fields_are_the_same_where_no_others_are_worked_out(samples, unit):
    odd = "取り行(おこな)って、田中角栄(かくえい)と3本のＡＢＣをすご〜く見た。角栄は取り行った。"
    sources, settings = [samples / "lessons", nlri.Text(odd)], nlri.Settings(unit=unit)
    fields = ["start", *sorted(BASIC_FIELDS)]
    whole = dicts(nlri.analyze(sources, settings=settings))
    wanted = [{each: row[each] for each in fields} for row in whole]
    assert dicts(nlri.analyze(sources, fields=fields, settings=settings)) == wanted


def test_a_stop_list_goes_by_headwords_whatever_the_fields():
    report = nlri.analyze(nlri.Text("よくわかった"), fields="surface", stop=["分かる"])
    assert [row.surface for row in report] == ["よく", "た"]


def test_the_usual_record_keeps_its_fields_and_further_ones_are_added():
    word = list(nlri.analyze(TEXT, fields="+lexeme,lexeme_reading,tag,conjugation_form"))[2]
    assert word._fields[:19] == nlri.Word._fields == nlri.analyze(TEXT).fields
    assert word[19:] == ("行く", "イク", "動詞-非自立可能", "連用形-促音便")
    assert next(iter(nlri.concordance(TEXT, query='[tag="助詞-格助詞"]'))).keyword == "へ"


def test_labels_are_the_pages_and_numbers_stay_numbers():
    report = nlri.analyze(nlri.Text("齾龘"), fields="pos,doubt,line")
    assert json.loads(written(report, "jsonl", headers="labels")) == {
        "品詞": "名詞",
        "要確認": "辞書にない語",
        "行": 1,
    }
    assert table(report) == [["pos", "doubt", "line"], ["noun", "unknown word", "1"]]


@pytest.mark.parametrize("fields", ["", "+", "surface,nothing", "phonetic"])
def test_a_field_that_there_is_not_is_refused(fields):
    with pytest.raises(nlri.OptionError, match="choose from document, section"):
        nlri.analyze(TEXT, fields=fields)


@pytest.mark.parametrize("format", ["text", "html", "docx"])
def test_a_plain_concordance_has_no_doubt_marks(format):
    def text(plain):
        data = written(nlri.concordance(TEXT, plain=plain), format)
        return docx.Document(io.BytesIO(data)).element.xml if format == "docx" else data.decode()

    assert "辞書にない語" in text(False)
    assert "辞書にない語" not in text(True) and "学校" in text(True)
