"""How the cost grows, and whether the hot loops vectorise."""

import re

import numba

import wbanchan as wb
from timing import buffers, eva, header, in_turns, process_timer, resident_mb, row, spread
from wbanchan.dsp import by_path, convolve, noise


def growth():
    def costs(name, values, make):
        header(name, *(f"{value:g}" for value in values))
        row("ns a sample", *(1e9 / rate for rate in in_turns(*(process_timer(*make(value)) for value in values))))

    chunks = (64, 256, 1024, 4096, 16384, 65536)
    costs("Chunk, 1x1", chunks, lambda chunk: (eva(), chunk))
    costs("Chunk, 4x4", chunks, lambda chunk: (eva(4), chunk))
    costs("Paths over 2.5 us", (2, 8, 32, 128, 1024), lambda paths: (spread(paths, 2.5e-6),))
    costs("Span of 9 paths, us", (0.1, 1, 10, 100, 1000, 10000), lambda span: (spread(9, span * 1e-6),))
    costs("Doppler, Hz", (0, 70, 300, 1e3, 1e4, 1e5, 1e6, 3.072e6), lambda hz: (eva(doppler_hz=hz),))
    costs("Antennas a side", (1, 2, 4, 8, 16), lambda antennas: (eva(antennas),))


def stream_length():
    header("Samples so far", "ns a sample", "Resident MB")
    chain = wb.Chain([eva(), wb.Awgn(seed=1)])
    x, out = buffers(chain, 65536)
    for goal in (10**7, 10**8, 10**9):
        while chain.sample_index < goal:
            chain.process(x, out=out)
        row(f"{goal:.0e}", 1e9 / in_turns(process_timer(chain))[0], resident_mb())
    chain.seek(10**12)
    row("1e+12, by `seek`", 1e9 / in_turns(process_timer(chain))[0], resident_mb())


def vectorisation():
    """A cached kernel cannot be inspected, so each is compiled again."""
    header("Kernel", "Operations on vectors", "On single numbers")
    for kernel in (
        convolve.convolve_by_fft,
        convolve.convolve_directly,
        by_path.convolve_by_path,
        noise.add_noise,
        noise.shaped_noise,
    ):
        again = numba.njit(kernel.signatures[0], fastmath=kernel.targetoptions["fastmath"], error_model="numpy")(
            kernel.py_func
        )
        operations = re.findall(r"= f(?:mul|add|sub) [a-z ]*(<\d+ x )?float", again.inspect_llvm(again.signatures[0]))
        row(f"`{kernel.__name__}`", sum(map(bool, operations)), operations.count(""))


if __name__ == "__main__":
    growth()
    stream_length()
    vectorisation()
