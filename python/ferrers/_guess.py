"""From a table to a conjectured product."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set

from . import _core
from ._arguments import RESOURCE_NAMES, native_resources
from ._counting import table
from ._family import Partitions
from ._markers import TYPE_CHECKING, overload
from ._reading import native_layout

if TYPE_CHECKING:
    from os import PathLike
    from typing import Any, Literal

    from typing_extensions import Unpack

    from ._reading import Columns
    from ._types import ConstraintsAndResources, Integer

    Source = Integer | Partitions | Iterable[Integer] | None


class Guess:
    """A family with the same table, as far as that goes: a conjecture, never a proof.

    `constraints` are its keywords, and `arguments` the same for the command. Of the `terms` after
    the first, `fitted` fix its exponents, which have the `period`. `evidence` says so in words.

    >>> found = guess(200, min_gap=2)
    >>> found.constraints, found.terms, found.period
    ({'parts_in': 'mod:5:1,4'}, 200, 5)
    """

    def __init__(self, found: tuple[dict[str, Any], str, int, int, int, str]) -> None:
        self.constraints, self.arguments, self.terms = found[:3]
        self.fitted, self.period, self.evidence = found[3:]

    def __str__(self) -> str:
        return self.arguments

    def __repr__(self) -> str:
        return f"<Guess {self.arguments}, from {self.terms} terms>"


def _table_of(source: Any, keywords: Any, resources: Any) -> list[Any]:  # noqa: ANN401
    if isinstance(source, str | bytes | Mapping | Set):
        raise TypeError(
            f"the terms must be a sequence, not {type(source).__name__}; a file is input="
        )
    if isinstance(source, range):
        raise TypeError("give the greatest sum, or a list of the terms, not a range")
    if not isinstance(source, Iterable):
        return list(table(source, **keywords, **resources))
    weight = keywords.pop("weight", None) if isinstance(source, Partitions) else None
    if keywords:
        raise TypeError(f"{', '.join(keywords)} can be given only with a sum")
    if isinstance(source, Partitions):
        if source.sums.start > 0:
            raise ValueError("a guess needs the table from 0, and this family starts later")
        return list(source.table(weight=weight, **resources))
    return list(source)


@overload
def guess(
    source: Source = None,
    /,
    *,
    input: str | PathLike[str] | None = None,
    columns: Columns = None,
    header: bool | None = None,
    exponents: Literal[False] = False,
    weight: str | None = None,
    **keywords: Unpack[ConstraintsAndResources],
) -> Guess | None: ...
@overload
def guess(
    source: Source = None,
    /,
    *,
    input: str | PathLike[str] | None = None,
    columns: Columns = None,
    header: bool | None = None,
    exponents: Literal[True],
    weight: str | None = None,
    **keywords: Unpack[ConstraintsAndResources],
) -> dict[int, int]: ...
def guess(
    source: Source = None,
    /,
    *,
    input: str | PathLike[str] | None = None,
    columns: Columns = None,
    header: bool | None = None,
    exponents: bool = False,
    weight: str | None = None,
    **keywords: Unpack[ConstraintsAndResources],
) -> Guess | dict[int, int] | None:
    """A product family that has the same table, or None if there is no pattern.

    The table is that of a sum with constraints, of a `Partitions`, a sequence of terms, or the
    file `input`: an OEIS entry or b-file, a printed series, a list, or a table, of which `columns`
    and `header` say what they do in `read_partitions`. With `exponents`, the result is the a(x) for
    which the table is the product of (1 - q^x)^-a(x).

    >>> guess(100, distinct=True)
    <Guess --parts-in odd, from 100 terms>
    >>> guess(200, min_gap=3) is None
    True
    >>> guess([1, 1, 3, 6, 13], exponents=True)
    {1: 1, 2: 2, 3: 3, 4: 4}
    """
    given: Any = {**keywords, **({} if weight is None else {"weight": weight})}
    resources: Any = {key: given.pop(key) for key in RESOURCE_NAMES & {*given}}
    native = native_resources(resources)
    if input is None and (columns is not None or header is not None):
        raise TypeError("columns and header can be given only with input")
    if input is None and source is not None:
        readings = [(_table_of(source, given, resources), "")]
    elif input is not None and source is None and not given:
        with open(input, "rb") as file:
            readings = _core.series_readings(
                file.read(), native_layout(columns, None, header), native
            )
    else:
        raise TypeError("give a sum with its constraints, a family, terms or input, but only one")
    if exponents:
        return dict(enumerate(_core.product_exponents(readings[0][0], native)[1:], 1))
    for terms, note in readings:
        if (found := _core.guess(terms, native)) is not None:
            result = Guess(found)
            result.evidence += f"; {note}" if note else ""
            return result
    return None
