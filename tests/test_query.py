"""Queries, held to a naive scan of passages that are built by hand."""

import dataclasses
import re

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import nlri
from nlri._analysis.passage import Passage
from nlri._corpus.query import parse_query, text_query
from nlri._model.fields import Form
from nlri._sources.document import Outline


def form(surface, reading, pos, lemma=None, lemma_reading=None, **more):
    lemma, lemma_reading = lemma or surface, lemma_reading or reading
    return Form(surface, reading, reading, lemma, lemma, lemma_reading, lemma_reading, pos, **more)


FORMS = [
    form("本", "ほん", "noun", origin="sino", thesaurus=("1.3160", "1.4590")),
    form("紙", "かみ", "noun", origin="native"),
    form("を", "を", "particle"),
    form("読ん", "よん", "verb", "読む", "よむ", conjugation="renyo", thesaurus=("2.3150",)),
    form("だ", "だ", "auxiliary", "た", "た"),
    form("、", "、", "sign"),
    *(form(each, each, "particle") for each in "にてと"),
    form("つい", "つい", "verb", "つく", "つく"),
    form("着い", "つい", "verb", "着く", "つく"),
    form("来", "き", "verb", "来る", "くる"),
    form("鯛", "たい", "noun"),
    form("たい", "たい", "auxiliary"),
    form("ＮＨＫ", "NHK", "suffix"),
    form("?", "?", "sign"),
    form("あ" * 60, "あ" * 60, "interjection"),
]
IDS = {each.surface: index for index, each in enumerate(FORMS)}


def passage(*sentences):
    """One sentence a line, from sentences whose words are parted by spaces."""
    words = [(number, word) for number, each in enumerate(sentences) for word in each.split()]
    lengths = np.array([len(word) for _, word in words], np.int32)
    numbers = np.array([number for number, _ in words], np.int32)
    ends = np.cumsum(lengths, dtype=np.int32) + numbers
    text = "\n".join(each.replace(" ", "") for each in sentences)
    ids = np.array([IDS[word] for _, word in words], np.int32)
    return Passage(Outline("x"), 0, text, "", "", 1, 1, ends - lengths, ends, numbers, ids, FORMS)


def found(query, *sentences):
    whole = passage(*sentences)
    _, _, starts, ends = parse_query(query).hits(whole)
    return [whole.text[start:end] for start, end in zip(starts, ends, strict=True)]


def keywords(text, /, **options):
    lines = nlri.concordance(nlri.Text(text), sort="position", **options)
    return [line["keyword"] if isinstance(line, dict) else line.keyword for line in lines]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("読む", ["読ん"]),
        ("読ん", ["読ん"]),
        ("よむ", ["読ん"]),
        ("ヨム", ["読ん"]),
        ("ﾎﾝ", ["本"]),
        ("nhk", ["ＮＨＫ"]),
        ("たい", ["鯛", "たい"]),
        ("タイ", ["鯛"]),
        ("読*", ["読ん"]),
        ("＊む", ["読ん"]),
        ("n?k", ["ＮＨＫ"]),
        ("ヨ?", ["読ん"]),
        ("\\?", ["?"]),
        ("本|紙 を", ["本を", "紙を"]),
        ("本を読む", ["本を読ん"]),
        ("本 を　読む", ["本を読ん"]),
        ("本を 読んだ", ["本を読んだ"]),
        ("読む た", ["読んだ"]),
        ("読むだ", []),
        ("本 * 読む", ["本を読ん"]),
        ("について", ["について"]),
        ("とき", []),
        ("だ 紙", []),
    ],
)
def test_plain_queries(query, expected):
    text = "本 を 読ん だ", "紙 を と 来 に つい て に 着い て", "鯛 たい ＮＨＫ ?"
    assert found(query, *text) == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (
            r'[pos="noun"] [surface="を"] []{0,2} [lemma="読む|書く" & thesaurus="2\.31.*"]',
            ["本を読ん"],
        ),
        (r'[thesaurus="1\.45.*"]', ["本", "本"]),
        ('[pos="noun" & thesaurus=""]', ["紙"]),
        ('[pos="noun" & origin!="sino"]', ["紙"]),
        ('[pos="verb" | pos="noun" & origin="native"]', ["読ん", "紙"]),
        ('[!(pos="noun|particle" | conjugation="")]', ["読ん"]),
        ('[pos="noun"]+', ["本", "紙本"]),
        ('[pos="verb"] [pos="auxiliary"]*', ["読んだたい"]),
        ('"を" []* [pos="auxiliary"]', ["を読んだ"]),
        ('"を" []{0,2}', ["を読んだ"]),
        ('("を" | "だ") [ word = \'たい\' ]', ["だたい"]),
        ('[reading="nhk"%c]', ["ＮＨＫ"]),
        (r'[surface="\p{Han}"]', ["本", "紙", "本"]),
        (r'[surface="\||本|\.|"]', ["本", "本"]),
        ('[headword_reading="よむ"]', ["読ん"]),
        ('"たい" []', []),
    ],
)
def test_cql(query, expected):
    assert found(query, "本 を 読ん だ たい", "紙 本 と ＮＨＫ") == expected


