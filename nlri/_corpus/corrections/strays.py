"""Places whose text has changed or gone, kept by their surroundings until they are found again."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from nlri._corpus.corrections.anchor import Anchor, AnchorMatch
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.places import Places
from nlri._corpus.corrections.unspaced import UnspacedText
from nlri._corpus.store import blobs
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import StoredDocument


def record(document: StoredDocument, lost: Mapping[int, Places]) -> None:
    if not any(lost.values()):
        return
    whole = UnspacedText(document.whole.text)
    for id, places in lost.items():
        for text, starts in places.items():
            for start in starts.tolist():
                anchor = blobs.pack_json(Anchor.at(whole, text, start)._asdict() | {"text": text})
                document.database.put("strays", document=document.id, correction=id, anchor=anchor)


def recover(document: StoredDocument, corrections: Mapping[int, Correction]) -> dict[int, Places]:
    """The new places of the strays that can be placed with certainty, which then are no more."""
    database = document.database
    query = "SELECT id, correction, anchor FROM strays WHERE document = ?"
    if not (strays := database.rows(query, document.id)):
        return {}
    whole, passages = UnspacedText(document.whole.text), list(document.passages())
    places: dict[int, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for stray, id, blob in strays:
        stored = database.unpack(blobs.unpack_json, blob)
        text = stored.pop("text", corrections[id].text)
        if found := Anchor(**stored).find(whole, text):
            passage = next(each for each in reversed(passages) if each.offset <= found.start)
            end = int(whole.offsets[whole.indexes(found.start)[0] + len(text) - 1]) + 1
            if _stands_apart(passage, found, end):
                database.rows("DELETE FROM strays WHERE id = ?", stray)
                places[id][text].add(found.start)
    return {
        id: {text: np.array(sorted(starts)) for text, starts in own.items()}
        for id, own in places.items()
    }


def _stands_apart(passage: StoredPassage, found: AnchorMatch, end: int) -> bool:
    """An edit beside the text may have made it part of another word: 京都 of 東京都."""
    sides = ((found.new_left, found.start), (found.new_right, end))
    edges = [offset for is_new, offset in sides if is_new]
    return not any(((passage.starts < edge) & (edge < passage.ends)).any() for edge in edges)
