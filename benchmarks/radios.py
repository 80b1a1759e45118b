"""The reference receivers' speed beside GNU Radio's ofdm_rx, and their false alarms in noise."""

import time

import numpy as np

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from timing import header, in_turns, row
from wbanchan.analysis.ranging import RangingTrials, errors_m
from wbanchan.radios import ofdm


def whole_flowgraph_timer(connect, x):
    """By the process's CPU time, of all the receiver's threads and its source."""

    def timer():
        graph = gr.top_block()
        kept = connect(graph, blocks.vector_source_c(x))  # noqa: F841
        start = time.process_time()
        graph.run()
        return len(x) / (time.process_time() - start)

    return timer


def speeds():
    rng, oqpsk, hrp = np.random.default_rng(0), wb.OqpskRadio(), wb.HrpRadio()
    noisy = wb.Awgn(noise_dbfs=-20, seed=1).process
    frames = noisy(np.concatenate([np.pad(oqpsk.transmit(rng.bytes(20)), (0, 768)) for _ in range(300)]))
    cases = {
        "`oqpsk_rx`, frames back to back": (lambda graph, source: graph.connect(source, wbanchan.oqpsk_rx()), frames),
        "`oqpsk_rx`, noise": (lambda graph, source: graph.connect(source, wbanchan.oqpsk_rx()), noisy(0 * frames)),
        "`hrp_rx`, preambles back to back": (
            lambda graph, source: graph.connect(source, wbanchan.hrp_rx()),
            noisy(np.tile(np.pad(hrp.preamble(), (0, 5000)), 32)),
        ),
        "`hrp_rx`, noise": (lambda graph, source: graph.connect(source, wbanchan.hrp_rx()), noisy(0 * frames)),
        "GNU Radio's `ofdm_rx`": (ofdm.connect_receiver, noisy(ofdm.modulate(ofdm.random_packets(1200, rng)))),
    }
    rates = in_turns(*(whole_flowgraph_timer(connect, x.tolist()) for connect, x in cases.values()), turns=7)
    header("Receiver", "MS/s", "Share of a core at 4 MS/s")
    for name, rate in zip(cases, rates):
        row(name, rate / 1e6, f"{4e6 / rate:.0%}")


def false_alarms(count=10**9, piece=10**6):
    header("In noise alone", "Samples", "Detections")
    for radio in (wb.HrpRadio(), wb.OqpskRadio()):
        source, zeros = wb.Awgn(noise_dbfs=0, seed=1), np.zeros(piece, np.complex64)
        row(
            type(radio).__name__,
            f"{count:.0e}",
            sum(len(radio.receive(source.process(zeros))) for _ in range(count // piece)),
        )


def ranging():
    start, trials = time.process_time(), RangingTrials(wb.HrpRadio(), {"model": "4a-cm3"}, 10, 0, (20, -20), 1e-3)
    errors = errors_m(list(trials.run(1000, 1)))[1]
    header("1000 exchanges over `4a-cm3`, s", "Missed", "Double-sided error, m: 5%", "Median", "95%")
    row(time.process_time() - start, np.isnan(errors).sum(), *np.nanquantile(errors, [0.05, 0.5, 0.95]).tolist())


if __name__ == "__main__":
    speeds()
    ranging()
    false_alarms()