def test_a_word_is_found_in_its_other_spellings():
    text = "子供が遊ぶ。子どもが遊んだ。こどもが分かった。わかる。"
    assert keywords(text, query="子ども") == ["子供", "子ども", "こども"]
    assert keywords(text, query="子どもが遊ぶ") == ["子供が遊ぶ", "子どもが遊ん"]
    assert keywords(text, query="分かる") == ["分かっ", "わかる"]


# A pattern for the naive scan is (its CQL, a function). Given a sentence and the ways to reach
# this point, as (position, position of the last word that fell in an inner gap), it gives the next.
CONDITIONS = {
    "": lambda word: True,
    'pos="noun"': lambda word: word.pos == "noun",
    'pos!="noun|verb"': lambda word: word.pos not in ("noun", "verb"),
    'lemma="読.*" | surface="を"': lambda word: word.lemma == "読む" or word.surface == "を",
    'pos="noun" & !reading="ほん"': lambda word: word.surface == "紙",
}


def term(condition):
    def step(words, ways):
        test = CONDITIONS[condition]
        return {(at + 1, gap) for at, gap in ways if at < len(words) and test(words[at])}

    return f"[{condition}]", step


def series(parts):
    def step(words, ways):
        for _, part in parts:
            ways = part(words, ways)
        return ways

    return f"({' '.join(text for text, _ in parts)})", step


def choice(parts):
    text = f"({'|'.join(text for text, _ in parts)})"
    return text, lambda words, ways: set().union(*(part(words, ways) for _, part in parts))


def repeat(part, least, more):
    def step(words, ways):
        reached = set()
        for count in range(least + (len(words) if more is None else more) + 1):
            reached |= ways if count >= least else set()
            ways = part[1](words, ways)
        return reached

    return f"({part[0]}{{{least},{'' if more is None else least + more}}})", step


def gap(least, more):
    text, step = repeat(term(""), least, more)
    return text, lambda words, ways: {
        (end, end - 1 if end > at else -1) for at, _ in ways for end, _ in step(words, {(at, -1)})
    }


def naive_scan(pattern, sentences):
    hits, offset = [], 0
    for sentence in sentences:
        words = [FORMS[IDS[word]] for word in sentence]
        for start in range(len(words)):
            ways = {way for way in pattern[1](words, {(start, -1)}) if way[0] > start}
            if ways:
                nearest = min(end for end, _ in ways)
                end = offset + max(end for end, gap in ways if gap < nearest - 1)
                if not hits or end > hits[-1][1]:
                    hits.append((offset + start, end))
        offset += len(words)
    return hits


counts = st.integers(0, 2), st.none() | st.integers(1, 2)
tests = st.sampled_from([each for each in CONDITIONS if each]).map(term)
patterns = st.recursive(
    tests | st.builds(lambda each: series([each, term("")]), tests),
    lambda inner: (
        st.lists(inner, min_size=2, max_size=3).map(series)
        | st.lists(inner, min_size=2, max_size=3).map(choice)
        | st.builds(repeat, inner, *counts)
    ),
    max_leaves=4,
)
gapped = st.tuples(tests, st.builds(gap, *counts), tests, patterns).map(series)
texts = st.lists(st.lists(st.sampled_from(list(IDS)[:6]), max_size=9), min_size=3, max_size=6)


@given(st.lists(patterns | gapped, min_size=4, max_size=4), texts)
def test_cql_agrees_with_a_naive_scan(several, sentences):
    for pattern in several:
        first, stop = parse_query(pattern[0]).find(passage(*map(" ".join, sentences)))
        assert list(zip(first, stop, strict=True)) == naive_scan(pattern, sentences), pattern[0]


