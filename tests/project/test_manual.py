"""The manual's examples run, and each number that they print is believable.

Python blocks run in order, a `yaml` block is a link file, and the `wbanchan` lines of `sh` blocks run. An example that
prints a result must have a row in BELIEVABLE. Its ranges are what theory or the model's source allows.
"""

import contextlib
import io
import re
import shlex
from pathlib import Path

import pytest

import wbanchan as wb
from helpers import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NUMBER = r"(?<![\w.\\])-?\d+\.?\d*(?:e[+-]?\d+)?(?![\w.])"
NO_RESULT = ("list", "plot", "apply", "export", "validate")  # they name files or settings, and have tests of their own


def near(value, within):
    return value - within, value + within


def times(value, factor):
    return value / factor, value * factor


def rayleigh_rate(ebn0_db):
    ratio = 10 ** (ebn0_db / 10)
    return (1 - (ratio / (1 + ratio)) ** 0.5) / 2


THERMAL_1_MHZ_DBM = -113.98
RATES = r"^\S+ +(\S+e[+-]\d+) "  # the second column of a sweep
LOSS_AND_SNR = r" (\d+\.\d) +(\d+\.\d) "  # of the links whose receiver has noise
ONE_RAY_SET = [(0, 1e-7), (2e-9, 5e-8), (1, 100), (1, 100)]  # two delays and two counts of taps, indoors

# For each page: a part of an example's text, what to read from its output, and the range of each number that is read.
BELIEVABLE = {
    "body.md": [
        # A walking wrist fades a few times a second, for a good part of each step.
        ("fades.crossing_rate_hz", NUMBER, [(1, 5), (0.03, 0.4), (10, 30), (0.1, 0.6), (0.01, 0.3)]),
    ],
    "command-line.md": [
        ("tdl:flat,doppler_hz=1000", RATES, [times(rayleigh_rate(ebn0_db), 2) for ebn0_db in range(0, 21, 5)]),
        ("result.points[0].rate", NUMBER, [near(0.0786, 0.004)] * 3),  # Q(sqrt(2)), from 300,000 bits
    ],
    "motion.md": [
        ("np.angle(y[501]", NUMBER, [near(-2.6e9 * 1e-7, 0.1)]),
        ("crystal.delay_samples", NUMBER, [near(20 * 80 + 16, 0), near(-80, 1e-6)]),
    ],
    "networks.md": [
        ("--check", LOSS_AND_SNR, [(45, 70), (28, 56)] * 4),  # noise at -98 or -101 dBm
        ("gateway.x", RATES, [(0, 0.01), (0, 0.25)]),  # at about 40 and 14 dB of SNR, with fading
    ],
    "radios.md": [
        ("frame.payload", r"72 beats a minute' (\S+) (\S+) (\S+)", [near(5216, 1), near(0, 0.5), near(98e3, 500)]),
        ("--link oqpsk", RATES, [(0, 0.4), (0.02, 1)]),  # at about 4 and -7 dB of SNR
        ("radio.failed_frames", r"^\[b'whole'\] (\d+)", [near(1, 0)]),
        ("found.offset_hz", NUMBER, [near(0, 1e3), (0, 1016), (0.05, 1)]),
        ("two_way_ranging(net", NUMBER, [near(10, 0), near(10 + 6, 0.01), near(10, 0.01)]),
        ("wbanchan ranging", r"-sided +(\S+) +(\S+)", [near(0, 0), near(6, 0.3), near(0, 0), near(0, 0.3)]),
    ],
    "scenarios.md": [
        # 6.6 log10(300 mm) + 36.1 dB, after TG6's 8.2.6
        ("link.budget", NUMBER, [near(-52.45, 0.01), near(-52.45 - THERMAL_1_MHZ_DBM - 10, 0.02)]),
        ("wbanchan budget", r"^(?:Median loss|SNR) +(\S+)", [near(52.45, 0.01), near(55.53, 0.02)]),
        ('"p1238"', r"\d+\.\d+", [near(loss_db, 0.1) for loss_db in (60.6, 69.6, 78.6)]),  # 67.6 + 30 log10(d) - 28
    ],
    "tutorial.md": [
        ("onbody-2g4-measured", NUMBER, [near(64.9, 0)]),
        ("point.rate", NUMBER, [times(0.5 / (1 + 10 ** (snr_db / 10)), 3) for snr_db in (4.1, 9.1, 14.1)]),  # DBPSK
        ("len(rays.delays_s)", r"(?:^|(?<==))([\d.e-]+)(?= Delay|, rms|, taps|\)$)", [(20, 3000), *ONE_RAY_SET]),
        ("link.budget", NUMBER, [near(30 - 57, 3), near(30 - 57 + 74, 3)]),  # 4a's office at 10 m, and noise at -74 dBm
        ("flight_s", NUMBER, [near(10, 0.3)]),
        ("--check", LOSS_AND_SNR, [(45, 70), (1, 26)] * 2 + [(45, 70), (28, 56)] * 2),
        ("--link oqpsk", RATES, [(0, 0.3), (0, 0.5), (0, 0.8)]),
    ],
    "uwb.md": [
        ("channel.events", NUMBER, [near(0, 0), near(5 / 299_792_458, 1e-12), (2e-9, 5e-8)]),
        ("delay_statistics", NUMBER, ONE_RAY_SET),
    ],
}


