"""What a word list publishes: headwords, lexemes and doubts, in every spelling."""

import pytest

from nlri import NlriError
from nlri._analysis.pipeline import Pipeline
from nlri._files.tables import Tables, read_bytes
from nlri._model.settings import Settings
from nlri._model.word import bare


def forms(text, **settings):
    return Pipeline(Settings(**settings)).forms(text)


def form(surface, text, **settings):
    return next(each for each in forms(text, **settings) if each.surface == surface)


@pytest.mark.parametrize(
    ("text", "surface", "headword"),
    [
        ("にわにはながさいた。", "はな", "花"),
        ("ぞうははながながい。", "はな", "鼻"),
        ("おとうとがころんでないている。", "ない", "泣く"),
        ("きものをきている。", "き", "着る"),
        ("ふくをきた。", "き", "着る"),
        ("早くうちへお帰りよ。", "お帰り", "帰る"),
        ("うしがくさをたべる。", "うし", "牛"),
        ("大きく息をはいた。", "はい", "吐く"),
        ("家なぞはどこにもない。", "なぞ", "など"),
        ("年雄くんは駅へ行った。", "年雄くん", "年雄君"),
        ("二郎は庭へ出ました。", "二郎", "二郎"),
        ("ともだちがあそびにきた。", "き", "来る"),
        ("じどうしゃがとまった。", "じどうしゃ", "自動車"),
        ("席が見つかんないよ。", "見つかん", "見つかる"),
        ("もう少し歩こっか。", "歩こっ", "歩く"),
        ("この荷物はおもてえな。", "おもてえ", "重たい"),
        ("ちっとも痛かないさ。", "痛か", "痛い"),
        ("歌を歌ひながら歩いてゐた。", "歌ひ", "歌う"),
        ("名前を覺えてをります。", "をり", "おる"),
        ("友を信じる。", "信じる", "信じる"),
        ("気持ちを表す。", "表す", "表す"),
        ("それを見て、ほっとした。", "ほっとし", "ほっとする"),
    ],
)
def test_headword(text, surface, headword):
    assert form(surface, text).headword == headword


def test_the_lexeme_is_unidics_where_the_headword_is_todays():
    word = form("信じ", "友を信じた。")
    assert (word.headword_reading, word.lexeme, word.lexeme_reading) == (
        "しんじる",
        "信ずる",
        "シンズル",
    )


@pytest.mark.parametrize("word", ["ぬぺらぼも", "きのこばしご", "かめねずみ"])
def test_kana_that_is_no_known_word_keeps_its_spelling_and_is_doubted(word):
    found = form(word, f"そこに、{word}がありました。")
    assert found.headword == word
    assert found.doubt and found.doubt_probability > 0.03


def test_old_kana_is_read_as_spelt_and_sounds_as_today():
    word = form("買ひ", "本を買ひに行つた。")
    assert (word.reading, bare(word.phonetic), word.headword_reading) == ("かひ", "かい", "かう")


def test_short_units_are_cut_alike_in_kana():
    for text in ("自動車に乗る。", "じどうしゃにのる。"):
        assert [each.lexeme for each in forms(text, unit="short")] == [
            "自動",
            "車",
            "に",
            "乗る",
            "。",
        ]


def test_a_name_is_told_from_a_common_noun():
    assert form("森", "深い森の中を歩く。").tag == "名詞-普通名詞-一般"
    assert form("森さん", "森さんに会った。").tag == "名詞-固有名詞-人名-姓"
    assert form("日光", "日光を浴びる。").tag == "名詞-普通名詞-一般"


@pytest.mark.parametrize(
    ("place", "reading"),
    [("音威子府村", "おといねっぷむら"), ("茅ケ崎市", "ちがさきし"), ("駒ヵ根市", "こまがねし")],
)
def test_municipalities(place, reading):
    assert "".join(each.reading for each in forms(f"{place}に住む")) == f"{reading}にすむ"


def test_a_doubt_goes_with_a_chance_of_error():
    words = forms("かのはしのたもとで、こうえんのかいをきいた。私は学校へ行きます。")
    assert all(bool(each.doubt) == bool(each.doubt_probability) for each in words)
    assert any(each.doubt for each in words)