@given(st.lists(st.sampled_from(list(IDS)[:6]), min_size=1, max_size=3), st.booleans(), texts)
def test_a_phrase_agrees_with_a_naive_scan(words, spaced, sentences):
    expected = [
        "".join(words)
        for sentence in sentences
        for start in range(len(sentence))
        if sentence[start : start + len(words)] == words
    ]
    assert found((" " * spaced).join(words), *map(" ".join, sentences)) == expected


@given(st.sampled_from(["本を", "ん.", "^.", "[本紙]+", "(?<=読)ん", "を$", "x*"]), texts)
def test_a_text_query_agrees_with_re(pattern, sentences):
    whole = passage(*map(" ".join, sentences))
    spans = [each.span() for each in re.finditer(pattern, whole.text, re.MULTILINE) if each[0]]
    first, stop, starts, ends = text_query(pattern).hits(whole)
    assert list(zip(starts, ends, strict=True)) == spans
    for (start, end), *words in zip(spans, first, stop, strict=True):
        touched = np.flatnonzero((whole.starts < end) & (whole.ends > start))
        assert words == [touched[0], touched[-1] + 1]


def test_a_text_query_sees_across_the_end_of_a_passage():
    def piece(offset, before, after):
        alone = passage("本 を")
        places = {"starts": alone.starts + offset, "ends": alone.ends + offset}
        return dataclasses.replace(alone, offset=offset, before=before, after=after, **places)

    pieces = piece(0, "", "本を"), piece(2, "本を", "")
    for pattern, starts in {"を本": [1], "^本": [0], "を$": [3], "本": [0, 2]}.items():
        assert [at for each in pieces for at in text_query(pattern).hits(each).starts] == starts


def test_a_wrapped_line_hides_nothing():
    settings = nlri.Settings(lines="join")
    text = "私は町の図書\n館で本を読んだ。"
    for options in ({"text": "図書館で"}, {"query": '[surface="図書館"] "で"'}):
        [keyword] = keywords(text, settings=settings, **options)
        assert "".join(keyword.split()) == "図書館で"


def test_the_fillers_of_a_gap():
    whole = passage("本 紙 を と 読ん", "本 読ん")
    _, starts, stops = parse_query('[pos="noun"]+ []{0,3} [pos="verb"]').fillers(whole)
    assert list(zip(starts, stops, strict=True)) == [(2, 4), (6, 6)]


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ('[pos="noun"▶', r"expected &, \| or ]"),
        ("[pos=▶noun]", "a value in quotes"),
        ('[pos=▶"noun]', "never closed"),
        ("[pos=▶“noun”]", "straight quotes"),
        ('▶［pos="noun"］', "half width"),
        ('▶pos="noun"', r"expected \["),
        ('[▶part="noun"]', "unknown attribute 'part'"),
        ('[pos="▶noun|vreb"]', "no word has the pos 'vreb'"),
        ('[pos!="▶名.*"]', "choose from noun"),
        ('[origin="▶chinese"]', "choose from native"),
        ('[lemma="(a▶"]', "missing \\)"),
        ('[lemma="▶(a{999}){999}"]', "counts"),
        ('[lemma="|▶(?R)"]', "call itself"),
        ("[]▶{3,1}", "upper count"),
        ("[]▶{x}", r"\{n,m\}"),
        ("[]*▶*", "the end of the query"),
        ("[] ▶本", "the end of the query"),
        ("([]{20})▶{20}", "at most 200 words"),
        ("本|▶", "a word on each side"),
    ],
)
def test_a_malformed_query_points_at_the_place(marked, cause):
    with pytest.raises(nlri.OptionError, match=cause) as caught:
        parse_query(marked.replace("▶", ""))
    first, second = str(caught.value).split("\n")
    assert f"character {marked.index('▶') + 1}:" in first
    assert second.strip() == marked


@pytest.mark.parametrize(
    ("query", "limit"),
    [
        ("(" * 40 + "[]" + ")" * 40, "30 deep"),
        ("[" + "!" * 4000 + 'pos="noun"]', "30 deep"),
        ("[]" * 201, "200 words"),
        ("* " * 201, "200 words"),
        ("本" * 201, "200 visible characters"),
        ("本|" * 3000, "5,000 characters"),
        ('[lemma="' + "(" * 2000 + ")" * 2000 + '"]', "brackets"),
        (" ", "empty"),
    ],
)
def test_limits_are_stated(query, limit):
    with pytest.raises(nlri.OptionError, match=limit):
        parse_query(query)


