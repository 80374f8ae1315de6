"""Subgroup, against the reference cases."""

import copy
import hashlib
import json
import math
import pickle
import warnings
from xml.etree import ElementTree

import pytest
import snappy
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import stallings
from stallings import Subgroup
from support import cases, run


def test_folds():
    for case in cases("folds.jsonl"):
        h = Subgroup(case["words"], rank=case["ambient_rank"])
        got = h.rank, h.index, h.canonical, h.graph, h.is_normal
        assert got == tuple(case[k] for k in "rank finite_index canonical graph is_normal".split())
        assert h.homology() == [0] * h.rank
        assert h == Subgroup.from_graph(h.graph) == eval(repr(h))
        assert all(word in h for word in h.canonical.split(","))


def test_pairs():
    for case in cases("pairs.jsonl"):
        h, k = (Subgroup(case[name], case["ambient_rank"]) for name in "hk")
        assert (h & k).canonical == case["intersect"]
        assert (h | k).canonical == case["join"]
        assert (k <= h) == (h >= k) == case["contains"]
        assert (k < h) == (h > k) == (case["contains"] and h != k)
        assert (h == k) == (h.canonical == k.canonical)
        assert h.is_conjugate(k) == case["conjugate"]


def test_presented_groups():
    checked = [c for c in cases("presented.jsonl") if 0 < (c.get("finite_index") or 0) < 30000]
    assert len(checked) >= 8
    for case in checked:
        h = Subgroup(case["subgroup"], case["rank"], case["relators"])
        graph = json.dumps(h.graph, separators=(",", ":")) + "\n"
        assert hashlib.sha256(graph.encode()).hexdigest() == case["graph_sha256"]
        assert h.index == case["finite_index"]
        if "homology" in case:
            assert h.homology() == case["homology"]
        if 0 < (case.get("core_index") or 0) < 50000:
            assert h.core().index == case["core_index"]


def test_results_stay_in_their_group():
    a5 = "<s,t | s^2, t^3, (st)^5>"
    h, k = Subgroup("s", relators=a5), Subgroup("t", relators=a5)
    assert [(x.index, x.homology()) for x in (h & k, h | k)] == [(60, []), (1, [])]
    assert h.normalizer().homology() == [2, 2]
    assert "t^3 s" in h | h and "t" not in h
    assert (h & Subgroup("a,b")).relators is None
    with pytest.raises(ValueError, match="different relators"):
        h & Subgroup("a", relators="aa,bbb,abab")


def test_the_rank_when_none_is_given():
    made = [Subgroup(words) for words in ("a", "", [], "c", [[1, -4]], ["a", "bc"])]
    assert [h.ambient_rank for h in made] == [2, 2, 2, 3, 4, 3]
    assert Subgroup("a^2", relators="a^6").index == 2
    assert Subgroup("s,t^2", alphabet="s,t") == Subgroup("a,bb")


def test_membership():
    h = Subgroup("aa,b,abA")
    assert [w in h for w in ("a^2", "a", "1", "", [1, 2, 1], [-1], [])] == [1, 0, 1, 1, 1, 0, 1]
    with pytest.raises(ValueError, match="one word"):
        h.__contains__("aa,b")
    with pytest.raises(TypeError, match="not an integer"):
        h.__contains__(1)


def test_it_is_a_value():
    h = Subgroup("t", relators="<s,t | s^2, t^3, (st)^5>")
    twins = [pickle.loads(pickle.dumps(h, protocol)) for protocol in range(6)]
    for twin in [*twins, copy.copy(h), copy.deepcopy(h)]:
        assert twin == h and hash(twin) == hash(h)
        assert twin.homology() == [3] and "t" in twin
    assert len({Subgroup("a,b"), Subgroup("ab,b"), Subgroup("a,b", 3), Subgroup("a")}) == 3
    assert h != h.canonical
    h.graph[0].clear()
    assert len(h.graph[0]) == 20
    for name in ("rank", "graph", "_graph", "other"):
        with pytest.raises(AttributeError):
            setattr(h, name, 1)
        with pytest.raises(AttributeError):
            delattr(h, name)


def test_from_permutations():
    for rep in stallings.permutation_reps(2, ["aa", "bbb"], [], 6):
        assert Subgroup.from_graph(rep, "aa,bbb").graph == rep
    assert Subgroup.from_graph([(2, 1, 0), (1, 2, 0)]) == Subgroup.from_graph("[[1,0,2],[2,0,1]]")


def test_numbers_of_any_size():
    n = 2000
    h = Subgroup.from_graph([[1, 0, *range(2, n)], [*range(1, n), 0]])
    assert h.monodromy_order() == math.factorial(n)


@pytest.mark.parametrize(
    "words", ["", "a", "aa,b,abA", "abAB,aaa", "a,b,c,d,e,f,g,h", "x1x30,x2", "a^200"]
)
def test_pictures(words):
    h = Subgroup(words)
    svg = ElementTree.fromstring(h._repr_svg_())
    vertices = len(h.graph[0])
    assert len(svg.findall("{*}path")) == vertices + h.rank - 1
    places = {(float(c.get("cx")), float(c.get("cy"))) for c in svg.findall("{*}circle")}
    assert len(places) == vertices
    assert all(math.dist(p, q) > 24 for p in places for q in places if p != q)


