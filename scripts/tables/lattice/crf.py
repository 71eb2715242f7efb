"""A conditional random field over the lattice, trained by AdaGrad. Numba compiles the loops.

Labels may be partial: the paths that they allow are made likelier against all paths.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

_BEAM, _STEP, _NEGLIGIBLE = 11.0, 0.35, 0.004
_MOST_LINKS = 4_000_000


class Nodes(NamedTuple):
    """Nodes in the order of their starts. `features` has a row of parameters for each."""

    starts: np.ndarray
    ends: np.ndarray
    costs: np.ndarray
    classes: np.ndarray
    words: np.ndarray
    features: np.ndarray
    allowed: np.ndarray


class CRF(NamedTuple):
    """Parameters are costs: first the pairs of classes, then those of words, then the nodes'.

    The words behind `word` are `followers[first_follower[word]:first_follower[word + 1]]`.
    """

    values: np.ndarray
    odds: np.ndarray
    squares: np.ndarray
    gradient: np.ndarray
    classes: int
    first_follower: np.ndarray
    followers: np.ndarray


@njit(cache=True)
def train(field: CRF, nodes: Nodes, sentences: np.ndarray) -> float:
    """`sentences` has the first node of each and its last, which are edges. Gives the mean loss."""
    links, shares = np.empty((_MOST_LINKS, 4), np.int32), np.empty(_MOST_LINKS)
    touched, loss, done = np.empty(_MOST_LINKS, np.int32), 0.0, 0
    for first, last in sentences:
        wanted, count = _forward(field, nodes, first, last, True, links, shares)
        if wanted == -np.inf:
            continue
        size = _backward(field, nodes, first, last, links, shares, count, -1.0, touched, 0)
        every, count = _forward(field, nodes, first, last, False, links, shares)
        size = _backward(field, nodes, first, last, links, shares, count, 1.0, touched, size)
        loss, done = loss + max(every - wanted, 0), done + 1
        for parameter in touched[:size]:
            slope, field.gradient[parameter] = field.gradient[parameter], 0
            if abs(slope) > _NEGLIGIBLE:
                field.squares[parameter] += slope * slope
                field.values[parameter] += _STEP * slope / np.sqrt(field.squares[parameter])
                field.odds[parameter] = np.exp(-field.values[parameter])
    return loss / max(done, 1)


@njit(cache=True)
def _forward(field, nodes, first, last, only_allowed, links, shares):
    """The log of the sum over paths. Each link is noted, with its share of its node."""
    origin, totals = nodes.starts[first], np.zeros(last - first + 1)
    # The nodes that end at each place, as linked lists.
    heads, nexts = np.full(nodes.ends[last] - origin + 1, -1), np.full(len(totals), -1)
    heads[1], place, count = 0, -1, 0
    fronts, weights, arrivals, best = np.empty(len(totals), np.int64), np.empty(len(totals)), 0, 0.0
    totals[-1] = -np.inf
    for node in range(first + 1, last + 1):
        if only_allowed and not nodes.allowed[node]:
            continue
        if nodes.starts[node] != place:
            place, best, arrivals = nodes.starts[node], -np.inf, 0
            front = heads[place - origin]
            while front >= 0:
                best, front = max(best, totals[front]), nexts[front]
            front = heads[place - origin]
            while front >= 0:
                if totals[front] > best - _BEAM:
                    fronts[arrivals], weights[arrivals] = (
                        first + front,
                        np.exp(totals[front] - best),
                    )
                    arrivals += 1
                front = nexts[front]
        if not arrivals or count + arrivals > _MOST_LINKS:
            continue
        ways = 0.0
        for at in range(arrivals):
            front = fronts[at]
            by_class = nodes.classes[front] * field.classes + nodes.classes[node]
            by_word = _pair(field, nodes.words[front], nodes.words[node])
            share = (
                weights[at] * field.odds[by_class] * (field.odds[by_word] if by_word >= 0 else 1)
            )
            links[count + at, 0], links[count + at, 1] = front, node
            links[count + at, 2], links[count + at, 3] = by_class, by_word
            shares[count + at], ways = share, ways + share
        for at in range(count, count + arrivals):
            shares[at] /= ways
        count, cost = count + arrivals, nodes.costs[node]
        for at in range(nodes.features.shape[1]):
            cost += field.values[nodes.features[node, at]]
        own, end = node - first, nodes.ends[node] - origin
        totals[own], nexts[own], heads[end] = best + np.log(ways) - cost, heads[end], own
    return totals[-1], count


@njit(cache=True, inline="always")
def _pair(field, front, behind):
    low, high = field.first_follower[front], field.first_follower[front + 1]
    while low < high:
        middle = (low + high) >> 1
        if field.followers[middle] == behind:
            return field.classes**2 + middle
        low, high = (middle + 1, high) if field.followers[middle] < behind else (low, middle)
    return -1


@njit(cache=True)
def _backward(field, nodes, first, last, links, shares, count, sign, touched, size):
    """Add how often each parameter is used, times `sign`, to the gradient."""
    chances = np.zeros(last - first + 1)
    chances[-1] = 1
    for at in range(count - 1, -1, -1):
        chance = chances[links[at, 1] - first] * shares[at]
        chances[links[at, 0] - first] += chance
        for column in range(2, 4 if chance > 1e-4 else 0):
            if links[at, column] >= 0:
                field.gradient[links[at, column]] += sign * chance
                touched[size], size = links[at, column], size + 1
    for node in range(first + 1, last):
        for at in range(nodes.features.shape[1] if chances[node - first] > 1e-4 else 0):
            field.gradient[nodes.features[node, at]] += sign * chances[node - first]
            touched[size], size = nodes.features[node, at], size + 1
    return size
