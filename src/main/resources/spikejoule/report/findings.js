// The page of one of the papers' analyses. SHARES comes from FindingsTable.
"use strict";

const LOGARITHMIC = ["background_hz", "cycles_a_step"];
const words = (key) => key.replace(/_j$/, "").replace(/_hz$/, " (Hz)").replaceAll("_", " ");

function text(key, value) {
  if (key.endsWith("_j")) return si(value, "J");
  if (typeof value !== "number") return String(value ?? "-");
  if (SHARES.includes(key)) return percent(value);
  return value >= 100 ? count(value) : short(value);
}

/** An axis for a column, and the factor that puts its values into the axis' unit. */
function scaleOf(key, rows) {
  if (SHARES.includes(key)) return { name: `${words(key)} (%)`, factor: 100 };
  if (!key.endsWith("_j")) return { name: words(key), factor: 1 };
  const unit = unitFor(largest(rows.map((row) => row[key])), "J");
  return { name: `${words(key)} (${unit.name})`, factor: unit.factor };
}

function plot(spec, id) {
  const rows = data.tables[spec.table];
  const group = (row) => spec.by.map((key) => (key === "tau_mem" ? `tau ${row[key]}` : row[key])).join(", ");
  const groups = distinct(rows.map(group));
  const [x, y] = [spec.x, spec.y[0]].map((key) => scaleOf(key, rows));
  const bar = spec.mark === "bar";
  const categories = distinct(rows.map((row) => String(row[spec.x])));
  const scaled = (value, factor) => (value === null ? null : value * factor);
  chart(card(spec.title), id, 340, {
    legend: { type: "scroll", show: spec.by.length > 0 },
    tooltip: { formatter: ({ seriesName, value }) => `${seriesName}\n${short(value[1])}` },
    xAxis: bar
      ? categoryAxis(x.name, 28, categories)
      : valueAxis(x.name, 26, LOGARITHMIC.includes(spec.x) ? { type: "log" } : { scale: true }),
    yAxis: valueAxis(spec.y.length > 1 ? data.study : y.name, 42, { scale: spec.mark === "point" }),
    series: groups.flatMap((name, g) => spec.y.map((key, k) => ({
      name: spec.y.length > 1 ? `${name}, ${key}` : name,
      type: spec.mark === "point" ? "scatter" : spec.mark,
      color: COLOURS[g % COLOURS.length],
      symbol: k > 0 ? "none" : ["circle", "triangle", "rect"][Math.floor(g / COLOURS.length) % 3],
      symbolSize: spec.mark === "point" ? 12 : 4,
      lineStyle: { type: k > 0 ? "dashed" : "solid" },
      data: rows.filter((row) => group(row) === name).map((row) =>
        [bar ? categories.indexOf(String(row[spec.x])) : scaled(row[spec.x], x.factor), scaled(row[key], y.factor)]),
    }))),
  });
}

/** Squares side by side, with a row of them for each group. */
function images(spec, id) {
  const rows = data.tables[spec.table];
  const groups = distinct(rows.map((row) => row[spec.by[0]]));
  const across = rows.length / groups.length;
  const side = Math.sqrt(rows[0][spec.y[0]].length);
  const section = card(spec.title, `From the top: ${groups.join(", ")}.`, true);
  const cell = Math.min(10, (section.clientWidth - 40) / (across * (side + 1)));
  const axis = (squares) => categoryAxis("", 0, Array.from({ length: squares * (side + 1) }, (_, i) => i), { show: false });
  chart(section, id, cell * groups.length * (side + 1) + 40, {
    grid: { left: "center", top: 0, width: cell * across * (side + 1), height: cell * groups.length * (side + 1) },
    xAxis: axis(across),
    yAxis: { ...axis(groups.length), inverse: true },
    visualMap: colourKey("weight", 0, 1, short),
    series: {
      type: "heatmap", progressive: 0, silent: true,
      data: rows.flatMap((row) => row[spec.y[0]].map((value, i) => [
        row[spec.x] * (side + 1) + (i % side), groups.indexOf(row[spec.by[0]]) * (side + 1) + Math.floor(i / side), value,
      ])),
    },
  }, true);
}

heading(`Study: ${data.study}`, "Energy is per sample. Low and high bound a 95 % interval.", "", []);
notes();
data.charts.forEach((spec, i) => (spec.mark === "image" ? images : plot)(spec, `chart-${i + 1}`));
for (const [name, rows] of Object.entries(data.tables)) {
  if (rows.length > 200 || Object.values(rows[0]).some(Array.isArray)) continue;
  const columns = Object.entries(rows[0]).map(([key, value]) =>
    [words(key), (row) => text(key, row[key]), typeof value === "string" ? "text" : ""]);
  table(card(words(name), "", true), columns, rows);
}
