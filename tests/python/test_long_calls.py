"""Long calls let other threads run, stop at Ctrl-C, and stream in constant memory."""

import contextlib
import dis
import signal
from collections import Counter

import pytest

import stallings
from support import python

# Higman's group, which is infinite and has no proper subgroup of finite index.
HARD = "'<a,b,c,d | abAB b^-1, bcBC c^-1, cdCD d^-1, daDA a^-1>'"
ENDLESS = [
    f"list(stallings.subgroups({HARD}, 200))",
    f"list(stallings.subgroups({HARD}, 200, num_threads=3))",
    "stallings.permutation_reps(4, ['abABB', 'bcBCC', 'cdCDD', 'daDAA'], [], 200)",
    "stallings.permutation_reps(3, ['aaBcbbcAc' * 3], ['aacAbCBBaCAAbbcBc'], 12, num_threads=3)",
    "collections.deque(stallings.subgroups('<a,b,c|>', 20000, normal=True), 0)",
    f"stallings.Subgroup('1', relators={HARD})",
    f"list(stallings.quotients({HARD}, 1_000_000, simple=True, num_threads=2))",
    "collections.deque(stallings.quotients(None, 500_000), 0)",
]

# The other thread can go on only while the call has let go of the GIL.
SCRIPT = """
import collections, os, signal, sys, threading, time, stallings
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.alarm(60)
sys.setswitchinterval(100)
def interrupt():
    for _ in range(10):
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped", len(stallings.permutation_reps(2, [], [], 3)))
"""


@pytest.mark.parametrize("call", ENDLESS)
def test_another_thread_runs_and_sends_ctrl_c(call):
    assert python(SCRIPT.format(call)) == "stopped 11\n"


# A cover of the figure-eight knot: z + 1 and z / (wz + 1) on the projective line modulo p.
LARGE = """
import signal, stallings
p = 50_023
w = next(w for w in range(p) if (w * w - w + 1) % p == 0)
a = [(z + 1) % p for z in range(p)] + [p]
b = [z * pow(w * z + 1, -1, p) % p if (w * z + 1) % p else p for z in range(p)] + [pow(w, -1, p)]
H = stallings.Subgroup.from_graph([a, b], "abABaBAbaB")
graph, db = str(H.graph), stallings.connect(":memory:")

# Signals that nothing looks for during a call count as one.
handled = []
def handle(*_):
    handled.append(1)
    if len(handled) == 3:
        raise KeyboardInterrupt
signal.signal(signal.SIGALRM, handle)
signal.setitimer(signal.ITIMER_REAL, 0.04, 0.04)
try:
    {}
except KeyboardInterrupt:
    print("stopped")
signal.setitimer(signal.ITIMER_REAL, 0)
"""


@pytest.mark.parametrize(
    "call",
    [
        "H.homology()",
        "H.betti()",
        "H.homology(modulus=7)",
        "H.homology(filled='a^5')",
        "H.orbits('(a^3 b^2 a B)^100000 a, b')",
        "db.execute('SELECT stallings_homology(?, ?)', [graph, H.relators])",
    ],
)
def test_long_invariants_stop_at_ctrl_c(call):
    assert python(LARGE.format(call)) == "stopped\n"


def test_a_search_goes_on_after_an_interruption():
    group = "aaBcbbcAc,aacAbCBBaCAAbbcBc"
    found, stops = Counter(), []
    search = stallings.subgroups(group, 8, up_to_conjugacy=True)

    def stop(_, frame):
        """Only from within the search, where no subgroup is on its way to the caller."""
        if frame.f_code.co_name == "take" and frame.f_lasti == waiting_at:
            stops.append(1)
            raise KeyboardInterrupt

    def take():
        for h in search:
            found[h] += 1

    waiting_at = next(i.offset for i in dis.get_instructions(take) if i.opname == "FOR_ITER")
    before = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
    try:
        while True:
            with contextlib.suppress(KeyboardInterrupt):
                take()
                break
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert stops
    assert found == Counter(stallings.subgroups(group, 8, up_to_conjugacy=True))


def test_memory_does_not_grow_with_the_subgroups():
    script = """
import collections, itertools, stallings
search = stallings.subgroups("<a,b | >", 30)
for count in (200_000, 800_000):
    collections.deque(itertools.islice(search, count), 0)
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    early, late = map(int, python(script).split())
    assert late - early < 16_000  # kB, where the tables alone would take 190 MB


def test_python_exits_with_a_search_in_a_daemon_thread():
    script = """
import time, stallings
from multiprocessing.pool import ThreadPool
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
slow = Slow()
pool = ThreadPool(1)
pool.apply_async(stallings.permutation_reps, (2, ["aaabABBAb"], [], 40, "", 4)).wait(0.3)
print("leaving")
"""
    assert python(script) == "leaving\n"
