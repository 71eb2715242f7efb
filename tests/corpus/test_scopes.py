"""How far a correction reaches, and what follows from it."""

from collections import Counter

import pytest

import nlri
from nlri._corpus.corrections.values import named
from nlri._render.labels import Labels

pytestmark = pytest.mark.filterwarnings("error::nlri.NlriWarning", "ignore:Thesaurus numbers")

UNSEEN = "guessed after a correction"
# No table can read these kanji, so every release doubts them.
ODD = "彁暃"


def readings(desk, text):
    return [word.reading for word in desk.words() if text in word.surface]


def other(desk, surface, *candidates):
    """The reading that the engine has not chosen."""
    return next(each for each in candidates if each != desk.values(surface)[0])


def test_a_name_is_taught_once_and_holds_wherever_it_stands(desk):
    desk.write("菅野が来た。")
    name = other(desk, "菅野", "すがの", "かんの")
    desk.correct("菅野", reading=name, scope="word")
    desk.corpus.add(nlri.Text("菅野さんと菅野先生が、菅野家で菅野太郎に会う。菅野は笑った。"))
    endings = ["", "さん", "せんせい", "け", "たろう", ""]
    assert readings(desk, "菅野") == [name + ending for ending in endings]
    assert desk.values("菅野さん", "doubt") == [None]

    desk.correct("菅野さん", surface="菅野|さん", scope="word")
    assert desk.values("菅野") == [name] * 3
    assert desk.values("さん", "doubt") == [UNSEEN]
    desk.corpus.reanalyze(settings=nlri.Settings(unit="short"))
    assert desk.values("菅野") == [name] * 6
    desk.corpus.withdraw(1)
    assert name not in desk.values("菅野")[:1]


@pytest.mark.parametrize("word, reading", [("東", "あずま"), ("東さん", "あずまさん")])
def test_a_name_does_not_reach_its_namesakes(desk, word, reading):
    desk.write(f"{word}は言った。")
    desk.correct(word, reading=reading, scope="word")
    desk.corpus.add(nlri.Text("東さんは東へ進む。東京の東口で東先生を待つ。"))
    expected = ["あずまさん", "ひがし", "とうきょう", "ひがしぐち", "あずませんせい"]
    assert readings(desk, "東") == [reading, *expected]


def test_a_reading_that_a_name_has_too_is_a_common_words_if_that_is_commoner(desk):
    desk.write("金が光る。金を見る。")
    reading = other(desk, "金", "きん", "かね")
    desk.correct("金", reading=reading, scope="word")
    assert desk.values("金") == [reading] * 2
    assert not list(nlri.analyze(desk.corpus, pos="固有名詞"))


def test_a_name_in_kana_spares_particles_and_verbs(desk):
    desk.write("はなは笑った。それはな、秘密だ。はなさんが来た。")
    desk.correct("はな", tag="人名-名", scope="word")
    names = nlri.analyze(desk.corpus, pos="人名")
    assert [word.surface for word in names] == ["はな", "はなさん"]


def test_a_reading_from_earlier_ruby_outlasts_a_correction_beside_it(desk):
    desk.write("｜工場《こうば》で働く。町の工場を見る。")
    desk.correct("町", surface="町の")
    desk.corpus.reanalyze()
    assert desk.values("工場") == ["こうば"] * 2


def test_a_word_holds_in_compounds_and_in_all_its_forms(desk):
    desk.write("友人と歩く。友人たちは歩いた。友人関係を考える。")
    desk.correct("友人", headword="友だち", scope="word")
    desk.correct("歩く", headword="歩む", scope="word")
    headwords = [word.headword for word in desk.words() if word.surface[0] in "友歩"]
    assert [each[:3] for each in headwords] == ["友だち", "歩む", "友だち", "歩む", "友だち"]
    assert desk.values("友人関係", "doubt") == [UNSEEN]


def test_a_joined_name_holds_before_a_suffix(desk):
    desk.write("山の上が来た。山の上さんも来た。")
    desk.correct("山", surface="山の上", reading="やまのえ", scope="word")
    assert readings(desk, "山") == ["やまのえ", "やまのえさん"]


