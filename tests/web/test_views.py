"""The workbench's views say what the library says."""

import csv
import io
import re
import warnings
from typing import get_args
from urllib.parse import urlencode

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import nlri
from nlri._api.wordlist import By
from nlri._web import reader

VIEWS = (
    *("/", "/concordance", "/concordance?query=水", "/wordlist", "/profile", "/review"),
    *("/collocates", "/collocates?query=水", "/corrections", "/index", "/furigana", "/mark"),
    *("/keywords", "/sheets", "/check", "/settings", "/start"),
)
OPTIONS = "query text near sort by per new pos where at length around page skip left known row"
MARKUP = '<b onclick="x">\'&amp;</b>'
reusing = settings(suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def lessons(site, samples):
    site.corpus.add(samples / "lessons")
    return site


def cells(page, name):
    return [cell.text_content() for cell in page.xpath(f"//td[@class='{name}']")]


def lines_at(site, address):
    response = site.client.get(f"{address}&format=jsonl")
    assert response.status_code == 200, response.text
    return len(response.get_data().splitlines())


def counted_links(page, heading="Count"):
    """The address and the count of each row."""
    column = [each.text for each in page.xpath("//th")].index(heading)
    cells = (row[column] for row in page.xpath("//tbody/tr"))
    return [(cell[0].get("href"), int(cell[0].text)) for cell in cells if len(cell)]


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_every_view_shows_in_each_language_with_or_without_texts(site, samples, lang):
    site.page("/", lang=lang)
    for view in VIEWS[1:-3]:
        assert site.page(view).xpath("//p[@class='note']/a/@href") == ["/"]
    site.corpus.add(samples / "lessons/lesson3.txt")
    for view in VIEWS:
        page = site.page(view)
        assert page.get("lang") == lang
        current = page.xpath("//header//a[@aria-current]")[0].text
        assert current == page.findtext(".//h1") or view == "/start"
        # The policy would block these.
        assert not page.xpath("//style | //*[@style] | //script[not(@src)]")


def test_the_language_follows_the_browser_unless_one_is_chosen(site):
    site.client.application.extensions["nlri"].lang = None
    for wish, lang in [("en-GB,en;q=0.9", "en"), ("ja,en;q=0.5", "ja"), ("ko", "ja")]:
        assert (
            f'<html lang="{lang}">' in site.client.get("/", headers={"Accept-Language": wish}).text
        )


def test_the_pages_of_a_concordance_add_up_to_the_librarys(lessons):
    asked = {"query": '[pos="noun"]', "sort": "left"}
    lines = list(nlri.concordance(lessons.corpus, **asked))
    pages = [
        lessons.page("/concordance", **asked, page=n + 1) for n in range(-(-len(lines) // 100))
    ]
    assert len(pages) > 2
    assert [cell for page in pages for cell in cells(page, "left")] == [each.left for each in lines]
    beyond = lessons.page("/concordance", **asked, page=99)
    assert cells(beyond, "left") == cells(pages[-1], "left")


def test_the_pages_of_a_word_list_add_up_to_the_librarys(lessons):
    rows = list(nlri.wordlist(lessons.corpus, sort="frequency"))
    pages = [lessons.page("/wordlist", page=n + 1) for n in range(-(-len(rows) // 100))]
    assert len(pages) > 2
    assert [each.text for page in pages for each in page.xpath("//td[1]/a")] == [
        row["headword"] for row in rows
    ]


def test_a_word_list_asked_for_again_warns_again_and_follows_the_corpus(site):
    site.corpus.add(nlri.Text("山と山。"))
    for _ in range(2):
        assert "matches no text" in site.page("/wordlist", where="document=b").text_content()
    assert [count for _, count in counted_links(site.page("/wordlist"))] == [2, 1]
    site.correct(document="text", start=0, surface="山", headword="峰")
    assert [count for _, count in counted_links(site.page("/wordlist"))] == [1, 1, 1]


def test_a_line_leads_to_its_words_in_the_text_with_their_furigana(lessons):
    [address] = lessons.page("/concordance", text="水蒸気になって").xpath("//td/a/@href")
    for ending in ("", "&around=1"):
        marked = lessons.page(address + ending).xpath("//article/span[contains(@class, 'marked')]")
        assert "".join(each.text_content() for each in marked) == "水蒸気(すいじょうき)になって"


@pytest.mark.parametrize("by", get_args(By))
def test_a_row_of_a_word_list_leads_to_as_many_lines_as_it_counts(site, by):
    text = "今日は晴れ。今日の社会。C++と(株)とa.bとa|b、子どもと子供が行った。行く人、人々。"
    text += "谷川さんと谷川の水。"
    site.corpus.add([nlri.Text(text, "a"), nlri.Text("子供が行く。", "b")])
    site.correct(document="a", start=0, surface="今日", reading="きょう")
    site.correct(document="a", start=6, surface="今日", reading="こんにち")
    site.correct(
        document="a", start=text.index("a|b"), surface="a|b", pos="noun", headword='a|"b\\'
    )
    rows = counted_links(site.page("/wordlist", by=by, where="document=a"))
    assert len(rows) > 1
    assert [lines_at(site, address) for address, _ in rows] == [count for _, count in rows]


@pytest.mark.parametrize("heading", ["Count", "Before", "After", "In all"])
def test_each_count_of_a_collocate_leads_to_just_those_words(site, heading):
    site.corpus.add(nlri.Text("本を読む。本を買う。読む。本だ。読む本を読む。本と本と本。"))
    page = site.page("/collocates", query="本", left=1, right=2)
    rows = counted_links(page, heading)
    assert rows and [lines_at(site, address) for address, _ in rows] == [count for _, count in rows]
    lines = site.page(page.xpath("//td[1]/a[.='読む']/@href")[0])
    assert cells(lines, "keyword") == ["読む"] * 3
    assert lines.xpath("//input[@type='search']/@value") == ["本"]


def test_a_filler_leads_to_the_lines_in_whose_gap_it_stands(site):
    site.corpus.add(nlri.Text("とと言う。山と言う。川と言う。山と言った。"))
    fillers = counted_links(site.page("/collocates", query="* と 言う", fillers=1))
    assert [(lines_at(site, address), count) for address, count in fillers] == [
        (2, 2),
        (1, 1),
        (1, 1),
    ]


def test_the_released_near_keeps_its_meaning(site):
    site.corpus.add(nlri.Text("本を読む。本を買う。"))
    assert cells(site.page("/concordance", query="本", near="買う"), "right") == ["を買う。"]


def test_counts_by_document_lead_to_that_document_alone(site):
    site.corpus.add([nlri.Text("山と山。", "第1課.txt"), nlri.Text("山へ。", "中級/第1課.txt")])
    page = site.page("/wordlist", per="document", pos="noun")
    assert [lines_at(site, each) for each in page.xpath("//td[@class='number']/a/@href")[-2:]] == [
        2,
        1,
    ]
    first = page.xpath("//select[@name='where']//option[.='第1課.txt']/@value")[0]
    assert [count for _, count in counted_links(site.page("/wordlist", where=first))] == [2, 1]


def test_a_texts_download_has_that_document_alone(site):
    site.corpus.add([nlri.Text("山。", "第1課.txt"), nlri.Text("川へ。", "中級/第1課.txt")])
    assert lines_at(site, "/text?document=第1課.txt") == 2


def test_a_word_of_the_index_leads_to_its_lines(lessons):
    links = lessons.page("/index").xpath("//span[@class='word']/a")
    rows = list(nlri.index(lessons.corpus, fields="word,count"))
    assert [each.text for each in links] == [row["word"] for row in rows]
    for each, row in list(zip(links, rows, strict=True))[::25]:
        assert lines_at(lessons, each.get("href")) == row["count"]


def test_keywords_are_those_of_a_range_against_the_rest(site):
    site.corpus.add([nlri.Text("山と山と川。", "a"), nlri.Text("山や川や海。", "b")])
    page = site.page("/keywords", where="document==a", pos="noun")
    assert page.xpath("//dl[@class='figures']//dd/text()") == ["5", "5"]
    [(address, count)] = counted_links(page, page.xpath("//th/text()")[5])
    assert lines_at(site, address) == count == 1


def test_the_profile_does_not_join_two_novels_chapters(site, tmp_path):
    for name in "ab":
        (book := tmp_path / f"{name}.md").write_text("# 第1章\n山。\n# 第2章\n川。\n", "utf-8")
        site.corpus.add(book)
        groups = site.page("/profile").xpath("//td[1]/a/text()")
        assert groups == {"a": ["第1章", "第2章"], "b": ["a.md", "b.md"]}[name]


def test_a_script_gets_the_profile_by_document_and_a_person_what_the_page_shows(site, tmp_path):
    (book := tmp_path / "a.md").write_text("# 第1課\n山。\n# 第2課\n川。\n", "utf-8")
    site.corpus.add(book)
    assert len(site.client.get("/profile?format=jsonl").data.splitlines()) == 1
    [offered] = site.page("/profile").xpath("//a[.='JSON Lines']/@href")
    assert len(site.client.get(offered).data.splitlines()) == 2


def test_a_row_leads_back_to_its_page_of_the_list_and_offers_only_other_words(lessons):
    asked = {"sort": "reading", "pos": "adjective", "page": 1}
    for address in lessons.page("/wordlist", **asked).xpath("//td[@class='mend']/a/@href")[:8]:
        row = lessons.page(address)
        assert row.xpath("//*[@id='tools']/a/@href") == [f"/wordlist?{urlencode(asked)}"]
        offered = [each.text_content() for each in row.xpath("//button[@data-fill]")]
        word, reading = row.xpath("//*[@name='headword' or @name='headword_reading']/@value")
        assert len(set(offered)) == len(offered)
        assert not any(each.endswith(f"{word} {reading} adjective") for each in offered)


def test_the_handout_is_shown_as_word_has_it(site, tmp_path):
    (book := tmp_path / "a.md").write_text("# 第1課\n山へ\n行く。\n", "utf-8")
    site.corpus.add(book)
    [heading, paragraph] = site.page("/furigana", grade=7).xpath("//article/*")
    assert (heading.tag, paragraph.text_content()) == ("h2", "山へ行く。")


def test_a_lesson_as_both_range_and_novelty_has_only_its_new_words(lessons):
    third = lessons.page("/wordlist").xpath("//select[@name='where']//option/@value")[3]
    both = lessons.page("/wordlist", where=third, new=third).xpath("//td[1]/a/text()")
    assert set(both) == set(lessons.page("/wordlist", new=third).xpath("//td[1]/a/text()"))


def test_a_search_is_built_from_boxes(site):
    site.corpus.add(nlri.Text("水を飲んだ。水をコップに入れる。水が出る。"))
    boxes = {"word1": "水", "word2": "を", "pos3": "verb"}
    assert cells(site.page("/concordance", **boxes), "keyword") == ["水を飲ん"]
    assert len(cells(site.page("/concordance", **boxes, gap3="3"), "keyword")) == 2
    assert cells(site.page("/concordance", text="*を飲む"), "keyword") == ["水を飲ん"]


@pytest.mark.parametrize("view", ["/concordance?query=水", "/wordlist", "/collocates?query=水"])
def test_a_download_for_excel_is_what_the_page_shows(lessons, view):
    page = lessons.page(f"{view}{'&' if '?' in view else '?'}lang=ja")
    address = page.xpath("//div[@id='tools']//a[.='CSV']/@href")[0]
    headings, first, *_ = csv.reader(
        io.StringIO(lessons.client.get(address).data.decode("utf-8-sig"))
    )
    if "concordance" in view:
        assert (
            headings[:6] == ["見出し語", "読み", "品詞", "前文脈", "キー", "後文脈"]
            and first[2] == "名詞"
        )
    else:
        assert headings == page.xpath("//th/text()")
        assert first[0] == page.xpath("//td/a/text()")[0]


def test_a_book_has_contents_and_headings(site, tmp_path):
    (book := tmp_path / "本.md").write_text("# 一\n\n山だ。\n\n# 二\n\n川だ。\n", "utf-8")
    site.corpus.add(book)
    page = site.page("/text", document=book.as_posix())
    assert page.xpath("//details[contains(@class, 'contents')]//a/text()") == ["一", "二"]
    assert page.xpath("//span[contains(@class, 'heading')]/ruby/text()") == ["一", "二"]


def test_the_page_to_print_has_whole_contexts(lessons):
    printed = lessons.page("/concordance", query="水", format="html")
    assert printed.xpath("//table[contains(@class, 'wrapped')]")
    assert cells(printed, "left") == [
        each.left for each in nlri.concordance(lessons.corpus, query="水")
    ]


def test_known_words_are_kept_whole_and_lead_to_the_others(site):
    site.corpus.add(nlri.Text("山と川と海。"))
    words = "山\n川\n" + "空\n" * 15_000
    assert site.client.put("/word-lists/known", data={"text": words}).status_code == 200
    page = site.page("/profile")
    assert page.findtext(".//textarea") == words
    left = site.page(
        page.xpath("//a[.='See the words that are not covered']/@href")[0] + "&pos=noun"
    )
    assert left.xpath("//td[1]/a/text()") == ["海"]


def test_the_review_leads_to_all_the_like_cases(site):
    site.corpus.add(nlri.Text("齾龘靐を見る。" * 10))
    page = site.page("/review", pos="noun")
    assert cells(page, "keyword") == ["齾龘靐"] * 8
    assert lines_at(site, address := page.xpath("string(//h2/a/@href)")) == 10
    assert site.page(address).xpath("//input[@type='search']/@value") == [""]


def test_a_group_of_the_profile_leads_to_its_new_words(lessons):
    links = lessons.page("/profile", known="水、川").xpath("//td[1]/a/@href")
    new = [row["new_types"] for row in nlri.profile(lessons.corpus, per="lesson")]
    assert [lines_at(lessons, address) for address in links] == new


@pytest.mark.parametrize(
    ("view", "options"),
    [
        ("concordance", {"query": "の", "sort": "right", "width": 5}),
        ("wordlist", {"sort": "reading", "per": "document", "pos": "noun"}),
        ("profile", {"per": "section"}),
        ("collocates", {"query": "水", "left": 1, "sort": "mi"}),
        ("review", {}),
    ],
)
def test_a_download_is_the_whole_report(lessons, view, options):
    wanted = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        getattr(nlri, view)(lessons.corpus, **options).write(wanted, format="csv")
    got = lessons.client.get(f"/{view}", query_string=options | {"format": "csv", "page": 2})
    assert got.data == wanted.getvalue()
    assert f"%E6%95%99%E7%A7%91%E6%9B%B8%201-{view}.csv" in got.headers["Content-Disposition"]


def test_every_offered_download_works_and_leaves_the_corpus_closed(site):
    site.corpus.add(nlri.Text("水を飲む。"))
    site.correct(document="text", start=0, surface="水")
    for view in (*VIEWS, "/text?document=text"):
        for address in site.page(view).xpath("//div[@id='tools']/details//a/@href"):
            with site.client.get(address) as response:
                assert response.headers["Content-Disposition"].startswith("attachment"), address
    rows = csv.DictReader(io.StringIO(site.client.get("/text?document=text&format=csv").text))
    assert [row["surface"] for row in rows] == ["水", "を", "飲む", "。"]
    assert list(site.corpus.path.parent.iterdir()) == [site.corpus.path]


@settings(reusing, max_examples=15)
@given(st.lists(st.sampled_from(["山へ行く。", "\n", "川と", " ", "𠮷", "ああ" * 30]), max_size=40))
def test_the_pages_of_a_text_hold_every_word_once(site, monkeypatch, parts):
    monkeypatch.setattr(reader.Reader, "page_size", 50)
    monkeypatch.setattr(reader, "_REACH", 12)
    site.corpus.add(nlri.Text("本" + "".join(parts)))
    last = int(site.page("/text", document="text").xpath("string(//input/@max)") or 1)
    pages = [site.page("/text", document="text", page=n + 1) for n in range(last)]
    starts = [int(at) for page in pages for at in page.xpath("//@data-at")]
    assert starts == [word.start for word in nlri.analyze(site.corpus)]
    for start in starts[::7]:
        page = site.page("/text", document="text", at=start)
        assert page.xpath("//span[contains(@class, 'marked')]/@data-at") == [str(start)]


def test_a_users_text_stays_text(site):
    name = MARKUP.replace("/", "")
    site.corpus.add(nlri.Text(f"水{MARKUP}を飲む。", name), meta={MARKUP: MARKUP})
    site.correct(document=name, start=0, surface="水", headword=MARKUP)
    pages = [site.page(view) for view in VIEWS]
    pages += [site.page(view, document=name, at=0) for view in ("/text", "/word")]
    pages += [site.page("/concordance", query=MARKUP), site.page("/wordlist", 400, by=MARKUP)]
    assert not any(page.xpath("//*[@onclick]") for page in pages)
    assert name in pages[0].xpath("//td/a/text()")


@pytest.mark.parametrize(
    ("address", "status", "said"),
    [
        ("/concordance?query=[pos", 400, "bad query.*expected = or !="),
        ("/concordance?query=水&page=two", 400, "Page. must be a whole number"),
        ("/concordance?text=水&near=を", 400, "near needs a query"),
        ("/collocates?query=水&fillers=1", 400, "needs a gap"),
        ("/wordlist?format=pdf", 400, "unknown .Format."),
        ("/wordlist?lang=fr", 400, "unknown .Language."),
        ("/wordlist?where=document=gone", 200, "matches no text"),
        ("/text?document=gone", 404, "no such page, document"),
        ("/word?document=text&at=99", 404, "no such page, document"),
        ("/text", 400, "check the address"),
        ("/static/base.html", 404, "no such page"),
    ],
)
def test_a_bad_address_is_explained(site, address, status, said):
    site.corpus.add(nlri.Text("水を飲む。"))
    assert re.search(said, site.page(address, status).text_content(), re.DOTALL)


@reusing
@given(
    st.sampled_from([*(view for view in VIEWS if "?" not in view), "/text", "/word"]),
    st.dictionaries(
        st.sampled_from(OPTIONS.split()),
        st.sampled_from(["", "0", "1", "999999999", "-1", "水", "*", "=", "document", "\0", "["]),
        max_size=4,
    ),
)
def test_no_address_ends_in_a_failure(site, view, options):
    if not site.corpus.documents():
        site.corpus.add(nlri.Text("水を飲む。\n\n"))
    asked = {"document": "text", **options}
    assert site.client.get(view, query_string=asked, follow_redirects=True).status_code < 500


def test_a_corpus_that_has_gone_is_said_to_have(site):
    site.corpus.path.unlink()
    assert "no such corpus" in site.client.get("/wordlist").text
