"""Ruby: in round brackets, in old kana, and given once for a whole document."""

import pytest

import nlri
from nlri._analysis import pipeline, sentences, stretches
from nlri._analysis.pipeline import Pipeline
from nlri._model import doubts
from nlri._sources.read import read_documents

SETTINGS = nlri.Settings(jobs=1)
WORDS, UNITS = Pipeline(SETTINGS), Pipeline(nlri.Settings(jobs=1, unit="short"))


def forms(*texts, by=WORDS):
    documents = [each for text in texts for each in read_documents(nlri.Text(text), SETTINGS)]
    return [each.form(i) for each in by.passages(documents) for i in range(len(each))]


def reading(*texts, by=WORDS):
    return "".join(form.reading for form in forms(*texts, by=by))


@pytest.mark.parametrize("by", [WORDS, UNITS], ids=["words", "units"])
@pytest.mark.parametrize(
    ("first", "later", "expected"),
    [
        (
            "｜茂十《もじゅう》は笑った。",
            "茂十の家。茂十さんが来た。",
            "もじゅうのいえ。もじゅうさんがきた。",
        ),
        ("｜工場《こうば》へ行く。", "古い工場だ。工場跡だ。", "ふるいこうばだ。こうばあとだ。"),
        ("｜河野《かわの》が来た。", "河野君と河野先生。", "かわのくんとかわのせんせい。"),
        (
            "｜東《あずま》さんが来た。",
            "東さんは東の空を見た。",
            "あずまさんはひがしのそらをみた。",
        ),
        ("毒｜蜘蛛《ぐも》がいる。", "蜘蛛がいる。", "くもがいる。"),
        ("目を｜瞑《つむ》る。", "目を瞑った。", "めをつむった。"),
        # These fit only their place.
        ("あの｜方《かた》です。", "右の方へ行く。", "みぎのほうへいく。"),
        ("川の｜上《かみ》にある。", "机の上にある。", "つくえのうえにある。"),
        ("｜本気《まじ》で言う。", "本気で走る。", "ほんきではしる。"),
        ("｜宇宙《そら》を見た。", "宇宙を見た。", "うちゅうをみた。"),
        ("お｜母《かあ》さんだ。", "母は来た。", "はははきた。"),
        # Another word, and a word that the author reads in two ways.
        ("｜京都《けいと》だ。", "東京都だ。", "とうきょうとだ。"),
        ("｜工場《こうじょう》と｜工場《こうば》だ。", "工場だ。", "こうじょうだ。"),
    ],
)
def test_ruby_holds_further_on_unless_it_only_fits_its_place(by, first, later, expected):
    assert reading(first + later, by=by) == reading(first, by=by) + expected


def test_a_name_with_ruby_is_cut_and_tagged_as_that_name():
    text = "｜茂十《もじゅう》は笑った。茂十さんが来た。"
    names = [form for form in forms(text, by=UNITS) if "茂" in form.surface]
    assert [(each.surface, each.lexeme, each.tag, each.doubt) for each in names] == 2 * [
        ("茂十", "モジュウ", "名詞-固有名詞-人名-名", None)
    ]
    assert [form.headword for form in forms(text) if "茂" in form.surface] == ["茂十", "茂十さん"]


def test_a_name_that_is_used_once_is_not_left_in_pieces():
    words = [(each.surface, each.reading) for each in forms("豆腐屋の｜長二《ちょうじ》に会う。")]
    assert ("長二", "ちょうじ") in words


def test_ruby_that_is_shared_out_by_length_leaves_a_doubt_on_each_word():
    first, second, *_ = forms("｜毎日歯《でんたるけあ》を磨く。")
    assert first.reading + second.reading == "でんたるけあ"
    assert first.doubt == second.doubt == doubts.shared_ruby()


def test_a_word_is_remembered_where_a_line_wraps_inside_it():
    text = "｜茂十《もじゅう》は｜工場《こうば》へ行き、茂\n十さんの工\n場を見た。茂十さん。"
    words = nlri.analyze(nlri.Text(text), settings=nlri.Settings(lines="join"))
    wrapped = [(word.headword, word.reading) for word in words if "\n" in word.surface]
    assert wrapped == [("茂十さん", "もじゅうさん"), ("工場", "こうば")]