def test_a_correction_is_widened_later_and_names_what_it_skips(desk):
    desk.write("市場で買う。\n市場を見る。\n市場に行く。\n町の｜市場《いちにわ》だ。\n")
    reading = other(desk, "市場", "いちば", "しじょう")
    desk.correct("市場", 2, reading="あ")
    desk.correct("市場", reading=reading)
    with pytest.warns(nlri.NlriWarning, match="line 3: 市場 stays あ"):
        desk.correct("市場", ok="ok", scope="word")
    assert desk.values("市場") == [reading, reading, "あ", "いちにわ"]


def test_a_row_with_several_cases_reaches_just_those(desk):
    desk.write(f"{ODD}を見る。\n" * 10 + f"｜{ODD}《あ》を見る。")
    [row] = [row for row in desk.review() if row["count"] == "10"]
    assert row["scope"] == "like"
    desk.corpus.add(nlri.Text(f"{ODD}を見る。"))
    [made] = desk.corpus.correct(desk.save([row | {"reading": "ぬぽ"}]))
    assert (made["scope"], made["places"]) == ("like", 10)
    assert [each == "ぬぽ" for each in desk.values(ODD)] == [True] * 10 + [False] * 2

    assert desk.corpus.correct(desk.sheet) == []
    [made] = desk.corpus.correct(desk.save([row | {"reading": "ぬぽ", "pos": "adverb"}]))
    assert made["places"] == 10
    desk.write("序。\n" + desk.file.read_text("utf-8"))
    desk.corpus.reanalyze(settings=nlri.Settings(engine="1980"))
    assert desk.values(ODD).count("ぬぽ") == 10


def test_like_cases_are_those_that_a_filter_let_through(desk):
    desk.corpus.add([nlri.Text(f"{ODD}を見る。" * 2, name) for name in "ab"])
    [row] = desk.review(where="document=b", query=ODD)
    desk.corpus.correct(desk.save([row | {"reading": "ぬぽ"}]))
    assert [each == "ぬぽ" for each in desk.values(ODD)] == [False, False, True, True]


def test_like_cases_are_joined_only_where_their_neighbours_agree(desk):
    desk.write(f"{ODD}を見る。{ODD}が来る。{ODD}を見る。")
    [row] = desk.review(query=ODD)
    with pytest.warns(nlri.NlriWarning, match="1 like case stays"):
        desk.corpus.correct(desk.save([row | {"surface": f"{ODD}を"}]))
    assert len(desk.values(f"{ODD}を")) == 2


def test_the_words_of_a_new_cut_stay_in_doubt_until_they_are_seen(cli, desk):
    desk.write(f"{ODD}と{ODD}と{ODD}。水蒸気がのぼる。")
    sheet = desk.save([desk.row("水蒸気") | {"surface": "水|蒸気"}])
    done = cli("correct", desk.corpus.path, sheet, "--lang", "en")
    assert "じょうき" in done.out and "stay in doubt" in done.err
    assert desk.corpus.documents()[0]["corrected"] == 0
    water, steam, *_ = desk.review()
    assert (water["surface"], steam["surface"], steam["doubt"]) == ("水", "蒸気", UNSEEN)
    assert water["reading"] == "みず"
    desk.corpus.correct(desk.save([water | {"pos": "noun", "ok": "ok"}, steam | {"ok": "ok"}]))
    assert desk.values("水", "doubt") + desk.values("蒸気", "doubt") == [None, None]
    assert "checked or corrected 2 of" in cli("review", desk.corpus.path, "--lang", "en").out


def test_what_follows_from_a_change_is_sensible_or_left_as_written(desk):
    desk.write("おっ母が来た。そのなぞを解く。紙が破れた。")
    if not desk.values("おっ母"):
        desk.correct("母", surface="おっ母")
    desk.correct("おっ母", reading="おっかぁ")
    assert desk.values("おっ母", "headword")[0] in ("おっ母", "おっかあ", "御っ母")
    desk.correct("なぞ", pos="particle")
    [word] = [each for each in desk.words() if each.surface == "なぞ"]
    assert word.headword in ("なぞ", "など") and not word.thesaurus
    desk.correct("破れ", reading="われる")
    *_, word = nlri.analyze(desk.corpus, pos="verb", fields="surface,reading,headword_reading")
    assert word[1:] == ("われ", "われる")


