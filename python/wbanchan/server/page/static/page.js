// Asks for a view, shows it, and asks again. Names only ever go in as text.

import { drawChart } from "./chart.js";
import { Plan } from "./plan.js";

const MOST_ROWS = 300;
const $ = (id) => document.getElementById(id);
const authorised = location.hash ? { Authorization: `Bearer ${location.hash.slice(1)}` } : {};
const plan = new Plan($("plan"), (name, position_m) => change(name, { position_m }));
const figure = (value, digits = 1) => (value == null ? "–" : value.toFixed(digits));

function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

async function ask(path, options = {}) {
  const response = await fetch(path, { ...options, headers: { ...authorised, ...options.headers } });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function change(target, settings) {
  const body = JSON.stringify({ command: "set", target, settings });
  const reply = await ask("api/command", { method: "POST", headers: { "Content-Type": "application/json" }, body }).catch((error) => ({ error: error.message }));
  $("outcome").className = reply.ok ? "" : "refused";
  $("outcome").textContent = reply.ok ? [`Changed ${target} from sample ${reply.sample} on`, ...reply.warnings].join(". ") : `Refused: ${reply.error}`;
}

function valueOf(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim();
  }
}

// Lists and tables are changed in place, so that an open menu stays open and a click finds its row.
function setOptions(list, names) {
  if (JSON.stringify([...list.children].map((option) => option.value)) !== JSON.stringify(names)) {
    list.replaceChildren(...names.map((name) => element("option", name, { value: name })));
    return true;
  }
}

function setRows(body, rows) {
  while (body.rows.length > rows.length) body.deleteRow(-1);
  rows.forEach((cells, k) => {
    const row = body.rows[k] ?? body.insertRow();
    cells.forEach((text, place) => ((row.cells[place] ?? row.insertCell()).textContent = text));
  });
}

function showLinks({ links, response, success }) {
  const shown = links.slice(0, MOST_ROWS);
  $("link-count").textContent = links.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${links.length}` : "SNR assumes that each node sends at its input_dbfs; SINR, that all send at once";
  $("success").hidden = !success;
  setRows($("links"), shown.map((link) => [link.name, link.scenario, figure(link.distance_m, 2), ...[link.gain_db, link.snr_db, link.sinr_db].map((value) => figure(value)), ...(success ? [`${figure(success[link.name], 0)}%`] : [])]));
  shown.forEach((link, k) => {
    const row = $("links").rows[k];
    row.className = link.name === response.link ? "chosen" : "";
    row.onclick = () => ($("link").value = link.name);
    if (success) row.lastChild.style.background = `color-mix(in srgb, color-mix(in srgb, var(--good) ${success[link.name] ?? 0}%, var(--bad)) 30%, transparent)`;
  });
}

function showNodes(nodes) {
  const rows = Object.entries(nodes).flatMap(([name, sides]) =>
    Object.entries(sides).map(([side, state]) => [name, side, state.present ? "present" : "away", figure(state.rate_hz / 1e6, 2), state.levels_dbfs.map((level) => figure(level)).join(" "), state.clipped ?? "–", state.over_full_scale ?? "–"]),
  );
  $("nodes-section").hidden = !rows.length;
  setRows($("nodes"), rows);
}

function showDemo({ title, readings = [], buttons = [], slider, estimate }) {
  $("title").textContent = title;
  $("demo").hidden = false;
  $("readings").replaceChildren(...readings.map(([label, text]) => element("span", label)));
  readings.forEach(([, text], k) => $("readings").children[k].append(element("b", text)));
  if (!$("controls").children.length) {
    for (const { label, changes } of buttons) $("controls").append(element("button", label, { onclick: () => changes.forEach((each) => change(...each)) }));
    if (slider) {
      const input = element("input", "", { id: "slider", type: "range", min: slider.least, max: slider.most, step: 0.1, value: slider.value });
      let timer = null;
      input.oninput = () => (timer ??= setTimeout(() => ((timer = null), change(slider.target, { position_m: [Number(input.value), 0, 1] })), 70));
      $("controls").appendChild(element("label", slider.label)).append(input);
    }
  }
  $("estimate-section").hidden = !estimate;
  if (estimate) drawChart($("estimate"), estimate, "m", "dB");
}

function show(view) {
  $("clock").textContent = `${view.time_s.toFixed(2)} s simulated · ${view.real_time_ratio.toFixed(2)} of real time · ${view.sample_rate / 1e6} MS/s · seed ${view.seed}`;
  $("trouble").textContent = view.waiting_for.map((wait) => `Waiting for ${wait}`).join(" · ");
  $("plan-section").hidden = !view.movers.length;
  if (view.movers.length) plan.draw(view, view.links.find((link) => link.name === view.response.link));
  if (setOptions($("link"), view.links.map((link) => link.name))) $("link").value = view.response.link;
  if (setOptions($("node"), Object.keys(view.nodes))) $("node").value = view.spectrum.node;
  if (setOptions($("target"), view.settings.targets)) $("target").value = view.settings.target;
  setOptions($("keys"), view.settings.keys);
  showLinks(view);
  showNodes(view.nodes);
  if (view.demo) showDemo(view.demo);
  drawChart($("response"), view.response, "ns", "dB", view.response.link);
  drawChart($("spectrum"), view.spectrum, "MHz", "dBFS", view.spectrum.node);
}

$("change").onsubmit = (event) => {
  event.preventDefault();
  change($("target").value, { [$("key").value.trim()]: valueOf($("value").value) });
};

for (;;) {
  try {
    show(await ask(`api/view?${new URLSearchParams({ link: $("link").value, node: $("node").value, target: $("target").value })}`));
    await new Promise(requestAnimationFrame); // which a hidden tab never gets, so it costs nothing
  } catch (error) {
    $("trouble").textContent = `No answer from the server: ${error.message}`;
    await new Promise((done) => setTimeout(done, 1000));
  }
}
