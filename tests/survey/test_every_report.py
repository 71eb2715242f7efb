"""What holds for all the reports of a survey."""

import dataclasses
import json
from itertools import pairwise

import numpy as np
import pytest
from by_hand import BOOKS
from lxml import html

import nlri
from nlri._corpus.open import Texts
from nlri._model.fields import OPTIONAL_FIELDS

pytestmark = pytest.mark.filterwarnings("ignore:.*nlri thesaurus install")


def recut(passages, shared):
    """A passage for each sentence; if `shared`, with one list of forms in another order."""
    passages = list(passages)
    forms = sorted({form for each in passages for form in each.forms}, key=repr)
    numbers = {form: number for number, form in enumerate(forms)}
    for whole in passages:
        ids = np.array([numbers[whole.forms[each]] for each in whole.ids], np.int32)
        cuts = [0, *np.flatnonzero(np.diff(whole.sentences)) + 1, len(whole)]
        for words in (slice(*pair) for pair in pairwise(cuts)):
            used, own_ids = np.unique(ids[words], return_inverse=True)
            yield dataclasses.replace(
                whole,
                **{name: getattr(whole, name)[words] for name in ("starts", "ends", "sentences")},
                ids=ids[words] if shared else own_ids,
                forms=forms if shared else [forms[each] for each in used],
            )


def all_reports(source):
    return [
        nlri.wordlist(source, per="document", stop=["水"]),
        nlri.wordlist(source, by="kanji", sort="first", new="document=*4*"),
        nlri.wordlist(source, by="surface", pos="verb"),
        nlri.profile(source, per="document", known=["本", "する"]),
        nlri.collocates(source, query="について"),
        nlri.collocates(source, query="を * *", fillers=True),
        nlri.keywords(source, where="document=*1*", against=source),
    ]


@pytest.fixture(scope="module")
def reports(lessons):
    return all_reports(lessons)


@pytest.mark.parametrize("shared", [False, True])
def test_figures_do_not_depend_on_passages(lessons, reports, monkeypatch, shared):
    pieces = list(recut(Texts(lessons, nlri.Settings(), OPTIONAL_FIELDS), shared))
    monkeypatch.setattr(Texts, "segments", lambda _: iter(pieces))
    assert all(map(list, reports))
    assert list(map(list, all_reports(lessons))) == list(map(list, reports))


def test_a_corpus_file_gives_the_figures_of_its_sources(cli, lessons, reports, tmp_path):
    assert cli("corpus", "add", tmp_path / "book.nlri", lessons).status == 0
    assert list(map(list, all_reports(tmp_path / "book.nlri"))) == list(map(list, reports))


def test_every_format_and_language(reports, tmp_path):
    for report in reports:
        for lang, ending in (("ja", "txt"), ("en", "html"), ("ja", "jsonl"), ("ja", "tsv")):
            report.write(tmp_path / f"out.{ending}", lang=lang)
        records = map(json.loads, (tmp_path / "out.jsonl").read_text("utf-8").splitlines())
        assert list(records) == json.loads(json.dumps(list(report)))
        lines = (tmp_path / "out.tsv").read_text("utf-8").splitlines()
        assert [line.count("\t") + 1 for line in lines] == [len(report.fields)] * (
            len(list(report)) + 1
        )
        assert html.parse(tmp_path / "out.html").xpath("//section//svg//rect")


def test_names_stay_text_in_a_chart(tmp_path):
    name = '<img src=x>"'
    books = [nlri.Text("犬 猫。", name), BOOKS[0]]
    for report in (nlri.profile(books, per="document"), nlri.collocates(books, query="犬")):
        report.write(tmp_path / "page.html")
        page = html.parse(tmp_path / "page.html")
        assert name in page.xpath("//span[@class='chart-label']//text()")
        assert not page.xpath("//img")


@pytest.mark.parametrize("format", ["text", "html", "csv"])
@pytest.mark.parametrize(
    "command",
    [
        ["wordlist", "--per", "document"],
        ["wordlist", "--by", "kanji"],
        ["wordlist", "--by", "pos"],
        ["profile", "--per", "document"],
        ["collocates", "--query", "象"],
        ["collocates", "--query", "象 *", "--fillers"],
    ],
)
def test_nothing_to_count_is_no_failure(cli, command, format):
    assert cli(*command, "--format", format, stdin="。。。").status == 0
    done = cli(*command, "--format", format, "--where", "document=other", stdin="犬。")
    assert done.status == 0
    assert "--where document=other matches no text" in done.err


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["wordlist", "--per", "grade"], 2, "--per: no text has a field 'grade'; these texts have"),
        (["profile", "--per", "page"], 2, "no text has a field 'page'"),
        (["wordlist", "--where", "grade=1"], 2, "--where: no text has a field 'grade'"),
        (["wordlist", "--where", "grade"], 2, "FIELD=VALUE"),
        (["wordlist", "--new", "grade=1"], 2, "--new: no text has"),
        (["wordlist", "--new", "document=9"], 0, "--new document=9 matches no text"),
        (["wordlist", "--pos", "nouns"], 2, "choose from noun"),
        (["wordlist", "--limit", "-1"], 2, "limit must be 0 or more"),
        (["wordlist", "--stop", "missing.txt"], 1, "missing.txt: no such file"),
        (["collocates", "--query", "犬", "--fillers"], 2, "needs a gap"),
        (["collocates", "--query", "犬 *", "--fillers", "--left", "1"], 2, "takes no window"),
        (["collocates", "--query", "犬", "--window", "0"], 2, "window is empty"),
        (["collocates", "--query", "[pos="], 2, "[pos=▶"),
    ],
)
def test_a_mistake_is_named(cli, arguments, status, message):
    done = cli(*arguments, stdin="犬が走る。")
    assert done.status == status
    assert message in done.err
