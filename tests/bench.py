"""The server and its peers, as real processes."""

import subprocess
import sys

import numpy as np
import yaml

from helpers import ROOT, WBANCHAN, free_address, wait_until
from wbanchan.server import control


class Bench:
    def __init__(self, folder):
        self.folder, self.control, self.processes = folder, free_address(), []

    def start(self, *command, **options):
        self.processes.append(subprocess.Popen(list(map(str, command)), **options))
        return self.processes[-1]

    def serve(self, *arguments):
        with (self.folder / "log").open("w") as log:
            self.server = self.start(*WBANCHAN, "serve", *arguments, stdout=log, stderr=log)
        wait_until(lambda: "Serving" in self.log or self.server.poll() is not None)
        assert self.server.poll() is None, self.log

    def serve_file(self, document):
        (self.folder / "links.yml").write_text(yaml.dump({**document, "control": self.control}, sort_keys=False))
        self.serve(self.folder / "links.yml")

    def stand_in(self, document, name, *arguments):
        node = document["nodes"][name]
        return self.start(sys.executable, ROOT / "tests/srsran_stand_in.py", node["tx"], node["rx"], *arguments)

    def radio(self, document, name, count, seed):
        return self.stand_in(document, name, "exchange", count, seed, self.folder / f"{name}.npy")

    def received(self, name):
        return np.load(self.folder / f"{name}.npy")

    def status(self):
        return control.ask(self.control, {"command": "status"}, 30)

    def samples(self, name):
        return self.status()["nodes"][name]["rx"]["samples"]

    @property
    def log(self):
        return (self.folder / "log").read_text()


def cell(*ues, stages=("tdl:eva,doppler_hz=70",), noise_dbfs=-40, **ue_options):
    nodes = {
        name: {
            "tx": free_address(),
            "rx": free_address(),
            "noise_dbfs": noise_dbfs,
            **(ue_options if name in ues else {}),
        }
        for name in ("enb", *ues)
    }
    links = [{"from": a, "to": b, "stages": list(stages)} for ue in ues for a, b in (("enb", ue), (ue, "enb"))]
    return {"sample_rate": "23.04e6", "seed": 5, "nodes": nodes, "links": links}
