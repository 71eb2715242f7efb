"""The eight languages beside Japanese, and one planted error in each of the nine."""

from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import nlri

# A corpus is every way to fill the frame. Then come a sentence with an error, and its correction.
LANGUAGES = {
    "ja": (
        "父は|母は|兄は|姉は|先生は|学生は/よく|また|ときどき|すぐに|もう|まだ"
        "/電車に乗った。|本を読んだ。|水を飲んだ。|公園で遊んだ。|友達に会った。",
        "母はまた電車を乗った。",
        "母はまた電車に乗った。",
    ),
    "zh": (
        "我|他|她|老师|学生|妈妈/今天|昨天|上午|晚上|周末|去年"
        "/买了一辆车。|看了一本书。|喝了一杯茶。|写了一封信。|养了一只猫。",
        "他昨天买了一本车。",
        "他昨天买了一辆车。",
    ),
    "ko": (
        "나는|그는|형은|누나는|학생은|선생님은/ 오늘| 어제| 아침에| 저녁에| 주말에| 또"
        "/ 학교에 갔다.| 책을 읽었다.| 물을 마셨다.| 공원에서 놀았다.| 친구를 만났다.",
        "그는 어제 책에 읽었다.",
        "그는 어제 책을 읽었다.",
    ),
    "en": (
        "I|We|You|They|Students|Teachers/ want| hope| plan| need| try| decided"
        "/ to buy a car.| to read a book.| to go to school.| to wait for the bus.| to stay home.",
        "I want to buy car.",
        "I want to buy a car.",
    ),
    "de": (
        "Er|Sie|Anna|Paul|Niemand|Jeder/ will| muss| kann| soll| darf| möchte"
        "/ mit dem Bus fahren.| auf den Zug warten.| das Buch lesen.| zu Hause sein.| früh gehen.",
        "Anna will mit den Bus fahren.",
        "Anna will mit dem Bus fahren.",
    ),
    "fr": (
        "Il|Elle|On|Marie|Paul|Chacun/ veut| doit| peut| va| aime| espère"
        "/ aller à l’école.| lire le journal.| ouvrir la fenêtre.| rester ici.| boire du thé.",
        "Marie veut ouvrir le fenêtre.",
        "Marie veut ouvrir la fenêtre.",
    ),
    "it": (
        "Lui|Lei|Maria|Paolo|Nessuno|Ognuno/ vuole| deve| può| sa| preferisce| desidera"
        "/ andare a scuola.| leggere il libro.| aprire la porta.| stare in città.| bere un caffè.",
        "Maria vuole andare scuola a.",
        "Maria vuole andare a scuola.",
    ),
    "es": (
        "Él|Ella|María|Pablo|Nadie|Usted/ quiere| debe| puede| suele| prefiere| necesita"
        "/ ir a la escuela.| leer el libro.| soñar con el mar.| ver al niño.| beber un café.",
        "María quiere leer a el libro.",
        "María quiere leer el libro.",
    ),
    "pt": (
        "Ele|Ela|Maria|João|Ninguém|Você/ quer| deve| pode| vai| prefere| costuma"
        "/ ir à escola.| ler o livro.| sonhar com o mar.| ficar em casa.| beber um café.",
        "João quer sonhar em o mar.",
        "João quer sonhar com o mar.",
    ),
}


def corpus_of(language, folder):
    frame = [part.split("|") for part in LANGUAGES[language][0].split("/")]
    text = nlri.Text("\n".join(map("".join, product(*frame))))
    corpus = nlri.Corpus(folder / "good.nlri")
    corpus.add(text, settings=nlri.Settings(language=language, lines="keep"))
    return corpus


def words(text, language):
    report = nlri.analyze(nlri.Text(text), settings=nlri.Settings(language=language))
    return [word.surface for word in report]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_planted_error_is_found_and_its_correction_left_alone(language, tmp_path):
    _, wrong, right = LANGUAGES[language]
    with pytest.warns(nlri.NlriWarning, match="too small"):
        [found] = nlri.check(nlri.Text(f"{wrong}\n{right}"), corpus=corpus_of(language, tmp_path))
    assert wrong[: found["start"]] + found["suggestions"][0] + wrong[found["end"] :] == right


def test_a_suggestion_keeps_the_capital_at_the_head_of_its_sentence(tmp_path):
    corpus = corpus_of("en", tmp_path)
    with pytest.warns(nlri.NlriWarning, match="too small"):
        [found] = nlri.check(nlri.Text("Want we to buy a car."), corpus=corpus)
    assert (found["text"], found["suggestions"][0]) == ("Want we", "We want")


def test_a_name_that_the_corpus_lacks_raises_no_alarm(tmp_path):
    report = nlri.check(
        nlri.Text("Zvonaryov will das Buch lesen."), corpus=corpus_of("de", tmp_path)
    )
    with pytest.warns(nlri.NlriWarning, match="too small"):
        assert list(report) == []


def test_the_commands_follow_the_language_of_the_corpus(cli, tmp_path):
    corpus = corpus_of("de", tmp_path)
    lines = cli("concordance", corpus.path, "--query", "DAS buch", "--format", "jsonl")
    assert len(lines.out.splitlines()) == 36
    refused = cli("check", "--corpus", corpus.path, "--language", "fr", stdin="Il va.")
    assert refused.status == 1
    assert "--language de, not fr" in refused.err


def test_a_table_parts_suggestions_that_hold_spaces(cli, tmp_path):
    corpus = corpus_of("en", tmp_path)
    done = cli("check", "--corpus", corpus.path, "--format", "tsv", stdin="I want to buy car.")
    header, row = (line.split("\t") for line in done.out.splitlines())
    cells = dict(zip(header, row, strict=True))
    assert cells["suggestions"].split(" | ")[0] == "buy a"
    assert cells["counts"].split(" | ")[:2] == ["buy car: 0", "buy a car: 36"]


@pytest.mark.parametrize(
    ("language", "cut"),
    [
        ("en", "She| doesn't| owe| $|3,000.50|,| a| well-known| sum| (|she| says|)|."),
        ("fr", "«| L’été| »|,| peut-être| !"),
        ("ko", "나는| 3시에| 학교에| 간다|."),
        ("zh", "他|在|2020|年|用|iPhone|拍|照|。"),
    ],
)
def test_words_are_cut_at_spaces_and_signs_and_chinese_by_character(language, cut):
    assert words(cut.replace("|", ""), language) == [each.strip() for each in cut.split("|")]


@given(st.text(max_size=40), st.sampled_from(["en", "zh"]))
def test_the_words_add_up_to_the_text(text, language):
    text = "".join(each for each in text if each.isprintable())
    # An Aozora Bunko note is no part of the text.
    assume("［＃" not in text)
    assert "".join("".join(words(f"a {text}", language)).split()) == "".join(f"a {text}".split())