def results_of(page, cli):
    """Yield the text and the output of each example that prints a result."""
    variables = {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(code, variables)
            if "print(" in code:
                yield code, output.getvalue()
        elif language == "yaml":
            Path("links.yml").write_text(code)
            cli("serve", "links.yml", "--check")
        elif language == "sh":
            for line in re.findall(r"^wbanchan .*", code.replace("\\\n", ""), re.M):
                words = shlex.split(line, comments=True)[1:]
                unseeded = words[0] in ("sweep", "ranging") and "--seed" not in words
                output = cli(*words, *(["--seed", 1] if unseeded else []))
                if words[0] not in NO_RESULT:
                    yield line, output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_example_runs_and_prints_believable_numbers(page, cli):
    results, rows = list(results_of(page, cli)), BELIEVABLE.get(page.name, [])
    assert len(results) == len(rows), "each example that prints needs its row"
    for (text, output), (part, pattern, ranges) in zip(results, rows):
        assert part in text
        found = [match.groups() or [match[0]] for match in re.finditer(pattern, output, re.M)]
        numbers = [float(number) for groups in found for number in groups]
        assert len(numbers) == len(ranges), output
        assert all(low <= number <= high for number, (low, high) in zip(numbers, ranges)), output


def test_the_stacks_guide_gives_each_radio_the_ports_of_its_node():
    recipes = re.findall(r"^wbanchan serve (\S+).*?^```", (ROOT / "docs/stacks.md").read_text(), re.M | re.S)
    commands = re.findall(r"^wbanchan serve .*?^```", (ROOT / "docs/stacks.md").read_text(), re.M | re.S)
    assert len(recipes) == 2
    for link_file, text in zip(recipes, commands):
        wanted = [(*node.tx, *node.rx) for node in wb.Network(ROOT / link_file).nodes.values()]
        assert re.findall(r"tx_port=(.*?),rx_port=(.*?),", text) == wanted


@pytest.mark.parametrize(
    ("name", "snr_db", "level_dbfs"),
    [("srsran", (20, 30), (-20, -10)), ("srsran_two_ues", (20, 40), (-35, -10)), ("oai", (20, 45), (-42, -30))],
)
def test_a_stacks_example_has_a_believable_snr_and_level(name, snr_db, level_dbfs):
    network = wb.Network(ROOT / f"examples/{name}.yml")
    for link in network.report():
        sender, receiver = network.nodes[link.source].keys, network.nodes[link.target].keys
        assert snr_db[0] < link.median_snr_db < snr_db[1]
        assert level_dbfs[0] < sender["tx_power_dbm"] - link.loss_db + receiver["rx_gain_db"] < level_dbfs[1]