def test_no_repetition_blows_up(monkeypatch):
    assert found("((([]*)*)+ []*)* [pos='verb']", "本 " * 150) == []
    assert found("*あ" * 30 + "*い", "あ" * 60) == []
    with pytest.warns(nlri.NlriWarning, match="over 200 words"):
        assert found("[]+ [pos='verb']", "本 " * 20_000) == []
    monkeypatch.setattr("nlri._corpus.query.text.PATIENCE", 0.05)
    with pytest.raises(nlri.OptionError, match="takes too long"):
        text_query("(あ|ああ|.)+[^あ]").find(passage("あ" * 60))


TOKENS = [*"[](){}|&!=\"'*+?\\,%^.-:#<P 01本をｶﾞ゛\n\0\ud800", "pos", "lemma=", '"noun"', "(?", "%c"]


@given(st.lists(st.lists(st.sampled_from(TOKENS), max_size=9).map("".join), max_size=2))
@example(["(?i-i)", "(?au)", "(?R)", "(?V0)(?V1)", "\\N{", "a{e<=²}"])
def test_any_query_is_answered_or_refused(fragments):
    whole = passage("本 を 読ん だ")
    for each in fragments:
        attempts = [(parse_query, query) for query in (each, f"[{each}", f'[lemma="{each}"]')]
        for parse, query in [*attempts, (text_query, each)]:
            try:
                first, stop = parse(query).find(whole)
            except nlri.OptionError as error:
                assert str(error).count("\n") <= 1
            else:
                assert ((first >= 0) & (first < stop) & (stop <= len(whole))).all()


READERS = nlri.Text("本を読む。新聞を読んだ。水を飲む。水をコップに入れる。名詞の話。")


def readers(query, **options):
    lines = nlri.concordance(READERS, query=query, sort="position", **options)
    return [line.keyword for line in lines]


@pytest.mark.parametrize("query", ["*を読む", "＊を読む", "〜を読む", "～ を 読む"])
def test_an_open_end_beside_a_particle_is_a_word(query):
    assert readers(query) == ["本を読む", "新聞を読ん"]


def test_a_part_of_speech_by_name_is_taken_and_said():
    with pytest.warns(nlri.NlriWarning, match="taken as a part of speech"):
        assert readers("名詞 を 読む") == ["本を読む", "新聞を読ん"]
    assert (readers("名詞"), readers(r"\名詞 の")) == (["名詞"], ["名詞の"])


def test_a_filter_speaks_of_the_gap():
    assert readers("水 を *", pos="verb") == readers("水を〜", pos="verb") == ["水を飲む"]


def test_cwbs_ways_work_or_are_explained():
    assert readers('"本" "を"') == readers('1:[word="本"] 2:[]') == ["本を"]
    for query in ('"本" <s> []', '[] </s> "本"', '<s> "本" | "水"', '"本" | "水" </s>'):
        with pytest.raises(nlri.OptionError, match="<s> can only begin"):
            readers(query)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ('<s> [word="私"]', ["私"]),
        ('<s> ("私" | "本") [] within s', ["私は", "本と"]),
        ('[] "。" </s>', ["読む。", "私。"]),
        ('"私" </s>', []),
        ('"と" []* [pos="noun|pronoun"] []? </s>', ["と水と私。"]),
        ("<s> [] </s>", ["山"]),
        ("<s> []+ </s>", ["私は私の本を読む。", "本と水と私。", "山"]),
    ],
)
def test_a_hit_can_be_tied_to_its_sentences_edges(query, found):
    text = nlri.Text("私は私の本を読む。本と水と私。\n山")
    assert [each.keyword for each in nlri.concordance(text, query=query, sort="position")] == found


def test_a_range_can_leave_values_out():
    texts = [nlri.Text(word, name) for name, word in zip("abc", "山川海", strict=True)]
    for where, left in [("document!=a", "川海"), (["document!=a", "document!==c"], "川")]:
        assert "".join(each.surface for each in nlri.analyze(texts, where=where)) == left


def test_too_many_alternatives_are_refused_before_any_is_analysed(monkeypatch):
    monkeypatch.setattr("nlri._corpus.query.plain.phrase", None)
    with pytest.raises(nlri.OptionError, match="at most 200 words"):
        readers("|".join(chr(0x4E00 + n) for n in range(1500)))
