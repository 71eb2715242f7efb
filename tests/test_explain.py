import json
import re

import pytest

import nlri
from nlri._files.tables import Tables

PAPER = nlri.Settings(engine="1980")


def test_each_cited_row_is_the_one_that_decided():
    cited = {}
    for step in nlri.explain("祭りを待つ3人。", settings=PAPER):
        if step["row"]:
            name, line = step["row"].split(":")
            row = Tables().paths[name].read_text("utf-8").split("\n")[int(line) - 1]
            cited[name, step["text"]] = row.split("\t")[0]
    assert cited["strings.tsv", "を"] == cited["connections.tsv", "祭り"] == "を"
    assert cited["kanji.tsv", "待"] == "待"
    assert cited["endings.tsv", "祭り"] == "9"
    assert cited["classes.tsv", "つ3"] == "hiragana"
    assert cited["counters.tsv", "3人"] == "人"


def test_text_is_grouped_by_stage(cli):
    lines = cli(
        "explain", "--engine", "1980", "--lang", "en", "面白くて遊び過ぎた。"
    ).out.splitlines()
    stages = [line for line in lines if line.startswith("[")]
    assert (stages[0], stages[-1]) == ("[Segmentation]", "[Result]")
    assert "遊び過ぎ" in lines[lines.index("[Supervisor]") + 2]


def test_records_have_the_librarys_fields(cli):
    done = cli("explain", "--engine", "1980", "--format", "jsonl", "川で泳ぐ。")
    rows = [json.loads(line) for line in done.out.splitlines()]
    assert rows == list(nlri.explain("川で泳ぐ。", settings=PAPER))


def test_text_stays_text_in_a_page(cli):
    page = cli("explain", "--engine", "1980", "--format", "html", "<b>山</b>").out
    assert "&lt;b&gt;山" in page
    assert "<b>山" not in page


@pytest.mark.parametrize(("text", "cause"), [(" ", "no text"), ("山" * 10_001, "10,001")], ids=len)
def test_bad_text(cli, text, cause):
    done = cli("explain", text)
    assert done.status == 1
    assert cause in done.err


@pytest.mark.parametrize("engine", ["rules", "1980"])
def test_people_get_the_reasons_in_japanese(cli, engine):
    text = "あの方は10:30に3本のコ一ヒ一を飲み過ぎたかもしれない。"
    shown = cli("explain", "--engine", engine, "--fields", "result,reason", text).out
    table = shown.partition("解析条件")[0]
    # The names of features, such as pos+0, are those of the tables.
    assert not re.findall(r"\b(?:by|the|a|row|table|cost|rule|cut|join|noun|verb|kanji)\b", table)
    assert "名詞" in table


def test_programs_get_the_reasons_in_english(monkeypatch):
    monkeypatch.setenv("NLRI_LANG", "ja")
    steps = {(step["stage"], step["text"]): step for step in nlri.explain("川を", settings=PAPER)}
    assert steps["classify", "川"]["result"] == "1 (noun)"
    assert steps["classify", "を"]["reason"] == "string table: を"
    assert steps["segment", "川を"]["reason"] == "を is always a word"


def test_the_result_is_what_analyze_gives(samples):
    text = "東雲さんは10:30に来た。"
    settings = nlri.Settings(dictionary=samples / "dictionary.csv")
    steps = nlri.explain(text, settings=settings)
    assert [step["result"] for step in steps if step["stage"] == "result"] == [
        f"{word.reading} {word.pos} {word.headword}"
        for word in nlri.analyze(nlri.Text(text), settings=settings)
    ]
