"""Trains the vectors of words and senses, and rounds them to the whole numbers of their table."""

from collections.abc import Iterator

import numpy as np
import torch
from torch import nn

from nlri._arrays.hashing import Index, ranges
from nlri._engine.lattice.vectors import LAYER_SCALE, SCORE_SCALE, SINGLE_INPUTS

from .candidates import Choices
from .regression import one_of_group

_WIDTH, _HIDDEN = 32, 128
_MOST_WORDS, _MOST_SENSES = 20_000, 20_000
_EPOCHS, _BATCH, _RATE, _DECAY = 3, 2048, 0.008, 0.05
# Each word of the surroundings is hidden so often, since in use some of them are wrong.
_DROPPED = 0.12
# The weighted rows learn the same, so the vectors count for only this much.
_SHARE = 0.6
# What 1 becomes in a word's vector. Each layer doubles it.
_ONE = 8


class _Network(nn.Module):
    """SenseVectors before it is rounded. The last word and the last sense are those not listed."""

    def __init__(self, words: int, senses: int) -> None:
        super().__init__()
        self.words = nn.Embedding(words + 1, _WIDTH, padding_idx=words)
        self.senses = nn.Embedding(senses + 1, _WIDTH, padding_idx=senses)
        self.hidden = nn.Linear((SINGLE_INPUTS + 1) * _WIDTH, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, _WIDTH, bias=False)
        self.words.weight.data *= 0.1
        self.senses.weight.data *= 0.1

    def forward(self, around: torch.Tensor, senses: torch.Tensor, at: torch.Tensor) -> torch.Tensor:
        words = self.words(around)
        inputs = torch.cat(
            [words[:, :SINGLE_INPUTS].flatten(1), words[:, SINGLE_INPUTS:].sum(1)], 1
        )
        meanings = self.output(self.hidden(inputs).relu())
        return (meanings.index_select(0, at) * self.senses(senses)).sum(1)


def rows(found: Choices) -> Iterator[tuple[str, str, str]]:
    torch.manual_seed(1980)
    torch.set_num_threads(1)
    of_candidates = found.features["sense", None]
    words = _commonest(found.surroundings[::3][found.surroundings[::3] > 0], _MOST_WORDS)
    senses = _commonest(of_candidates[found.right], _MOST_SENSES)
    network = _Network(len(words), len(senses))
    _train(network, found, Index(words).find(found.surroundings), Index(senses).find(of_candidates))
    per_nat = 100 * _SHARE * SCORE_SCALE / (4 * _ONE)
    layers = {
        "word": network.words.weight[:-1] * _ONE,
        "sense": network.senses.weight[:-1] * per_nat,
        "hidden": torch.cat(
            [network.hidden.weight.T * LAYER_SCALE, network.hidden.bias[None] * _ONE]
        )
        * 2,
        "output": network.output.weight.T * LAYER_SCALE * 2,
    }
    keys = {"word": words.tolist(), "sense": senses.tolist()}
    for kind, layer in layers.items():
        for at, row in enumerate(layer.round().clip(-127, 127).int().tolist()):
            name = found.names[keys[kind][at]] if kind in keys else ""
            yield kind, name, " ".join(map(str, row))


def _commonest(keys: np.ndarray, most: int) -> np.ndarray:
    distinct, counts = np.unique(keys, return_counts=True)
    return distinct[np.argsort(-counts, stable=True)[:most]]


def _train(network: _Network, found: Choices, around: np.ndarray, senses: np.ndarray) -> None:
    chance, firsts = np.random.default_rng(1980), found.sizes.cumsum() - found.sizes
    steps = len(firsts) // _BATCH
    optimizer = torch.optim.AdamW(network.parameters(), _RATE, weight_decay=_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0, _EPOCHS * steps)
    for _ in range(_EPOCHS):
        for places in np.array_split(chance.permutation(len(firsts)), steps):
            seen, sizes = around[places], found.sizes[places]
            seen[chance.random(seen.shape) < _DROPPED] = network.words.padding_idx
            chosen, at = ranges(firsts[places], sizes), np.arange(len(places)).repeat(sizes)
            scores = network(*map(torch.from_numpy, (seen, senses[chosen], at)))
            loss = one_of_group(
                found.right[chosen],
                sizes.cumsum() - sizes,
                found.prior[chosen],
                found.trust[places],
            )
            gradient = loss(scores.detach().numpy()[:, None])[1][:, 0] / _BATCH
            optimizer.zero_grad()
            scores.backward(torch.from_numpy(gradient).float())
            optimizer.step()
            schedule.step()
            # The layers' weights must fit into a byte.
            for layer in network.hidden, network.output:
                layer.weight.data.clamp_(-0.49, 0.49)