def test_a_large_subgroup_is_not_drawn_or_spelled():
    h = Subgroup("a^100000")
    assert h._repr_svg_() is None
    assert repr(h) == "<Subgroup of rank 1 and index infinite>"


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: Subgroup("a,(b"), "column"),
        (lambda: Subgroup("a,c", 2), "column 3: c is outside rank 2.*rank="),
        (lambda: Subgroup("a", 1025), "limit of 1024"),
        (lambda: Subgroup("a^2000000000"), "limit"),
        (lambda: Subgroup("c", relators="<a,b | aa>"), "column 1"),
        (lambda: Subgroup("a", relators="aa,bb", max_cosets=0), "at least 1"),
        (lambda: Subgroup("a", 2) <= Subgroup("a", 3), "rank"),
        (lambda: Subgroup("a", 2) & Subgroup("a", 3), "rank"),
        (lambda: Subgroup("a").passport(), "infinite index"),
        (lambda: Subgroup.from_graph([[0, 0]]), "folded"),
        (lambda: Subgroup.from_graph([[1, 0], [1, 0]], "aa,bbb"), "relator"),
        (lambda: Subgroup.from_graph([[0], [None]], "aa,bbb"), "finite index"),
    ],
)
def test_bad_input(make, says):
    with pytest.raises(ValueError, match=says):
        make()


def test_an_infinite_index_is_never_an_answer():
    with pytest.raises(stallings.OutOfReach, match="infinite or out of reach"):
        Subgroup("a", relators="aa,bbb", max_cosets=1000)


def test_the_version_is_the_programs():
    assert run("stallings", "--version").split()[-1] == stallings.__version__


def test_sympy_words_keep_their_rank():
    _, a, b, c = free_group("a b c")
    h = Subgroup([a, b])
    assert (h.ambient_rank, h.index, c in h) == (3, None, False)
    assert Subgroup([a], relators="aa,bb,cc,abab,acac,bcbc").index == 4
    assert Subgroup([free_group("t")[1] ** 3]).index == 3
    assert Subgroup(a, rank=5).ambient_rank == 5
    assert Subgroup("a,b", relators=[a**2, b**2, c]).index == 1
    assert next(stallings.subgroups([a**2, b**2], 1)).ambient_rank == 3


@pytest.mark.parametrize("names", ["y x", "b a", "t s", "x2 x1", "x1 x0", "right left"])
def test_sympy_words_are_matched_by_name(names):
    free, y, x = free_group(names)
    sym = [x**2, y**3, (x * y) ** 2]
    for relators in (sym, f"<{x},{y} | {x}^2, {y}^3, ({x}*{y})^2>", FpGroup(free, sym)):
        h = Subgroup([x], relators=relators)
        assert h == Subgroup(str(x), relators=relators) and h.index == 3
        assert x in h and y not in h
    assert Subgroup([x], alphabet=f"{x},{y}") == Subgroup("a")
    assert Subgroup([x], relators=free) == Subgroup("b")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", stallings.ReadingNote)
        h = pickle.loads(pickle.dumps(Subgroup([x])))
    assert str(x) in h and x in h and str(y) not in h and y not in h
    assert h.canonical in h


def test_a_sympy_word_means_what_its_text_means():
    _, y, x = free_group("y x")
    with pytest.warns(stallings.ReadingNote, match="in the order x, y") as notes:
        assert Subgroup([x]) == Subgroup("x")
    assert notes[0].filename == __file__
    assert free_group("b c")[2] not in Subgroup("a,b", 3)
    with pytest.raises(ValueError, match="y is not among the generators x, t"):
        Subgroup([y], alphabet="x,t")
    with pytest.warns(stallings.ReadingNote, match="reading y, x as s, t"):
        assert Subgroup([y], alphabet="s,t") == Subgroup("a")


def test_homology_modulo_a_prime_and_the_betti_number():
    for h in stallings.subgroups("aaabABBAb", 6, up_to_conjugacy=True):
        factors = h.homology()
        assert h.betti() == factors.count(0)
        for p in (2, 3, 5, 2**31 - 1):
            assert h.homology(modulus=p) == sum(n % p == 0 for n in factors)
    free = Subgroup("aa,bb")
    assert (free.betti(), free.homology(modulus=7)) == (2, 2)
    for h in (free, Subgroup("a,b")):
        for modulus in (0, 1, -3, 6, 2**70):
            with pytest.raises(ValueError, match="prime"):
                h.homology(modulus=modulus)


def test_fillings_and_cusps_agree_with_snappy():
    knot = snappy.Manifold("m004")
    group = knot.fundamental_group()
    ((meridian, longitude),) = group.peripheral_curves()
    for h in stallings.subgroups(group, 6, up_to_conjugacy=True):
        assert len(h.orbits([meridian, longitude])) == knot.cover(h.graph).num_cusps()
        if h.cover_type() == "cyclic":
            cover = knot.cover(h.graph)
            assert h.homology(filled=meridian) == cover.homology().elementary_divisors()[:-1]
    with pytest.raises(ValueError, match="finite"):
        Subgroup("aa").orbits("a")


def test_primitive_means_maximal():
    found = list(stallings.subgroups("aa,bbb", 8))
    for h in found:
        assert h.index == 1 or h.is_primitive == (sum(h < k for k in found) == 1)
