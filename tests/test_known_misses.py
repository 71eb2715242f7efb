"""The right values for inputs that the default engine gets wrong. Move each out when it passes."""

import pytest

import nlri


@pytest.mark.xfail(strict=True, raises=AssertionError)
@pytest.mark.parametrize(
    ("text", "surface", "field", "right"),
    [
        ("毎日新聞の記者に会った。", "毎日新聞", "pos", "noun"),
        ("ダンゴムシは家を出た。", "ダンゴムシ", "tag", "名詞-普通名詞-一般"),
        ("難波", "難波", "reading", "なんば"),
        ("星がきらっと光った。", "きらっと", "pos", "adverb"),
        ("ながーい道", "ながーい", "headword", "長い"),
        ("森 首相が話した。", "森", "tag", "名詞-固有名詞-人名-姓"),
        ("東さんは言った。", "東さん", "origin", "proper"),
    ],
)
def test_a_known_miss(text, surface, field, right):
    assert (surface, right) in list(nlri.analyze(nlri.Text(text), fields=["surface", field]))


@pytest.mark.xfail(strict=True, raises=AssertionError)
@pytest.mark.parametrize("units", ["円 相場", "本拠 地 球場"])
def test_a_known_miscut(units):
    found = nlri.analyze(nlri.Text(units.replace(" ", "")), settings=nlri.Settings(unit="short"))
    assert [word.surface for word in found] == units.split()
