"""What goes wrong on a Japanese page is said in Japanese, and needs no terminal."""

import io
import json
import re

import openpyxl
import pytest

import nlri
from nlri._web.wording import _REWORDED
from scripts import messages

FOREIGN = re.compile(r"[A-Za-z]+ [a-z]+ [a-z]+|--[a-z]|nlri [a-z]|[a-z_]+=")
PICTURE = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\xff"


@pytest.fixture(autouse=True)
def in_japanese(site):
    site.client.set_cookie("nlri-lang", "ja")


def japanese(text):
    assert re.search("[ぁ-ん]", text) and not FOREIGN.findall(text), text
    return text


def said_on_upload(site, name, data, **options):
    response = site.client.put("/documents", query_string={"name": name, **options}, data=data)
    last = json.loads(response.text.splitlines()[-1])
    return japanese("\n".join([*last.get("error", ()), *(each for [each] in last["notices"])]))


def test_ragged_line_ends(site):
    text = "雨だ。家にいる\n晴れた。明日は友だちと山へ行くつもりだ\n雪だ。寒い\n風が強い。"
    assert "「文の途中ならつなぐ」" in said_on_upload(site, "a.txt", text.encode())


def test_a_mistyped_column(site):
    assert "問、答" in said_on_upload(
        site, "a.csv", "問,答\n山ですか。,はい\n".encode(), column="苔"
    )


def test_a_picture_is_not_asked_for_its_encoding(site):
    assert "文字コード" not in said_on_upload(site, "絵.png", PICTURE)


def test_corrections_that_no_longer_fit(site):
    site.corpus.add(nlri.Text(text := "山川海空森池島谷岩砂星月".replace("", "、"), "a.txt"))
    for start in range(1, len(text), 2):
        site.correct(document="a.txt", start=start, surface=text[start], reading="ぬ")
    assert "修正履歴" in said_on_upload(site, "a.txt", "雨が降る。".encode())


def test_a_blank_reading(site):
    site.corpus.add(nlri.Text("山。"))
    japanese(site.correct(400, document="text", start=0, surface="山", reading=" "))


def test_a_query_of_one_space(site):
    site.corpus.add(nlri.Text("山。"))
    japanese(site.page("/concordance", 400, query=" ").find(".//main").text_content())


def test_the_thesaurus_note(site):
    site.corpus.add(nlri.Text("山。"))
    assert "「設定」" in japanese(
        "".join(site.page("/wordlist").xpath("//footer/p[@class]/text()"))
    )


def test_a_corpus_of_another_release_is_sent_to_the_settings(site, monkeypatch):
    site.corpus.add(nlri.Text("山。"))
    monkeypatch.setattr("nlri._files.tables.Tables.digest", lambda _: "other")
    assert "「解析し直す」" in said_on_upload(site, "b.txt", "川。".encode())


def test_fields_and_ranges(site):
    page = "<title>山の本</title><meta name='author' content='甲'><p>山に登る。"
    site.client.put("/documents?name=上/a.html", data=page.encode(), buffered=True)
    fields = "題名：山の本", "著者：甲", "フォルダー：上"
    assert site.page("/").xpath("//td[@class='metadata']/text()") == ["　".join(fields)]
    book = openpyxl.load_workbook(io.BytesIO(site.client.get("/?format=xlsx&headers=labels").data))
    assert fields[0] in str(list(book.active.values))
    assert "title=山の本" in site.client.get("/?format=csv").text
    printed = site.page("/wordlist", where="document==上/a.html", format="html")
    assert "文書：上/a.html" in printed.xpath("//dd/text()")


def test_each_reworded_message_is_one_that_the_library_has():
    assert set(_REWORDED) <= {each.context for each in messages.read()}
