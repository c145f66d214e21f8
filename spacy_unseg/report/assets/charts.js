
const PLOT = { width: 420, height: 170, left: 58, right: 410, top: 18, bottom: 148 };

function chart(label, ...children) {
  const viewBox = `0 0 ${PLOT.width} ${PLOT.height}`;
  return svg("svg", { viewBox, role: "img", "aria-label": label }, children);
}

const caption = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor }, text);
const rule = (y) => svg("line", { x1: PLOT.left, x2: PLOT.right, y1: y, y2: y });

// values[i] is drawn at i.
function lineChart(label, values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const range = Math.max(most - least, 0.1); // so that noise doesn't look like a trend
  const low = (least + most - range) / 2;
  const last = Math.max(values.length - 1, 1);
  const x = (i) => PLOT.left + ((PLOT.right - PLOT.left) * i) / last;
  const y = (value) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * (value - low)) / range;
  const levels = [low, low + range / 2, low + range];
  const ticks = [...values.keys()].filter((i) => i % Math.ceil(last / 6) === 0);
  return chart(
    label,
    levels.map((level) => [
      rule(y(level)),
      caption(PLOT.left - 6, y(level) + 4, "end", level.toFixed(2)),
    ]),
    svg("polyline", { points: values.map((value, i) => `${x(i)},${y(value)}`).join(" ") }),
    ticks.map((i) => [
      svg("circle", { cx: x(i), cy: y(values[i]), r: 3 }),
      caption(x(i), PLOT.height - 4, "middle", `${i}`),
    ]),
  );
}

// counts[i] is drawn at i + 1, and the last stands for all that follow.
function barChart(label, counts) {
  const step = PLOT.width / counts.length;
  const most = Math.max(...counts, 1);
  const bar = (count, i) => {
    const height = ((PLOT.bottom - PLOT.top) * count) / most;
    const [x, y] = [step * (i + 0.5), PLOT.bottom - height];
    return [
      svg("rect", { x: x - 0.35 * step, y, width: 0.7 * step, height }),
      caption(x, y - 5, "middle", whole(count)),
      caption(x, PLOT.height - 4, "middle", `${i + 1}${i + 1 === counts.length ? "+" : ""}`),
    ];
  };
  return chart(label, counts.map(bar));
}
