"""`nlri check` with no corpus, and with a corpus added to the built-in model."""

import json
import lzma
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_check import good_text

import nlri
from nlri._files.tables import Tables
from nlri._render.labels import Labels
from nlri._usage.builtin import FILE, BuiltIn
from nlri._usage.grammar import UsageGrammar
from nlri._usage.loading import builtin_reference

ROOT = Path(__file__).parents[2]
MODEL = ROOT / "tables" / FILE


def findings(text, **options):
    return list(nlri.check(nlri.Text(text), fields="+reason,example", **options))


@pytest.mark.parametrize(
    ("wrong", "kind", "text", "suggestion", "reason"),
    [
        ("駅で先生を会いました。", "particle", "を", "に", "between 先生 and 会う is usually に"),
        ("汽車をゆっくり弟と乗りました。", "particle", "を", "に", "between 汽車 and 乗る"),
        ("兄は酒を好きです。", "particle", "を", "が", "が marks the subject, and what is liked"),
        ("長い手紙を描きました。", "verb", "描きました", "書きました", "goes with 手紙 is 書く"),
        ("兄は私に心配をあげた。", "verb", "あげた", "かけた", "goes with 心配 is かける"),
        ("毎朝に牛乳を飲む。", "particle", "毎朝に", "毎朝", "A word of time"),
        ("多いの鳥が来た。", "form", "多いの", "多くの", "usually becomes 多くの"),
        ("空が赤いなりました。", "form", "赤いなり", "赤くなり", "Before a verb, the い"),
        ("これは丈夫なの箱だ。", "extra", "丈夫なの", "丈夫な", "takes な before a noun"),
        ("家まで走りて帰った。", "stem", "走りて", "走って", "form of 走る is 走って"),
        ("赤いな花が咲いた。", "extra", "赤いな", "赤い", "An i-adjective stands right before"),
        ("風が強いでした。", "form", "強いでした", "強かったです", "い becomes かった"),
        ("気分がいいかった。", "form", "いいかった", "よかった", "い becomes かった"),
        ("ここは静かくない。", "form", "静かくない", "静かではない", "A na-adjective is denied"),
        ("兄は元気くて強い。", "form", "元気くて", "元気で", "after a na-adjective, add で"),
        ("外は寒いくない。", "form", "寒いくない", "寒くない", "To deny an i-adjective"),
    ],
)
def test_a_finding_says_why_with_counts_and_a_credited_example(
    wrong, kind, text, suggestion, reason
):
    [found] = findings(wrong)
    assert (found["kind"], found["text"], found["suggestions"][0]) == (kind, text, suggestion)
    assert reason in found["reason"]
    assert re.fullmatch(r".*【.+】.*  \(.+「.+」\)", found["example"])
    assert findings(wrong.replace(text, suggestion)) == []


@pytest.mark.parametrize(
    "text",
    [
        "きれいな花だ。",
        "何も言わないで、帰った。",
        "猫が嫌いでした。",
        "高いな。",
        "川で泳げます。",
        "好きなだけ食べた。",
        "毎日のように来た。",
        "今日に至る。",
    ],
)
def test_what_only_looks_like_a_wrong_ending_is_left_alone(text):
    assert findings(text) == []


@pytest.mark.parametrize("text", ["母が送った荷物だ。", "水が飲みたい。", "あとで電話をします。"])
def test_a_verb_that_is_free_to_go_with_its_noun_is_left_alone(text):
    assert findings(text) == []


def test_the_reason_names_no_noun_if_the_counts_are_of_the_verb_alone():
    [found] = findings("ズヴォナリョフを似ている。")
    assert next(iter(found["counts"])) == "〜を似る"
    assert found["reason"].startswith("似る often takes に.")


def test_every_confused_verb_is_a_headword_that_the_model_counts():
    stats = builtin_reference().model.stats
    counted = set(stats.traits["lemma"][stats.traits["is_predicate"]].tolist())
    assert set(stats.grammar.confused_verbs.ravel().tolist()) <= counted


def test_the_tuning_sentences_are_mostly_mended_and_seldom_flagged():
    script = ROOT / "scripts" / "usage_sentences.py"
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    shares = {name: float(share) for name, share in re.findall(r"(.+): (.+)%", done.stdout)}
    assert shares["particle"] > 75 and shares["collocation"] > 55 and shares["form"] > 75
    assert shares["fixed"] > 55 and shares["false alarms"] < 8


def test_the_first_suggestion_has_the_highest_count():
    marked = (ROOT / "scripts" / "usage-sentences.tsv").read_text("utf-8")
    found = findings(re.sub(r"(?m)^.*\t|^#.*|\[|>.*\]", "", marked))
    assert sum(len(each["suggestions"]) > 1 for each in found) > 10
    for each in found:
        written, first, *others = each["counts"].values()
        assert first > written and all(first >= other for other in others)


