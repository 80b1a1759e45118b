"""What there is to say of each block: its settings, its ports and its purpose."""

import inspect
from dataclasses import dataclass, field, replace

from gnuradio import wbanchan
from gnuradio.wbanchan._grc import CLASSES
from wbanchan.settings import ANTENNAS, POSITIVE, REQUIRED, Choice, Flag, Number, Setting, Text

_ADDRESS_RULE = r"address.isdigit() or address.strip().startswith(('tcp://', 'ipc://'))"


@dataclass
class Block:
    name: str
    label: str
    settings: dict[str, Setting]  # those that a dialog shows
    inputs: list[dict]
    outputs: list[dict]
    ports: str
    asserts: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str | None:
        return getattr(getattr(wbanchan, self.name), "KIND", None)

    @property
    def keywords(self) -> dict[str, Setting]:
        """All that a channel block takes from Python."""
        return getattr(wbanchan, self.name).SETTINGS

    @property
    def exclusive(self) -> dict[str, tuple[str, ...]]:
        return CLASSES[self.kind].EXCLUSIVE if self.kind else {}

    @property
    def purpose(self) -> str:
        text = CLASSES[self.kind].PURPOSE if self.kind else inspect.getdoc(getattr(wbanchan, self.name))
        return "\n\n".join(" ".join(part.split()) for part in text.split("\n\n"))


def stream(count: str = "", **more) -> dict:
    return {"domain": "stream", "dtype": "complex", **({"multiplicity": f"${{ {count} }}"} if count else {}), **more}


def message(name: str, **more) -> dict:
    return {"domain": "message", "id": name, "optional": True, **more}


def channel_block(name: str, label: str) -> Block:
    block = getattr(wbanchan, name)
    settings = dict(block.SETTINGS)
    settings.pop("trace", None)  # a Python object; GRC takes trace_file
    counts = ("num_tx", "num_rx") if "num_tx" in settings else ("", "")
    if name in ("awgn", "path_loss", "oscillator", "front_end", "network"):
        counts = ("num_antennas", "num_antennas")
    else:
        del settings["num_antennas"]
    if name == "network":
        settings["num_antennas"] = replace(settings["num_antennas"], default=5, help="Of all its nodes together.")
    streaming, bursts = {"hide": "${ pdus }"}, message("pdus", hide="${ not pdus }")
    inputs, outputs = [stream(counts[0], **streaming), message("cmd"), bursts], [stream(counts[1], **streaming)]
    ports = "A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings."
    if block.GAIN_OUTPUT:
        outputs.append(stream(label="gain", optional=True, **streaming))
        ports += " The optional `gain` output is the gain that was applied."
    if name in ("awgn", "front_end"):
        del settings["publish_rate_hz"]
    else:
        outputs.append(message("channel"))
        ports += " `channel` publishes the true impulse response."
    asserts = ["doppler_hz_as != 'doppler_hz' or abs(doppler_hz) <= sample_rate / 10"] * (
        name in ("tdl_fading", "uwb_channel")
    )
    return Block(name, label, settings, inputs, [*outputs, bursts], ports, asserts)


def row(check, label: str, help: str, **options) -> tuple:
    return (check, label, help), options


def plain_block(name: str, label: str, inputs: list, outputs: list, ports: str, asserts=(), **rows: tuple) -> Block:
    """The defaults come from the constructor."""
    parameters = inspect.signature(getattr(wbanchan, name)).parameters
    defaults = {key: REQUIRED if each.default is each.empty else each.default for key, each in parameters.items()}
    settings = {key: Setting(default, *rows[key][0], **rows[key][1]) for key, default in defaults.items()}
    return Block(name, label, settings, inputs, outputs, ports, list(asserts))


