"""wbanchan demo"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click

from ..resources import shipped
from .grc import grc_environment, grc_program, missing_qt
from .options import PATH
from .running import page_address, run_until_stopped, web_options

LIVE_DEMOS, PAGE_DEMOS = ("ofdm", "uwb", "body", "scenario"), ("ward", "ranging")


@click.command("demo")
@click.option(
    "--live",
    type=click.Choice([*PAGE_DEMOS, *LIVE_DEMOS], case_sensitive=False),
    help="A web page, for the first two, or a window.",
)
@web_options("Where ward and ranging serve their page. With it, no browser is opened.")
@click.option("--packets", type=click.IntRange(1, 100_000), default=2000)
@click.option("--picture", type=PATH, default="wbanchan-demo.png")
def command(live: str | None, web: str | None, web_token: str | None, packets: int, picture: Path) -> None:
    """Send GNU Radio's OFDM packets through fading and noise."""
    if web and live not in PAGE_DEMOS:
        raise click.UsageError("--web goes with --live ward and --live ranging")
    if live in PAGE_DEMOS:
        _run_on_a_page(live, web, web_token)
    elif live:
        _run_live(live)
    else:
        _run_headless(packets, picture)


def _run_on_a_page(name: str, web: str | None, token: str | None) -> None:
    from ..server.demos.ranging import Rangers
    from ..server.demos.ward import Ward

    address = page_address(web or "0", token)
    run_until_stopped((Ward if name == "ward" else Rangers)(seed=1), address, "Press Ctrl-C to stop", browse=not web)


def _run_headless(count: int, picture: Path) -> None:
    from gnuradio import gr, wbanchan

    from ..analysis.figures import save_figure
    from ..analysis.plots import plot_channel
    from ..radios import ofdm
    from ..seeds import generator

    title = "EVA fading at 70 Hz and 3.84 MS/s, SNR 30 dB"
    packets, graph = ofdm.random_packets(count, generator(1, "demo")), gr.top_block()
    fading = wbanchan.tdl_fading(sample_rate=3.84e6, profile="eva", doppler_hz=70, seed=1)
    noise = wbanchan.awgn(snr_db=30, seed=1)
    graph.connect(ofdm.connect_transmitter(graph, packets), fading, noise)
    sink = ofdm.connect_receiver(graph, noise)
    started = time.perf_counter()
    graph.run()
    rate_hz = fading.channel.sample_index / (time.perf_counter() - started)
    click.echo(f"ofdm_tx -> tdl_fading -> awgn -> ofdm_rx: {title}")
    click.echo(f"Packets sent:     {count}")
    click.echo(
        f"Packets received: {ofdm.count_received(packets, sink)} (the modem has no coding, so fades cost packets)"
    )
    click.echo(f"Rate reached:     {rate_hz / 1e6:.1f} MS/s, modem included")
    figure = plot_channel(fading.channel)
    figure.suptitle(title)
    save_figure(figure, picture)
    click.echo(f"Picture:          {picture}")


def _run_live(name: str) -> None:
    environment = grc_environment()
    if sys.platform == "linux" and not any(map(environment.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise ValueError("a live demo needs a screen; `wbanchan demo` without --live needs none")
    if lacking := missing_qt():
        raise ValueError(lacking)
    with tempfile.TemporaryDirectory() as folder:
        compiler = [*grc_program("grcc"), "-o", folder, str(shipped("examples") / f"live_{name}.grc")]
        compiled = subprocess.run(compiler, env=environment, capture_output=True, text=True)
        if compiled.returncode:
            raise ValueError(f"grcc could not compile the demo: {(compiled.stdout + compiled.stderr)[-500:]}")
        with subprocess.Popen([sys.executable, f"{folder}/live_{name}.py"], env=environment) as demo:
            try:
                raise SystemExit(demo.wait())
            except KeyboardInterrupt:
                demo.terminate()
