import unicodedata
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nlri
from nlri._corpus.corpus_file import StaleRevision
from nlri._corpus.corrections.correction import Piece
from nlri._corpus.corrections.edit import Edit

TEXT = "朝の市場で魚を買う。\n株の市場が動いた。\n京都大学の学生が市場を調べる。\n"
OLD = nlri.Settings(engine="1980")


@pytest.fixture
def desk(desk):
    desk.write(TEXT)
    return desk


@pytest.mark.parametrize(
    "field, cell, value",
    [
        ("reading", "イチハ", "いちは"),
        ("lemma", "市庭", "市庭"),
        ("headword", "市庭", "市庭"),
        ("pos", "副詞", "adverb"),
        ("thesaurus", "1.2641 １．３１２", ("1.2641", "1.3120")),
    ],
)
def test_each_field_is_corrected_here_or_everywhere(desk, field, cell, value):
    old = desk.values("市場", field)
    desk.correct("市場", 1, **{field: cell})
    assert desk.values("市場", field) == [old[0], value, old[2]]
    desk.correct("市場", **{field: cell}, scope="all")
    desk.corpus.add(nlri.Text("町の市場を見る。"))
    assert desk.values("市場", field) == [value] * 4
    assert desk.values("市場", "doubt") == [None] * 4


def test_a_reading_carries_through_to_every_output(desk):
    desk.correct("魚", reading="うお")
    assert desk.values("魚", "roman") == ["uo"]
    assert [row["reading"] for row in nlri.wordlist(desk.corpus) if row["headword"] == "魚"] == [
        "うお"
    ]
    assert [line.keyword for line in nlri.concordance(desk.corpus, query="うお")] == ["魚"]


def test_words_are_split_joined_and_recut(desk):
    desk.correct("京都大学", surface="京都|大学", reading="みやこ|", scope="all")
    desk.correct("朝", surface="朝の市")
    assert desk.surfaces().startswith("朝の市|場|で|")
    assert (desk.values("京都"), desk.values("大学")) == (["みやこ"], ["だいがく"])
    assert [word.number for word in desk.words()] == list(range(1, len(desk.words()) + 1))
    desk.corpus.add(nlri.Text("京都大学と東京都大学。"))
    assert desk.values("京都") == ["みやこ"] * 2


def test_a_word_over_a_wrapped_line_is_corrected_too(desk):
    desk.write("朝の市場で魚を買い、株の市\n場を見る。\n", lines="join")
    desk.correct("市場", surface="市|場", scope="all")
    assert desk.surfaces().count("市|場") == 2
    desk.corpus.undo()
    desk.correct("株", surface="株の市場", reading="かぶのしじょう")
    assert desk.values("株の市\n場") == ["かぶのしじょう"]


def test_everywhere_spares_what_was_corrected_one_by_one(desk):
    desk.correct("市場", 1, reading="あ")
    desk.correct("市場", 0, reading="い", scope="all")
    assert desk.values("市場") == ["い", "あ", "い"]
    desk.correct("市場", 1, reading="う", scope="all")
    desk.corpus.reanalyze(settings=OLD)
    assert desk.values("市場") == ["う", "う", "う"]


def test_confirming_everywhere_says_nothing_of_other_readings(desk):
    desk.write("｜市場《いちば》で買う。株の｜市場《しじょう》が動く。｜市場《いちば》で売る。")
    before = desk.values("市場")
    [confirmed] = desk.correct("市場", ok="ok", scope="all")
    assert desk.values("市場") == before == ["いちば", "しじょう", "いちば"]
    assert (confirmed["kind"], confirmed["places"]) == ("confirm", 2)


def test_a_confirmed_word_leaves_the_review(desk):
    desk.write("ヌポペラゾが彁暃を見た。ヌポペラゾと彁暃。")
    rows = list(nlri.review(desk.corpus))
    assert [row["count"] for row in rows if row["surface"] == "彁暃"] == [2]
    desk.correct("彁暃", ok="○", scope="all")
    assert "彁暃" not in [row["surface"] for row in nlri.review(desk.corpus)]