def radio_blocks() -> list[Block]:
    # fmt: off
    pdus = {"pdus": row(Flag(), "PDUs, not a stream", "Samples come or go as a burst in each message on `bursts`.")}
    sending = {
        "gap_samples": row(Number(0, whole=True), "Gap (samples)", "Zeros after each burst. packet_len counts them."),
        "idle_zeros": row(Flag(), "Zeros while idle", "Keeps the stream, and so the channel's clock, running. Turn it "
                          "off for a tagged stream block, for a USRP Sink with a length tag, and for tx_time."),
    }
    oqpsk = {
        "sample_rate": row(POSITIVE, "Sample rate (Hz)", "2 to 32 times 2e6.", headline=True),
        "with_check_sequence": row(Flag(), "PDUs hold the check sequence", "As those of gr-ieee802-15-4 do."),
        **pdus,
    }
    hrp = {
        "sample_rate": row(POSITIVE, "Sample rate (Hz)", "A multiple of 499.2e6.", headline=True),
        "code": row(Number(1, 32, whole=True), "Code", "The preamble code's index.", headline=True),
        "sync_symbols": row(Number(16, 4096, whole=True), "SYNC symbols", "16, 64, 1024 or 4096; to 256 from code 25."),
        "sfd": row(Number(0, 4, whole=True), "SFD", "0 is that of 802.15.4a, and the rest are 4z's."),
        "hrp_channel": row(Number(0, 15, whole=True), "HRP channel", "Gives its pulse, and checks the code."),
        **pdus,
    }
    samples = [stream(hide="${ pdus }"), message("bursts", hide="${ not pdus }")]
    results, failed = [message("pdus"), message("failed")], " `failed` gives the count of frames that failed."
    whole = "sample_rate % {} == 0"
    return [
        plain_block("oqpsk_tx", "O-QPSK Transmitter", [message("pdus")], samples, "PDUs of bytes in; samples out.",
                    [whole.format("2e6")], **oqpsk, **sending),
        plain_block("oqpsk_rx", "O-QPSK Receiver", samples, results, "Samples in; PDUs of bytes out." + failed,
                    [whole.format("2e6")], **oqpsk, pcap_file=row(Text(), "Capture file", "For Wireshark.")),
        plain_block("hrp_tx", "HRP UWB Transmitter", [message("trigger")], samples, "Any message in; samples out.",
                    [whole.format("499.2e6")], **hrp, **sending,
                    repeat=row(Flag(), "Repeat", "In a stream, send without waiting for a trigger.")),
        plain_block("hrp_rx", "HRP UWB Receiver", samples, results, "Samples in; PDUs of responses out." + failed,
                    [whole.format("499.2e6")], **hrp),
    ]
    # fmt: on


def all_blocks() -> list[Block]:
    count, antennas = Number(1, whole=True), row(ANTENNAS, "Antennas", "An input and an output each.")
    tap = {
        "address": row(Text(), "Address", "tcp://HOST:PORT, ipc://PATH, or a port on loopback.", headline=True),
        "pass_tags": row(Flag(), "Pass tags", "A header with the sample index and the tags. Both ends must agree."),
        "bind": row(Flag(), "Bind", "Otherwise connect. One end binds."),
        "key": row(Text(), "Key", "The topic, for pub and sub."),
        "queue_messages": row(count, "Queue (messages)", "ZeroMQ's high-water mark."),
    }

    def pattern(**words: str) -> tuple:
        return row(Choice(tuple(words)), "Pattern", "The socket's type.", words=words, headline=True)

    each_antenna = (
        [stream("num_antennas")],
        [stream("num_antennas")],
        "One complex input and output for each antenna.",
    )
    # fmt: off
    return [
        channel_block("tdl_fading", "TDL Fading"), channel_block("uwb_channel", "UWB Channel"),
        channel_block("body_fading", "Body Fading"), channel_block("fritchman", "Fritchman Channel"),
        channel_block("path_loss", "Path Loss"), channel_block("awgn", "AWGN"),
        channel_block("scenario", "IEEE Scenario"), channel_block("path_channel", "Moving Paths"),
        channel_block("oscillator", "Oscillator"), channel_block("front_end", "Front End"),
        channel_block("network", "Network"), *radio_blocks(),
        plain_block("zmq_tap_out", "ZMQ Tap Out", [stream()], [stream(optional=True)], "A complex input, and its copy.",
                    [_ADDRESS_RULE], pattern=pattern(pub="Publish: never waits", push="Push: loses nothing"), **tap),
        plain_block("zmq_tap_in", "ZMQ Tap In", [], [stream()], "One complex output.",
                    [_ADDRESS_RULE, "pass_tags or not fill_gaps"],
                    pattern=pattern(sub="Subscribe: may miss samples", pull="Pull: loses nothing"), **tap,
                    fill_gaps=row(Flag(), "Fill gaps with zeros", "So that time stays right."),
                    max_gap=row(Number(0, whole=True), "Longest gap (samples)", "A longer jump counts as a restart.")),
        plain_block("loop_timer", "USRP Loop Timer", *each_antenna, num_antennas=antennas,
                    sample_rate=row(POSITIVE, "Sample rate (Hz)", "The radio's actual rate.", start="samp_rate"),
                    delay_s=row(POSITIVE, "Loop delay (s)", "From receiving a sample to sending it.", headline=True)),
        plain_block("limiter", "Limiter", *each_antenna, num_antennas=antennas,
                    ceiling=row(POSITIVE, "Ceiling", "The largest I or Q.", headline=True)),
        plain_block("response_to_powers", "True Channel to Powers", [message("channel")], [message("powers")],
                    "Messages in and out.", length=row(count, "Taps", "How many to show."),
                    floor_db=row(Number(), "Floor (dB)", "The level of an empty tap.")),
        plain_block("tag_to_level", "Tag to Level", [stream()], [stream(dtype="float")],
                    "A tagged stream in; its level out.",
                    key=row(Text(), "Tag key", "Of tags whose value is a number.")),
        plain_block("packet_meter", "Packet Meter", [stream(label="sent"), message("received")],
                    [stream(dtype="float")], "The sent stream and the received PDUs in; a percentage out.",
                    packet_tag=row(Text(), "Packet tag", "The key that marks a packet's start."),
                    window=row(count, "Window (packets)", "How many to average over.")),
    ]
    # fmt: on
