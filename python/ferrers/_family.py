"""The class `Partitions`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from weakref import WeakValueDictionary

from ._arguments import (
    expression_text,
    native_constraints,
    native_method,
    native_resources,
    native_sums,
)
from ._core import integer, make_family
from ._identity import STORED_VERSION, key_of
from ._keywords import ConstraintSignature, constraint_help
from ._markers import TYPE_CHECKING, final, overload
from ._ranks import Ranks
from ._sequence import PartitionSequence

if TYPE_CHECKING:
    from typing import Any, Literal

    from typing_extensions import Unpack

    from ._types import (
        Constraints,
        Groups,
        Integer,
        PartitionLike,
        Parts,
        Resources,
        Runs,
        SumsLike,
    )


# The tasks that reach a worker each carry the family; they should not each build its tables.
_unpickled: WeakValueDictionary[tuple[object, ...], Partitions] = WeakValueDictionary()


def _unpickle(version: int, *stored: Any) -> PartitionSequence:  # noqa: ANN401
    if version != STORED_VERSION:
        raise ValueError(f"this pickle has format {version}, which needs a later ferrers")
    n, constraints, order, selection = stored
    family = Partitions(n, order=order, **constraints)
    family = _unpickled.setdefault(key_of(family._ranks.family), family)
    return family if selection is None else family._select(Ranks(family._ranks.family, *selection))


@final
class Partitions(PartitionSequence):
    """The partitions of `n` that meet every constraint given, as a lazy sequence of tuples.

    `n` may be a range of sums, or absent if the constraints leave finitely many partitions.
    The constraints are keywords, listed below. A SET is an iterable of parts, a dict from parts to
    the most times that each may be used, or text. A SHAPE is a partition, and an EXPR is text,
    or several texts. `order` is "ips" (by length), "revlex" or "lex".

    >>> family = Partitions(100, length=20, max_part=30)
    >>> len(family), (5,) * 20 in family
    (9320724, True)
    >>> list(Partitions(9, parts_in="odd", max_repeat=2, order="lex"))
    [(5, 3, 1), (7, 1, 1), (9,)]
    >>> list(Partitions(outer=(2, 1))), len(Partitions(range(7), max_length=3))
    ([(), (1,), (2,), (1, 1), (2, 1)], 23)
    """

    __doc__ = (__doc__ or "") + constraint_help()
    __signature__ = ConstraintSignature()
    __slots__ = ()

    _unpickle = staticmethod(_unpickle)

    def __init__(
        self,
        n: SumsLike = None,
        length: Integer | None = None,
        *,
        order: str = "ips",
        **constraints: Unpack[Constraints],
    ) -> None:
        given = native_constraints({"length": length, **constraints})
        self._ranks = Ranks(make_family(*native_sums(n), given, order))
        self._whole = None

    @property
    def n(self) -> int:
        """The number that is partitioned, or the last of `sums`."""
        return self._ranks.family.n

    @property
    def sums(self) -> range:
        """The sums that `table` is about: from 0, or from the start of a range, to `n`.

        >>> Partitions(max_length=2, max_part=3).sums
        range(0, 7)
        """
        return range(self._ranks.family.first_sum, self.n + 1)

    @property
    def order(self) -> str:
        """The name of the order."""
        return self._ranks.family.order

    @property
    def constraints(self) -> dict[str, Any]:
        """The constraints that were given, as keyword arguments for another family.

        >>> Partitions(20, 4, parts_in=[5, 1, 2, 3]).constraints
        {'length': 4, 'parts_in': '1..3,5'}
        """
        return self._ranks.family.constraints()

    def count(
        self,
        *,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> int:
        """The number of members, or the sum of an expression over them, exactly or modulo `mod`.

        Every `method` gives the same number. `force=True` runs a job that would list for hours.

        >>> Partitions(10**18, parts_in=[1, 2, 5]).count()
        50000000000000000400000000000000001
        >>> Partitions(30).count(weight="p.count(p[-1])")
        25773
        """
        how = native_method(mod, method, weight)
        return self._ranks.family.count(how, native_resources(resources))

    def verified_count(
        self,
        *,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> tuple[int, str]:
        """The count, checked by other means, and a sentence that says by which.

        >>> Partitions(100, distinct=True).verified_count()[0]
        444793
        """
        how = native_method(mod, method, weight)
        return self._ranks.family.verified_count(how, native_resources(resources))

    @overload
    def table(
        self,
        *,
        by: None = None,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> list[int]: ...
    @overload
    def table(
        self,
        *,
        by: str,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> list[Groups]: ...
    def table(
        self,
        *,
        by: str | None = None,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> list[Any]:
        """The count for each of `sums`, under the same constraints; with `by`, their `stats`.

        >>> Partitions(10, distinct=True).table()
        [1, 1, 1, 2, 2, 3, 4, 5, 6, 8, 10]
        >>> Partitions(4).table(by="durfee")
        [{0: 1}, {1: 1}, {1: 2}, {1: 3}, {1: 4, 2: 1}]
        """
        family, how = self._ranks.family, native_method(mod, method, weight)
        if by is None:
            return family.table(how, native_resources(resources))
        return family.table_by(expression_text(by, "by"), how, native_resources(resources))

    def stats(
        self,
        by: str,
        *,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        share: bool = False,
        **resources: Unpack[Resources],
    ) -> dict[Any, Any]:
        """How many members give an expression each value; by "part", how often each part occurs.

        With `share`, each count is a Fraction of the number of members.

        >>> Partitions(5).stats("length")
        {1: 1, 2: 2, 3: 2, 4: 1, 5: 1}
        >>> Partitions(9).stats("rank % 5")
        {0: 6, 1: 6, 2: 6, 3: 6, 4: 6}
        """
        how = native_method(mod, method, weight)
        family = self._ranks.family
        tally = family.shares if share else family.stats
        return tally(expression_text(by, "by"), how, native_resources(resources))

    def plan(
        self,
        verb: str = "count",
        *,
        by: str | None = None,
        weight: str | None = None,
        mod: Integer | None = None,
        method: str = "auto",
        **resources: Unpack[Resources],
    ) -> str:
        """How a job would be done, what it would track and what it would cost, without doing it.

        >>> print(Partitions(500, where="len(p) % 3 == 0").plan())  # doctest: +ELLIPSIS
        method: states
        tracks: len(p) modulo 3
        estimate: ...
        """
        text = None if by is None else expression_text(by, "by")
        how = native_method(mod, method, weight)
        return self._ranks.family.plan(verb, text, how, native_resources(resources))

    def rank(self, partition: PartitionLike, **resources: Unpack[Resources]) -> int:
        """The position of a member, from 0: another name for `index`.

        >>> Partitions(10).rank("3^2 1^4")
        32
        """
        return self.index(partition, **resources)

    def rank_all(
        self, partitions: Iterable[PartitionLike], **resources: Unpack[Resources]
    ) -> list[int]:
        """The ranks of many members, found together and on several threads.

        >>> Partitions(10).rank_all([(10,), (5, 3, 2)])
        [0, 11]
        """
        return self._ranks.family.rank_all(partitions, native_resources(resources))

    @overload
    def unrank(
        self, rank: Integer, *, runs: Literal[False] = False, **resources: Unpack[Resources]
    ) -> Parts: ...
    @overload
    def unrank(
        self, rank: Integer, *, runs: Literal[True], **resources: Unpack[Resources]
    ) -> Runs: ...
    def unrank(
        self, rank: Integer, *, runs: bool = False, **resources: Unpack[Resources]
    ) -> object:
        """The member of a rank, which cannot be negative. With `runs`, as its multiplicities.

        >>> Partitions(10**12, length=10**12 - 3).unrank(1, runs=True)
        {3: 1, 2: 1, 1: 999999999995}
        """
        family = self._ranks.family
        return family.unrank(integer(rank, "the rank"), bool(runs), native_resources(resources))

    @overload
    def unrank_all(
        self,
        ranks: Iterable[Integer],
        *,
        runs: Literal[False] = False,
        **resources: Unpack[Resources],
    ) -> list[Parts]: ...
    @overload
    def unrank_all(
        self, ranks: Iterable[Integer], *, runs: Literal[True], **resources: Unpack[Resources]
    ) -> list[Runs]: ...
    def unrank_all(
        self, ranks: Iterable[Integer], *, runs: bool = False, **resources: Unpack[Resources]
    ) -> list[Any]:
        """The members of many ranks, found together and on several threads.

        >>> Partitions(10).unrank_all([0, 11])
        [(10,), (5, 3, 2)]
        """
        return self._ranks.family.unrank_all(list(ranks), bool(runs), native_resources(resources))

    @overload
    def sample(
        self,
        count: Integer = 1,
        *,
        seed: Integer | None = None,
        first: Integer = 0,
        method: str = "auto",
        runs: Literal[False] = False,
        **resources: Unpack[Resources],
    ) -> list[Parts]: ...
    @overload
    def sample(
        self,
        count: Integer = 1,
        *,
        seed: Integer | None = None,
        first: Integer = 0,
        method: str = "auto",
        runs: Literal[True],
        **resources: Unpack[Resources],
    ) -> list[Runs]: ...
    def sample(
        self,
        count: Integer = 1,
        *,
        seed: Integer | None = None,
        first: Integer = 0,
        method: str = "auto",
        runs: bool = False,
        **resources: Unpack[Resources],
    ) -> list[Any]:
        """`count` independent uniform members: the samples of `seed` from number `first` on.

        Each depends only on the family, the method, the seed and its number. With no seed, one
        comes from the system, and "auto" is free to take the quickest method.

        >>> family = Partitions(816, length=35)
        >>> samples = family.sample(100, seed=1)
        >>> all(one in family for one in samples), samples[7:8] == family.sample(seed=1, first=7)
        (True, True)
        """
        if seed is None:
            seed = int.from_bytes(os.urandom(8), "little")
            if method == "auto":
                method = self._ranks.family.quickest_sample_method(native_resources(resources))
        numbers = integer(count, "count"), integer(seed, "seed"), integer(first, "first")
        return self._ranks.family.sample(*numbers, method, bool(runs), native_resources(resources))
