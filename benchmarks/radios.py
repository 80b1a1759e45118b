"""The reference receivers' speed beside GNU Radio's ofdm_rx, their markers' errors, and their false alarms in noise."""

import time

import numpy as np

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from timing import header, in_turns, row
from wbanchan.analysis.ranging import RangingTrials, errors_m
from wbanchan.models.source import SPEED_OF_LIGHT_M_S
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


def marker_error_cm(radio, model, snr_db, seed):
    """Return the error of one marker through one realisation, or NaN for a miss."""
    distance_m, x = 3 + 0.0137 * (seed % 100), radio.preamble()
    channel = wb.UwbChannel(
        sample_rate=radio.sample_rate, model=model, block_len=None, distance_m=distance_m, seed=seed
    )
    radio.reset()
    found = radio.receive(wb.Chain([channel, wb.Awgn(noise_dbfs=-snr_db, seed=seed)]).process_burst(x, 0))
    if not found:
        return np.nan
    flight_s = found[0].marker_s - (len(x) + channel.delay_samples) / radio.sample_rate
    return 100 * (flight_s * SPEED_OF_LIGHT_M_S - distance_m)


def marker_errors():
    radio = wb.HrpRadio()
    header("1000 realisations", "SNR", "Missed", "Earliest, cm", "5%", "Median", "95%", "Latest")
    for model in ("ban-cm3", "ban-cm4-0", "ban-cm4-180", "4a-body-front", "4a-body-back", "4a-cm1", "4a-cm3", "4a-cm4"):
        for snr_db in (np.inf, 0):
            errors = np.array([marker_error_cm(radio, model, snr_db, seed) for seed in range(2000, 3000)])
            figures = np.rint(np.nanquantile(errors, [0, 0.05, 0.5, 0.95, 1])).astype(int)
            row(f"`{model}`", str(snr_db), str(np.isnan(errors).sum()), *map(str, figures))


def overlaps():
    """Pairs of preambles with one code, within 10 dB and 100 kHz of each other. The first has an SNR of 10 dB."""
    radio, rng = wb.HrpRadio(), np.random.default_rng(0)
    x, symbol = radio.preamble(), 1016
    header("1000 pairs, symbols apart", "Markers", "Wrong by over a sample", "Worst, samples")
    for least, most in ((0, 4), (4, 72)):
        errors = []
        for seed in range(1000):
            lag, cycles = rng.integers(least * symbol, most * symbol), rng.uniform(-1e5, 1e5) / radio.sample_rate
            other = 10 ** rng.uniform(-0.5, 0.5) * x * np.exp(2j * np.pi * (cycles * np.arange(len(x)) + rng.random()))
            y = wb.Awgn(noise_dbfs=-10, seed=seed).process(np.pad(x, (0, lag)) + np.pad(other, (lag, 0)))
            radio.reset()
            markers = [found.sample_index - len(x) for found in radio.receive(y)]
            errors += [min(abs(marker), abs(marker - lag)) for marker in markers]
        row(f"{least} to {most}", str(len(errors)), str(np.sum(np.array(errors) > 1)), f"{max(errors):.0f}")


if __name__ == "__main__":
    speeds()
    ranging()
    marker_errors()
    overlaps()
    false_alarms()
