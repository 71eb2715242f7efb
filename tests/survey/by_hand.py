"""Texts whose figures can be worked out by hand, and ways to look into a report."""

import nlri

# Spaces settle the cuts, so that every count can be made by eye.
BOOKS = [
    nlri.Text("犬 猫 犬 鳥。", "a"),
    nlri.Text("犬 馬。\n馬 馬 猫 馬。", "b"),
    nlri.Text("馬 馬 馬 馬 馬 馬 馬 馬 馬 猫。", "c"),
]


def keyed(report):
    rows = list(report)
    by_key = {row[report.fields[0]]: row for row in rows}
    assert len(by_key) == len(rows)
    return by_key


def column(report, field):
    return {key: row[field] for key, row in keyed(report).items()}