def test_undo_takes_back_batch_after_batch_also_after_reanalysis(cli, desk):
    desk.correct("市場", reading="あ", scope="all")
    desk.correct("市場", 2, surface="市場を")
    desk.corpus.reanalyze(settings=OLD)
    assert cli("correct", desk.corpus.path, "--undo").status == 0
    assert desk.values("市場") == ["あ"] * 3
    desk.corpus.undo()
    assert desk.words() == list(nlri.analyze(desk.file, settings=OLD))
    assert cli("correct", desk.corpus.path, "--undo").status == 1


def test_a_stale_caller_cannot_overwrite_a_newer_correction(desk):
    revision = desk.corpus._revision()
    desk.corpus.add(desk.file)
    assert desk.corpus._revision() == revision
    desk.correct("朝", reading="あした")
    with pytest.raises(StaleRevision):
        desk.corpus._edit(
            [Edit(desk.words()[0].document, 0, [Piece.of("朝", reading="ちょう")])], revision
        )
    assert desk.values("朝") == ["あした"]


TWINS = "山に行く。\n朝の市場で魚を買う。\n川で泳ぐ。\n朝の市場で魚を買う。\n海を見る。\n"


@pytest.mark.parametrize(
    "before, after, corrected",
    [
        (TWINS, "序。\n朝の市場で魚を買う。\n" + TWINS, 2),
        (TWINS, TWINS.replace("川で泳ぐ", "川で遊ぶ"), 1),
        (TWINS, TWINS.replace("魚を買う。\n海", "肉を買う。\n海"), 1),
        (TWINS, TWINS.replace("\n", "\n\n　"), 1),
        (TWINS, TWINS.replace("朝の市場で魚を買う。\n川", "川"), 0),
        (TWINS, TWINS.replace("朝の市場で魚を買う。\n海", "海"), None),
        (TWINS, TWINS.replace("市場で魚を買う。\n海", "魚市場で魚を買う。\n海"), None),
        (TWINS, "株の市場が動いた。\n", None),
        (TWINS * 9, "序。\n" + TWINS * 5 + "間。\n" + TWINS * 4, 1),
    ],
)
def test_a_correction_follows_its_place_or_is_reported(desk, before, after, corrected):
    desk.write(before)
    desk.correct("市場", 1, reading="あ")
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        desk.write(after)
    places = [index for index, reading in enumerate(desk.values("市場")) if reading == "あ"]
    assert places == [corrected] * (corrected is not None)
    assert any("no longer fits" in str(each.message) for each in said) == (corrected is None)
    assert bool(desk.corpus.corrections()[0]["misfit"]) == (corrected is None)
    desk.write(before)
    assert desk.values("市場").index("あ") == 1


def test_corrections_return_with_their_document(cli, desk):
    desk.correct("魚", reading="うお")
    assert "was removed" in cli("corpus", "remove", desk.corpus.path, desk.file).err
    assert "was removed" in cli("correct", desk.corpus.path, "--list", "--lang", "en").out
    desk.corpus.add(desk.file)
    assert desk.values("魚") == ["うお"]


STORY = (
    "わたしたちは、毎日たくさんの水を使っています。水はどこから来て、どこへ行くのでしょうか。\n"
    "山に降った雨は、森の 土にしみこみます。落ち葉の積もった土は、水をため\nます。\n"
)
STEPS = st.tuples(
    st.integers(0, 999), st.sampled_from(["read", "split", "join", "ok"]), st.booleans()
)


def take_step(desk, number, pick, action, everywhere):
    """Make a random correction; give the (start, surface, reading) of each word that it makes."""
    words = desk.words()
    word, following = words[pick % (len(words) - 1) :][:2]
    text, reading = "".join(word.surface.split()), "あ" * (number + 1)
    if action == "split" and len(text) > 1:
        pieces = [Piece.of(text[0], reading=reading), Piece.of(text[1:], reading="ん")]
    elif action == "join" and word.sentence == following.sentence:
        pieces = [Piece.of(text + "".join(following.surface.split()), reading=reading)]
    else:
        pieces = [Piece.of(text, reading=None if action == "ok" else reading)]
    desk.corpus._edit([Edit(word.document, word.start, pieces, "all" if everywhere else "here")])
    made = [each for each in desk.words() if each.start >= word.start][: len(pieces)]
    assert ["".join(each.surface.split()) for each in made] == [piece.surface for piece in pieces]
    assert made[0].reading == pieces[0].values.get("reading", word.reading)
    return made