def test_a_lexicon_of_the_first_release_is_read(tmp_path):
    """It has three columns fewer, and groups that the shipped costs do not have."""
    _, header, *rows = read_bytes(Tables().paths["lexicon.tsv"]).decode().splitlines()[1:]
    kept = [row for row in rows if row.startswith(("<unknown", "<sentence", "が\t", "鳴く\t"))]
    lines = ["\t".join(line.split("\t")[:12]) for line in (header, *kept)]
    lines.append("猫\tにゃんこ\t名詞-普通名詞-一般\t猫ねこ\t\t80\t和")
    (tmp_path / "lexicon.tsv").write_text("\n".join(lines), "utf-8")
    (tmp_path / "readings.tsv").write_text("word\treading\tfront\tbehind\n", "utf-8")
    assert [each.reading for each in forms("猫が鳴く", tables=tmp_path)] == [
        "にゃんこ",
        "が",
        "なく",
    ]


@pytest.mark.parametrize(
    ("text", "surface", "field", "right"),
    [
        # Readings that only old texts have.
        ("円の直径を求める。", "直径", "reading", "ちょっけい"),
        ("皆が彼の意見に従った。", "彼", "reading", "かれ"),
        # Words that the teacher of the training text misreads wherever they stand.
        ("孔子の言葉を学ぶ。", "孔子", "reading", "こうし"),
        ("叔母が来た。", "叔母", "reading", "おば"),
        ("硝子を割った。", "硝子", "reading", "がらす"),
        ("が、誰も来なかった。", "が", "pos", "conjunction"),
        ("彼の出世作となった。", "出世作", "reading", "しゅっせさく"),
        ("広島市に住む。", "広島市", "reading", "ひろしまし"),
        ("畑のとうもろこしを取る。", "とうもろこし", "headword", "とうもろこし"),
        ("どきっとした。", "どきっとし", "lemma", "どきっとする"),
        ("強敵が来た。", "強敵", "reading", "きょうてき"),
        ("谷川の水を飲む。", "谷川", "tag", "名詞-普通名詞-一般"),
    ],
)
def test_a_field_of_a_word(text, surface, field, right):
    assert getattr(form(surface, text), field) == right


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ああ先生、待ってください。", ["ああ", "先生"]),
        ("わたしたち三人で行こう。", ["わたしたち", "三人"]),
        ("今夜遠くで花火が上がる。", ["今夜", "遠く"]),
        ("時間割を見た。", ["時間割", "を"]),
    ],
)
def test_words_that_only_stand_side_by_side_are_not_joined(text, words):
    assert [each.surface for each in forms(text)][:2] == words


def test_damaged_vectors_are_refused(tmp_path):
    (tmp_path / "vectors.tsv").write_text("kind\tname\tvalues\nword\t花\t1 2\n", "utf-8")
    with pytest.raises(NlriError, match=r"vectors.tsv.*do not fit together"):
        forms("はながさく。", tables=tmp_path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ある朝、子どもが七八人門前に集まっていました。", ["七八人", "門前"]),
        ("ねえさんは、にんまりとしたが、何も言わなかった。", ["と", "し"]),
        ("もう何も遠慮いらないよ。", ["遠慮", "いら"]),
        ("そのあくる日おばあさんは町へ行きました。", ["あくる日", "おばあさん"]),
        ("お坊さんが大勢本堂にすわっていました。", ["大勢", "本堂"]),
        ("ぼくは虫眼鏡と夏休みの宿題を持って行きました。", ["虫眼鏡", "夏休み"]),
    ],
)
def test_a_story_joins_no_words_that_only_stand_side_by_side(text, words):
    assert set(words) <= {each.surface for each in forms(text)}


@pytest.mark.parametrize(
    ("text", "surface", "reading"),
    [
        ("その上位は変わらない。", "上位", "じょうい"),
        ("川の河口に町がある。", "河口", "かこう"),
        ("晩春は雨が多い。", "晩春", "ばんしゅん"),
        ("山田学と髙橋誠が来た。", "山田学", "やまだまなぶ"),
        ("名神高速道路を走る。", "名神高速道路", "めいしんこうそくどうろ"),
        ("北群馬郡にある。", "北群馬郡", "きたぐんまぐん"),
    ],
)
def test_a_word_of_today_has_its_usual_reading(text, surface, reading):
    assert form(surface, text).reading == reading


def test_a_listed_compound_keeps_its_units_own_readings():
    assert forms("中華人民共和国政府", unit="short")[-1].reading == "せいふ"
