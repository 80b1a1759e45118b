// One curve on a canvas. Its top follows the curve slowly, so that fades show as fades.

const tops = new WeakMap();

export function roundStep(span, count) {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * [1, 2, 5, 10].find((factor) => span / (factor * power) <= count);
}

export function* multiples(step, low, high) {
  for (let k = Math.ceil(low / step); k * step <= high; k++) yield Number((k * step).toPrecision(10));
}

export function drawChart(canvas, { x, y, marks = [] }, xUnit, yUnit, subject = "") {
  const [width, height, scale] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
  [canvas.width, canvas.height] = [width * scale, height * scale];
  const pen = canvas.getContext("2d");
  const colour = (name) => getComputedStyle(canvas).getPropertyValue(name);
  pen.scale(scale, scale);
  pen.font = "11px system-ui, sans-serif";
  pen.fillStyle = colour("--faint");
  if (!x.length) return pen.fillText("No samples yet", 44, height / 2);

  const [before, needed] = [tops.get(canvas), 10 * Math.ceil(Math.max(...y) / 10 + 0.2)];
  const keeps = before?.subject === subject && needed <= before.top && needed >= before.top - 20;
  const top = keeps ? before.top : needed;
  tops.set(canvas, { top, subject });
  const [left, right] = x.length > 1 ? [x[0], x.at(-1)] : [x[0] - 1, x[0] + 1];
  const across = (value) => 44 + ((value - left) / (right - left)) * (width - 84);
  const down = (value) => 14 + Math.min((top - value) / 60, 1) * (height - 32);
  const stroke = (points, name) => {
    pen.beginPath();
    points.forEach((point) => pen.lineTo(...point));
    pen.strokeStyle = colour(name);
    pen.stroke();
  };

  pen.textAlign = "right";
  pen.fillText(yUnit, 38, 8);
  pen.fillText(xUnit, width, height - 4);
  for (const level of multiples(20, top - 60, top - 1)) {
    stroke([[44, down(level)], [width - 40, down(level)]], "--line");
    pen.fillText(level, 38, down(level) + 4);
  }
  pen.textAlign = "center";
  for (const tick of multiples(roundStep(right - left, 8), left, right)) pen.fillText(tick, across(tick), height - 4);
  pen.lineWidth = 1.5;
  const points = x.length > 1 ? x.map((value, k) => [across(value), down(y[k])]) : [top - 60, y[0]].map((level) => [across(x[0]), down(level)]);
  stroke(points, "--accent");
  pen.textAlign = "left";
  marks.forEach(({ at, label }, k) => {
    const name = ["--good", "--bad"][k % 2];
    stroke([[across(at), 14], [across(at), height - 18]], name);
    pen.fillStyle = colour(name);
    pen.fillText(label, width - 150, 24 + 14 * k);
  });
}
