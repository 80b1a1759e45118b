"""The live page, in a real browser and over plain HTTP."""

import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
from urllib.parse import quote

import numpy as np
import pytest
import yaml
from selenium import webdriver
from selenium.webdriver.support.select import Select

from helpers import WBANCHAN, free_address, wait_until
from wbanchan.server import control

HOSTILE = "<img src=x onerror=document.title='hacked'>"
TOKEN = "a-token-of-some-length"
QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromedriver"):
        pytest.skip("conda-forge has no Chromium")
    options = webdriver.ChromeOptions()
    for flag in [
        *QUIET.split(),
        "--disable-component-update",
        "--window-size=1400,1050",
        *["--no-sandbox"] * (not os.geteuid()),
    ]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def served(bench, *flags):
    ends = {name: {"tx": free_address(), "rx": free_address()} for name in ("enb", HOSTILE)}
    nodes = {
        "enb": {"position_m": [0, 0, 1], **ends["enb"]},
        HOSTILE: {"position_m": [4, 3, 1], "noise_dbfs": -90, **ends[HOSTILE]},
    }
    document = {"sample_rate": 1.92e6, "center_freq_hz": 2.45e9, "seed": 1, "control": bench.control, "nodes": nodes}
    (bench.folder / "links.yml").write_text(yaml.dump(document, sort_keys=False))
    bench.serve(bench.folder / "links.yml", "--web", 0, *flags)
    return document, re.search(r"http://\S+", bench.log)[0]


def text(browser, name):
    return browser.find_element("id", name).text


def test_it_shows_drags_changes_and_refuses(bench, browser):
    document, url = served(bench, "--web-token", TOKEN, "--real-time")
    browser.get(url)
    wait_until(lambda: "Waiting for enb to send" in text(browser, "trouble"))
    assert f"enb-{HOSTILE} free-space 5.00 -54.2 35.8 35.8" in text(browser, "links") and HOSTILE in text(
        browser, "plan"
    )
    for seed, name in enumerate(document["nodes"]):
        bench.stand_in(document, name, "exchange", 10**9, seed, bench.folder / "unused.npy")
    wait_until(
        lambda: re.search(r"^(?!0\.00)[\d.]+ s simulated . (?!0\.00)[\d.]+ of real time", text(browser, "clock"))
    )

    middle = "const b = document.querySelector('[data-name=enb] .shape').getBoundingClientRect(); return [b.x+9, b.y+9]"
    (x, y), hand = map(round, browser.execute_script(middle)), webdriver.ActionChains(browser)
    hand.w3c_actions.pointer_action.move_to_location(x, y).pointer_down().move_to_location(x + 60, y - 40).pointer_up()
    hand.perform()
    wait_until(
        lambda: "Changed enb" in text(browser, "outcome") and re.search(r"free-space [34]\.\d", text(browser, "links"))
    )

    Select(browser.find_element("id", "target")).select_by_visible_text(HOSTILE)
    browser.find_element("id", "key").send_keys("noise_dbfs")
    browser.find_element("id", "value").send_keys("loud\n")
    wait_until(lambda: "Refused: noise_dbfs='loud'" in text(browser, "outcome"))
    browser.find_element("id", "value").clear()
    browser.find_element("id", "value").send_keys("-70\n")
    wait_until(lambda: bench.status()["nodes"][HOSTILE]["rx"]["noise_dbfs"] == -70)
    assert browser.title == "wbanchan" and not browser.find_elements("tag name", "img")
    assert not [each for each in browser.get_log("browser") if each["level"] == "SEVERE"]
    browser.get("about:blank")


def test_strangers_floods_and_stalled_browsers(bench, cli):
    document, url = served(bench, "--web-token", TOKEN)
    port, bearer = int(re.search(r":(\d+)/", url)[1]), {"Authorization": f"Bearer {TOKEN}"}

    def ask(path="/api/view", body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
        connection.request(
            "POST" if body else "GET", path, body, bearer | {k.replace("_", "-"): v for k, v in headers.items()}
        )
        response = connection.getresponse()
        return response.status, response.read()

    command, as_json = (
        json.dumps({"command": "set", "target": "enb", "settings": {"tx_power_dbm": 3}}),
        {"Content_Type": "application/json"},
    )
    assert json.loads(ask("/api/command", command, **as_json)[1])["ok"]
    assert (
        ask(Host="evil.example")[0]
        == ask(Origin="http://evil.example")[0]
        == ask(Sec_Fetch_Site="cross-site")[0]
        == 403
    )
    assert ask(Authorization="Bearer wrong")[0] == 401 and ask("/api/command", command)[0] == 415
    assert ask("/api/command", " " * 2**17, **as_json)[0] == 413 and ask("/../view.py")[0] == 404

    with socket.create_connection(("127.0.0.1", port)) as stalled:
        stalled.sendall(
            f"GET /api/view HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n\r\n".encode() * 20
            + b"GET /"
        )
        radios = [
            bench.stand_in(document, name, "exchange", 10**6, 1, bench.folder / f"{k}.npy")
            for k, name in enumerate(document["nodes"])
        ]
        assert [each.wait(60) for each in radios] == [0, 0]
        spectrum = json.loads(ask(f"/api/view?node={quote(HOSTILE)}")[1])["spectrum"]
        assert -92 < np.median(spectrum["y"]) < -70 and spectrum["node"] == HOSTILE  # its noise, and any signal
        assert (
            429 in {ask("/page.css")[0] for _ in range(600)} and control.ask(bench.control, {"command": "status"})["ok"]
        )
        bench.server.send_signal(signal.SIGTERM)
        assert bench.server.wait(10) == 0
    cli("serve", bench.folder / "links.yml", "--web", "192.0.2.1:80", refused="needs --web-token")


@pytest.mark.parametrize(
    ("name", "reading"),
    [("ward", r"ECG to the gateway\s+[1-9]\d+%"), ("ranging", r"8\.00 m\s+Double-sided\s+(7\.9|8\.[01])")],
)
def test_the_demos(name, reading, bench, browser):
    demo = bench.start(*WBANCHAN, "demo", "--live", name, "--web", 0, stdout=subprocess.PIPE, text=True)
    browser.get(demo.stdout.readline().split()[-1])
    wait_until(lambda: re.search(reading, text(browser, "readings")))
    if name == "ranging":
        browser.find_element("id", "slider").send_keys(webdriver.Keys.END)
        wait_until(lambda: re.search(r"28\.00 m\s+Double-sided\s+(27\.9|28\.[01])", text(browser, "readings")))
    else:
        browser.find_element("css selector", "#controls button").click()
        wait_until(lambda: "Changed" in text(browser, "outcome"))
    browser.get("about:blank")
    demo.terminate()
    assert demo.communicate(timeout=10)[0].endswith("Stopped\n")