@given(st.lists(st.sampled_from([*"をになのい、。\n", "静か", "高い", "でした", "本", "くない"])))
def test_any_text_gives_findings_that_lie_apart_and_change_it(pieces):
    text, done = "".join(pieces), 0
    for found in findings(text or "。"):
        assert done <= found["start"] < found["end"]
        assert text[found["start"] : found["end"]] == found["text"]
        assert all(each and each != found["text"] for each in found["suggestions"])
        done = found["end"]


def test_the_report_speaks_japanese_and_says_that_errors_go_unreported(cli):
    done = cli("check", stdin="駅で先生を会いました。")
    assert (done.status, done.err) == (0, "")
    for part in ("「先生」と「会う」をつなぐ助詞は", "見つからない誤りも多く", "青空文庫"):
        assert part in done.out


def test_a_table_has_the_reason_only_when_it_is_asked_for(cli):
    def table(*options):
        return cli("check", "--format", *options, stdin="駅で先生を会いました。").out

    assert "reason" not in json.loads(table("jsonl"))
    assert json.loads(table("jsonl", "--fields", "suggestions,kind"))["suggestions"][0] == "に"
    heading, row = table("tsv", "--fields", "kind,reason", "--headers", "labels").splitlines()
    assert heading == "種類\t説明"
    assert row.startswith("助詞\t「先生」と")


def test_every_rule_has_its_reason():
    reasons = {rule.reason for rule in UsageGrammar(Tables()).rules}
    assert reasons <= Labels("ja").values("check.reason").keys()


def test_an_added_corpus_vouches_for_its_wording_and_brings_its_own_examples(tmp_path):
    corpus = nlri.Corpus(tmp_path / "own.nlri")
    corpus.add(nlri.Text("母に手紙を描いた。\n" * 30 + "姉はブログを更新した。\n" * 40, "own"))
    text = "長い手紙を描きました。駅で先生を会いました。ブログに更新しました。"
    assert findings(text)[0]["text"] == "描きました"
    meeting, blog = findings(text, corpus=corpus, with_builtin=True)
    assert "「" in meeting["example"]
    assert blog["counts"] == {"ブログに更新する": 0, "ブログを更新する": 40}
    assert blog["example"] == "姉は【ブログを更新し】た。  (own:31)"


@pytest.mark.parametrize("option", [("--language", "en"), ("--unit", "short")])
def test_text_that_the_model_is_not_for_is_refused_with_the_way_out(cli, option):
    done = cli("check", *option, stdin="I want to buy car.")
    assert (done.status, done.out) == (2, "")
    assert "--corpus" in done.err


def test_a_damaged_model_or_one_for_other_tables_is_refused(tmp_path):
    (cut := tmp_path / "cut.npz").write_bytes(MODEL.read_bytes()[:-100])
    (tmp_path / "usage-particles.tsv").write_text("particle\tcase\tmay_replace\nを\tyes\n", "utf-8")
    for path, tables in ((cut, Tables()), (MODEL, Tables(tmp_path))):
        with pytest.raises(nlri.NlriError, match="install nlri again"):
            BuiltIn.load(path, UsageGrammar(tables))


def test_the_file_is_small():
    assert MODEL.stat().st_size < 6_000_000


def test_the_build_script_makes_a_file_with_exact_counts(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from scripts.tables import usage

    for folder in ("stories", "corpus", "levels", "derived"):
        (tmp_path / folder).mkdir()
    work = f"# 題\t作者\n{good_text().replace('電車', '電車《でんしゃ》')}\n"
    # The second work is held out.
    (tmp_path / "stories" / "children.txt.xz").write_bytes(lzma.compress(work.encode() * 2))
    (tmp_path / "stories" / "prose.txt.xz").write_bytes(lzma.compress(work.encode()))
    (tmp_path / "corpus" / "a.txt").write_text("僧は電車に乗った。\n", "utf-8")
    (first := tmp_path / "levels" / "n5.csv").write_text("kana,kanji\nでんしゃ,電車\n", "utf-8")
    for level in "432":
        shutil.copy(first, first.with_stem(f"n{level}"))
    monkeypatch.setattr(usage, "TABLES", tmp_path)
    usage.build(tmp_path)

    built = BuiltIn.load(tmp_path / FILE, UsageGrammar(Tables()))
    lemmas = np.array(["", *(form.lemma for form in built.forms)])
    pairs = built.counts.pairs
    [row] = np.flatnonzero((lemmas[pairs.values[:, [0, 2]]] == ["電車", "乗る"]).all(axis=1))
    assert pairs.times[row] == 2 * good_text().count("電車に乗") + 1
    credit, _, phrase, _ = built.quotations.at(pairs.start[row])
    assert (credit, phrase) == ("作者「題」", "電車に乗っ")