@pytest.mark.parametrize(
    "field, cell, value",
    [
        ("origin", "外来語", "foreign"),
        ("tag", "人名-姓", "名詞-固有名詞-人名-姓"),
        ("lexeme", "湯", "湯"),
    ],
)
def test_any_field_is_corrected_in_a_column_that_is_added(desk, field, cell, value):
    desk.write("水を飲む。")
    rows = [desk.row("水") | {field: cell}, desk.row("を") | {field: ""}]
    assert len(desk.corpus.correct(desk.save(rows))) == 1
    assert next(iter(nlri.analyze(desk.corpus, fields=field))) == (value,)
    assert desk.corpus.correct(desk.sheet) == []


def test_a_column_that_means_nothing_is_named(desk):
    desk.write("水を飲む。")
    with pytest.warns(nlri.NlriWarning, match="column yomi was not read"):
        assert desk.corpus.correct(desk.save([desk.row("水") | {"yomi": "すい"}])) == []


def test_a_sheet_with_labels_and_further_fields_is_read_back(desk):
    desk.write("水を飲む。")
    rows = desk.review("labels", query="[]", fields="+origin,tag,frequency")
    desk.correct("を", origin="sino")
    assert desk.corpus.correct(desk.save(rows)) == []
    rows = [row | {"品詞": "副詞"} if row["表記"] == "水" else row for row in rows]
    assert [each["pos"] for each in desk.corpus.correct(desk.save(rows))] == ["adverb"]


@pytest.mark.parametrize("lang", ["ja", "en"])
@pytest.mark.parametrize("field", ["pos", "origin", "conjugation"])
def test_each_value_can_be_typed_as_a_page_shows_it(field, lang):
    labels = Labels(lang).values(field)
    labels.pop("content", None)
    assert [named(field, label) for label in labels.values()] == list(labels)


def test_a_preview_shows_the_reach_and_saves_nothing(cli, desk):
    desk.write("水と水と水。")
    sheet = desk.save([desk.row("水") | {"reading": "すい", "scope": "word"}])
    before = desk.corpus.path.read_bytes()
    assert "1 correction in 3 places" in cli("correct", desk.corpus.path, sheet, "--preview").err
    assert desk.corpus.path.read_bytes() == before


def test_the_likeliest_miscounts_come_first(desk, samples):
    desk.corpus.add([samples / "lessons", nlri.Text(f"{ODD}を見る。" * 9)])
    rows = list(nlri.review(desk.corpus, fields="surface,miscounts"))
    expected = [row["miscounts"] for row in rows]
    assert rows[0]["surface"] == ODD and expected == sorted(expected, reverse=True)


def test_a_word_has_one_row_whatever_its_doubts_say(desk, samples):
    desk.corpus.add([samples / "lessons", nlri.Text("かのはしのたもとで、はしをつかう。" * 2)])
    fields = ("surface", "reading", "lemma", "headword", "pos")
    words = Counter(
        word[:-1] for word in nlri.analyze(desk.corpus, fields=[*fields, "doubt"]) if word.doubt
    )
    rows = list(nlri.review(desk.corpus))
    assert {tuple(map(row.get, fields)): row["count"] for row in rows} == words
    sheet = desk.save([row | {"ok": "ok"} for row in desk.review()])
    assert sum(each["places"] for each in desk.corpus.correct(sheet)) == words.total()
    assert not list(nlri.review(desk.corpus))


def test_a_checked_word_lowers_the_risk_of_its_neighbour(desk):
    def risk():
        [row] = nlri.review(desk.corpus, query=ODD, fields="miscounts")
        return row["miscounts"]

    desk.write(f"{ODD}を見る。")
    before = risk()
    desk.correct("を", ok="ok")
    assert 0 < risk() < before / 2
