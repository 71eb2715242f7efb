"""A document shows which of its rare words in katakana are names."""

import pytest

import nlri

STORY = (
    "{0}は朝早く家を出た。峠で{0}は旅人に会った。「どこへ行くのですか」と{0}は尋ねた。"
    "旅人は{0}の顔を見た。{0}はしばらく考えた。"
)
MANUAL = "{0}は水に溶ける。{0}は熱に弱い。{0}は瓶に入れて売られる。{0}の値段は高い。"


def tags(text, word, **settings):
    found = nlri.analyze(
        nlri.Text(text), fields=["surface", "tag"], settings=nlri.Settings(**settings)
    )
    return [tag for surface, tag in found if surface == word]


@pytest.mark.parametrize("unit", ["word", "short"])
@pytest.mark.parametrize("name", ["ポルカノン", "アロア", "ルビコット"])
def test_who_acts_and_speaks_is_one_name_throughout(name, unit):
    assert tags(STORY.format(name), name, unit=unit) == ["名詞-固有名詞-人名-一般"] * 5


@pytest.mark.parametrize("animal", ["キツネ", "ライオン", "イソギンチャク"])
def test_a_fables_animal_stays_a_common_noun(animal):
    assert set(tags(STORY.format(animal), animal)) == {"名詞-普通名詞-一般"}


def test_a_thing_that_is_often_the_subject_is_no_name():
    assert set(tags(MANUAL.format("ペプシン"), "ペプシン")) == {"名詞-普通名詞-一般"}


def test_the_users_dictionary_outranks_the_story(tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("surface,reading,tag\nアロア,あろあ,名詞-普通名詞-一般\n", "utf-8")
    assert set(tags(STORY.format("アロア"), "アロア", dictionary=path)) == {"名詞-普通名詞-一般"}


def test_one_document_teaches_no_other():
    texts = [nlri.Text(STORY.format("ペプシン")), nlri.Text(MANUAL.format("ペプシン"))]
    found = nlri.analyze(texts, fields=["surface", "origin"])
    origins = [origin for surface, origin in found if surface == "ペプシン"]
    assert origins == ["proper"] * 5 + ["foreign"] * 4