@settings(max_examples=6)
@given(st.lists(STEPS, min_size=1, max_size=6), st.permutations(["rules", "1980"]))
def test_random_corrections_survive_another_engine_and_an_edit(new_desk, steps, engines):
    def marks(words, shift=0):
        return {(word.start - shift, word.surface, word.reading) for word in words}

    desk = new_desk()
    desk.write(STORY, engine=engines[0], lines="join")
    made = [word for number, step in enumerate(steps) for word in take_step(desk, number, *step)]
    words = desk.words()
    in_force = marks(made) & marks(words) | marks(w for w in words if set(w.reading) == {"あ"})
    desk.corpus.reanalyze(settings=nlri.Settings(engine=engines[1]), reset=True)
    assert in_force <= marks(desk.words())
    desk.write("序。\n" + STORY)
    assert in_force <= marks(desk.words(), 3)
    text = "序。\n" + STORY
    assert all(text[word.start : word.end] == word.surface for word in desk.words())
    assert "".join(desk.surfaces().replace("|", "").split()) == "".join(text.split())
    for _ in steps:
        desk.corpus.undo()
    fresh = nlri.analyze(desk.file, settings=nlri.Settings(engine=engines[1], lines="join"))
    assert desk.words() == list(fresh)


@settings(max_examples=6)
@given(st.lists(STEPS, min_size=2, max_size=6))
def test_undo_restores_each_earlier_state(new_desk, steps):
    desk, states = new_desk(), []
    desk.write(STORY, lines="join")
    for number, step in enumerate(steps):
        states.append(desk.words())
        take_step(desk, number, *step)
    last = desk.words()
    desk.corpus.reanalyze()
    assert desk.words() == last
    for state in reversed(states):
        desk.corpus.undo()
        assert desk.words() == state


def test_corrections_export_as_a_dictionary(cli, desk, tmp_path):
    desk.correct("市場", reading="いちは", scope="all")
    desk.correct("京都大学", surface="京都|大学", scope="all")
    desk.correct("魚", reading="うお")
    for name in ("own.tsv", "own.csv"):
        done = cli("correct", desk.corpus.path, "--export", "dictionary", "-o", tmp_path / name)
        assert "1 confirmed or for one place" in done.err
        words = list(nlri.analyze(desk.file, settings=nlri.Settings(dictionary=tmp_path / name)))
        assert "|".join(word.surface for word in words) == desk.surfaces()
        assert [word.reading for word in words if word.surface == "市場"] == ["いちは"] * 3


def test_checked_text_exports_as_gold_and_conllu(cli, desk, tmp_path):
    desk.corpus.correct(
        desk.save([row | {"ok": "ok"} for row in desk.rows() if row["line"] == "1"])
    )
    desk.correct("魚", reading="うお")
    gold = cli("correct", desk.corpus.path, "--export", "gold", "--checked").out.split("\n")
    assert (
        gold[0] == "# 朝の市場で魚を買う。" and gold[5] == "魚\tうお\t魚\tnoun" and len(gold) == 11
    )
    conllu = cli("correct", desk.corpus.path, "--export", "conllu").out
    words = [line.split("\t") for line in conllu.splitlines() if line[:1].isdigit()]
    assert {len(cells) for cells in words} == {10} and conllu.count("# text = ") == 3
    assert words[4][:4] == ["5", "魚", "魚", "NOUN"] and "Reading=うお" in words[4][9]
    for kind, name in [("gold", "gold.tsv"), ("conllu", "gold.conllu")]:
        cli("correct", desk.corpus.path, "--export", kind, "-o", tmp_path / name)
        assert cli("evaluate", tmp_path / name).status == 0


def test_conllu_keeps_the_spaces_of_a_name_and_is_in_nfc(cli, desk):
    desk.write("私は New York へ行った。\nか\u3099っこうの神\ufa19様。\n")
    if "New York" not in desk.surfaces():
        desk.correct("New", surface="NewYork")
    conllu = cli("correct", desk.corpus.path, "--export", "conllu").out
    assert "# text = 私は New York へ行った。" in conllu and "\tNew York\t" in conllu
    assert unicodedata.is_normalized("NFC", conllu)