def test_a_users_dictionary_outranks_what_is_only_remembered(tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("surface,reading\n工場,こうじょう\n", encoding="utf-8")
    by = Pipeline(nlri.Settings(dictionary=path))
    assert reading("｜工場《こうば》と工場", by=by) == "こうばとこうじょう"


def test_a_document_keeps_its_ruby_to_itself_and_to_what_follows():
    assert reading("｜工場《こうば》だ。", "工場だ。") == "こうばだ。こうじょうだ。"
    assert reading("工場だ。｜工場《こうば》だ。") == "こうじょうだ。こうばだ。"


def test_ruby_leaves_the_forms_of_an_earlier_passage_as_they_were():
    texts = (nlri.Text(text) for text in ("工場だ。", "｜工場《こうば》だ。"))
    passages = WORDS.passages(each for text in texts for each in read_documents(text, SETTINGS))
    first = next(passages)
    before = list(first.forms)
    assert next(passages).form(0).reading == "こうば"
    assert first.forms == before


@pytest.mark.parametrize("jobs", [1, 2])
def test_batches_and_processes_make_no_difference(monkeypatch, jobs):
    texts = [
        "｜茂十《もじゅう》は｜工場《こうば》へ行く。\n" + "茂十さんの工場だ。\n" * 20,
        "工場だ。",
    ]
    expected = forms(*texts)
    for module in (pipeline, sentences):
        monkeypatch.setattr(module, "BLOCK", 8)
    monkeypatch.setattr(stretches, "_AT_A_TIME", 30)
    assert forms(*texts, by=Pipeline(nlri.Settings(jobs=jobs))) == expected


def test_a_corpus_remembers_when_it_is_analysed_again(tmp_path):
    corpus = nlri.Corpus(tmp_path / "c.nlri")
    corpus.add(nlri.Text("｜工場《こうば》へ行く。工場は遠い。"))
    corpus.reanalyze()
    words = nlri.analyze(tmp_path / "c.nlri")
    assert [word.reading for word in words if word.surface == "工場"] == ["こうば", "こうば"]


def test_ruby_on_a_part_of_a_word_keeps_the_sound_of_the_rest():
    assert reading("一｜匹《ぴき》と三十｜分《ぷん》") == "いっぴきとさんじゅっぷん"
    assert reading("｜動物《どうぶつ》園と｜工場《こうば》跡地") == "どうぶつえんとこうばあとち"


def test_old_kana_in_ruby_is_kept_as_spelt_and_counted_by_its_sound():
    school, _, butterfly = forms("｜学校《がくかう》の｜蝶《てふ》")
    assert (school.reading, school.headword_reading) == ("がくかう", "がっこう")
    assert (butterfly.phonetic, butterfly.lexeme_reading) == ("ちょう", "チョウ")


def test_a_play_on_words_keeps_its_lexeme():
    [form] = forms("｜本気《はーと》")
    assert (form.reading, form.lexeme, form.lexeme_reading) == ("はーと", "本気", "ホンキ")


@pytest.mark.parametrize(
    ("text", "left", "sound"),
    [
        ("式を行(おこな)った", "式を行った", "しきをおこなった"),
        ("パンを食（た）べる", "パンを食べる", "ぱんをたべる"),
        ("毎日学校(がっこう)へ", "毎日学校へ", "まいにちがっこうへ"),
        ("明日(あした)のお茶(おちゃ)", "明日のお茶", "あしたのおちゃ"),
        ("工場(こうば)と工場", "工場と工場", "こうばとこうば"),
    ],
)
def test_kana_in_round_brackets_is_ruby_if_it_fits(text, left, sound):
    assert "".join(form.surface for form in forms(text)) == left
    assert reading(text) == sound


@pytest.mark.parametrize(
    "aside",
    ["東京(ここ)", "先生(やさしい)", "毎日(に)行く", "静か(な)", "勉強(する)", "米国(アメリカ)"],
)
def test_an_aside_stays_also_among_ruby(aside):
    text = f"山(やま)と川(かわ)と{aside}"
    assert "".join(form.surface for form in forms(text)) == f"山と川と{aside}"
