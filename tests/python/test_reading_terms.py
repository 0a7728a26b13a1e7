"""The terms that guess reads from a printed series, or from an entry of the OEIS."""

import textwrap

import pytest
import sympy

import ferrers

TERMS = [1, -1, -1, 0, 0, 1, 0, 1, 0, 0, 0, 0, -1, 0, 0]  # Euler's pentagonal series
PARI = "1 - q - q^2 + q^5 + q^7 - q^12 + O(q^15)"
EULER = dict.fromkeys(range(1, 15), -1)

MAPLE = """\
> series(product(1 - q^k, k = 1..15), q, 15);
                  2    5
         1 - q - q  + q

               7    12      15
            + q  - q   + O(q  )

> quit
"""

MATHEMATICA = """\
In[1]:= Series[QPochhammer[q], {q, 0, 14}]

                 2    5    7
Out[1]= 1 - q - q  + q  + q  -

      12       15
>    q   + O[q]
"""

WEB_PAGE = """\
The OEIS is supported by the many generous donors to the OEIS Foundation.
0 1 3 6 2 7
Search
A000000\t\tExpansion of Product_{m >= 1} (1 - q^m).
1543
1, -1, -1, 0, 0, 1, 0, 1, 0, 0, 0, 0, -1, 0, 0 (list; graph; refs; listen; history; text)
OFFSET
0,1
COMMENTS
A "comment, with (unclosed marks
FORMULA
G.f. = 1 - x - x^2 + ...
EXAMPLE
1, 2, 3
"""

INTERNAL = """\
%I A000000 #12 Jan 01 2020
%S A000000 1,-1,-1,0,0,1,
%T A000000 0,1,0,0,0,
%U A000000 0,-1,0,0
%N A000000 Expansion of Product_{m >= 1} (1 - q^m).
%e A000000 G.f. = 1 - x - x^2 + ...
%O A000000 0,1
"""


@pytest.fixture
def guess(tmp_path):
    def from_text(text, **how):
        (path := tmp_path / "terms").write_text(text, encoding="utf-8")
        return ferrers.guess(input=path, **how)

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        PARI,
        f"? eta(q + O(q^15))\ntime = 1 ms.\n%1 = {PARI}\n? ",
        f"sage: f\n{PARI.replace('q', 'x')}\nsage: ",
        f"Euler's series\n\nf := {PARI};\nmemory used=1.2MB",
        f'"{PARI}",,\n,,',
        PARI.replace("q^12", "q^1\\\n2"),
        "0*q^14 - q^12 + q^7 + q^5 - q^2 - q + 1",
        "1 − q − q² + q⁵ + q⁷ − q¹² + O(q¹⁵)",
        "1 - q - q^{2} + q^{5} + q^{7} - q^{12} + 0 q^{14} + ...",
        "q^-1 - 1 - q + q^4 + q^6 - q^11 + O(q^14)",
        "1/q - 1 - q + q^4 + q^6 - q^11 + O[q]^14",
        "q - q^2 - q^3 + q^6 + q^8 - q^13 + O(q^16)",
        "series(1-1*q-1*q^2+1*q^5+1*q^7-1*q^12+O(q^15),q,15)",
        "SeriesData[q, 0, {1, -1, -1, 0, 0, 1, 0, 1,\n 0, 0, 0, 0, -1}, 0, 15, 1]",
        str(sympy.sympify(PARI)),
        MAPLE,
        MATHEMATICA,
        WEB_PAGE,
        WEB_PAGE.replace(" (list", "\n(list").replace("OFFSET\n", "OFFSET\t"),
        WEB_PAGE.replace("0, 1, 0, 1,", "0, 1, 0, 1,\n"),
        WEB_PAGE.replace(" (list; graph; refs; listen; history; text)", ""),
        WEB_PAGE.replace("\n", ",,,\n"),
        INTERNAL,
        INTERNAL.replace(" A000000", ""),
        INTERNAL.replace(",", ";"),
        "".join(f'"{line}"\n' for line in INTERNAL.splitlines()),
        INTERNAL.replace("-1", "1") + f"%V A000000 {','.join(map(str, TERMS))}",
        "Expansion of the series G.f. = 1 - x - x^2 + ...\n" + "\n".join(map(str, TERMS)),
        "# %S A000000 1,2,3\n# 1 + q + q^2\n" + "\n".join(f"{term:e}" for term in TERMS),
    ],
)
def test_the_same_terms_in_every_form(guess, text):
    assert guess(text, exponents=True) == EULER


def test_a_long_series_that_a_terminal_has_broken_anywhere(guess):
    terms = enumerate(ferrers.table(3000))
    series = "1 + " + " + ".join(f"{term}*q^{n}" for n, term in terms if n) + " + O(q^3001)"
    broken = "\n".join(series[at : at + 80] for at in range(0, len(series), 80))
    for text in (series, broken, textwrap.fill(series)):
        found = guess(text)
        assert (found.arguments, found.terms) == ("--colours 1", 3000)


@pytest.mark.parametrize(
    "entry", ["%S A000000 {}\n%O A000000 1,2", "{} (list; graph)\nOFFSET\n1,2"]
)
def test_the_offset_of_an_entry_is_that_of_a_b_file(guess, entry):
    found = guess(entry.format(",".join(map(str, ferrers.table(20)[1:]))))
    assert (found.arguments, found.terms) == ("--colours 1", 20)
    assert "starts at n = 1" in found.evidence


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 + q + 1/2*q^2", "whole coefficients"),
        ("1 + q + q^2/2", "at '/2'"),
        ("q + q^2 + 2.5*q^3", "the end was expected"),
        ("1 + q + q^(3/2)", "must be whole"),
        ("1 + q + q^2 +\n2*t^3", "one variable"),
        ("1 + q + q^2 +", "whole coefficients"),
        ("1 + q + q^2 + q", "power 1 has come twice"),
        ("1 + q + q^5 + O(q^3)", "O term"),
        ("1 + q + ... + 42*q^10", "the end was expected"),
        ("1 + 24 q + 3,200 q^3", "at ',200 q"),
        ("1 + q + q^99999999999", "too large"),
        (f"{PARI}\n{PARI}", "the end was expected"),
        ("SeriesData[q, 0, {1, 1}, 0, 4, 2]", "must be whole"),
        (INTERNAL * 2, "line 9: a second entry"),
        (WEB_PAGE * 2, "line 20: a second entry"),
        (INTERNAL.replace("0,1,0,0,0", "0,1,x"), "line 3: the terms"),
        (INTERNAL.replace("%T", "%C"), "line 4: .*missing"),
        ("1, 24, 324,\n3,200", "line 2: '3,200' is ambiguous"),
        ("1 -24 252 -1,472", "ambiguous"),
        ("1, 24, 324, 3 200", "ambiguous"),
        ("1\n24\n324\n3 200", "line 4: .*ambiguous"),
        ("1,24,324,3,200,25,650,176,256,1,073,720", "'1,073' is ambiguous"),
    ],
)
def test_refusals(guess, text, cause):
    with pytest.raises(ValueError, match=cause):
        guess(text)


def test_a_sparse_series_keeps_to_the_budget(guess):
    with pytest.raises(MemoryError, match="the terms"):
        guess("1 + q + O(q^1000000000)", max_memory=10**6)
