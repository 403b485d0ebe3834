// The plots. Each function draws into `target` from the report's data.
"use strict";

const Charts = (() => {
  // Okabe and Ito's colours, which stay distinct for colour-blind readers.
  const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
  const dashes = ["solid", "dash", "dot", "dashdot"];
  const stroke = (i) => ({ color: colours[i % colours.length], dash: dashes[Math.floor(i / colours.length) % 4] });

  // Plotly reads tags in text, and text from a config must stay text.
  const plain = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

  const format = (value) => {
    if (value === null || value === undefined || Number.isNaN(value)) return "\u2013";
    if (typeof value !== "number" || (Number.isInteger(value) && Math.abs(value) < 1e15)) return String(value);
    const size = Math.abs(value);
    return size < 1e-4 || size >= 1e6 ? value.toExponential(3) : String(Number(value.toPrecision(4)));
  };

  const axis = (title, more) =>
    ({ title: { text: plain(title) }, automargin: true, zeroline: false, exponentformat: "power", minorloglabels: "complete", ...more });

  const draw = (target, traces, layout) =>
    Plotly.react(target, traces, { height: 440, margin: { t: 30, r: 20 }, font: { size: 13 }, ...layout }, {
      responsive: true,
      displaylogo: false,
      modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    });

  const unpack = (text) => new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);

  const isNamed = (ticks) => typeof ticks[0] === "string";
  // A few values, or ones that span decades, read better evenly spaced.
  const isUneven = (ticks) => ticks.length <= 8 || (ticks[0] > 0 && ticks.at(-1) - ticks.at(-2) > 20 * (ticks[1] - ticks[0]));

  /** Positions and layout for a swept key. */
  function keyAxis({ name, ticks }) {
    if (!isNamed(ticks) && !isUneven(ticks)) return { at: ticks, layout: axis(name, { type: "linear" }) };
    const at = ticks.map((_, i) => i);
    const tickvals = at.filter((i) => i % Math.ceil(ticks.length / (isNamed(ticks) ? 24 : 10)) === 0);
    return { at, layout: axis(name, { type: "linear", tickvals, ticktext: tickvals.map((i) => plain(format(ticks[i]))) }) };
  }

  function colouring(figure, values) {
    const finite = values.filter(Number.isFinite);
    const low = finite.reduce((a, b) => Math.min(a, b), Infinity);
    const high = finite.reduce((a, b) => Math.max(a, b), -Infinity);
    const log = low > 0 && high / low > 100;
    const style = { colorscale: "Viridis", colorbar: { title: { text: plain(log ? `log10 ${figure}` : figure), side: "right" } } };
    if (figure === "stable") {
      Object.assign(style, { zmin: 0, zmax: 1, colorscale: [[0, colours[4]], [1, colours[0]]] });
      Object.assign(style.colorbar, { title: { text: "" }, tickvals: [0, 1], ticktext: ["not stable", "stable"] });
    }
    return { log, style };
  }

  function map(target, maps, { figure, x, y, statistic }) {
    const pair = maps.pairs.find((p) => (p.x === x && p.y === y) || (p.x === y && p.y === x));
    const [xAxis, yAxis] = [x, y].map((name) => maps.axes.find((a) => a.name === name) ?? { name, ticks: [""] });
    const bin = (i, j) => (pair.x === x ? j * xAxis.ticks.length + i : i * yAxis.ticks.length + j);
    const [cases, failed] = [unpack(pair.cases), unpack(pair.failed)];
    const values = figure ? unpack(pair.figures[figure][statistic]) : cases.map(() => NaN);
    const { log, style } = colouring(figure, values);
    const [across, up] = [keyAxis(xAxis), keyAxis(yAxis)];
    const grid = (cell) => yAxis.ticks.map((_, j) => xAxis.ticks.map((_, i) => cell(bin(i, j), i, j)));
    const hovertext = grid((b, i, j) => [
      `${x} ${format(xAxis.ticks[i])}`, ...(y ? [`${y} ${format(yAxis.ticks[j])}`] : []),
      `${figure} ${format(values[b])}`, `${cases[b]} cases, ${failed[b]} failed`].map(plain).join("<br>"));
    const marks = (name, symbol, test) => {
      const points = grid((b, i, j) => (failed[b] > 0 && test(b) ? [i, j] : null)).flat().filter(Boolean);
      const size = Math.max(3, Math.min(12, 300 / Math.max(xAxis.ticks.length, yAxis.ticks.length)));
      return {
        type: "scatter", mode: "markers", name, showlegend: points.length > 0, yaxis: y ? "y" : "y2", hoverinfo: "text",
        x: points.map(([i]) => across.at[i]), y: points.map(([, j]) => up.at[j]), hovertext: points.map(([i, j]) => hovertext[j][i]),
        marker: { symbol, size, color: colours[1], line: { color: "#fff", width: size > 6 ? 1 : 0 } },
      };
    };
    const failures = [marks("all failed", "x", (b) => failed[b] === cases[b]), marks("some failed", "circle", (b) => failed[b] < cases[b])];
    const layout = { xaxis: across.layout, legend: { orientation: "h", y: 1.02, yanchor: "bottom" } };
    if (!y) {
      const line = { type: "scatter", mode: isNamed(xAxis.ticks) ? "markers" : "lines+markers", x: across.at, y: Array.from(values),
                     line: stroke(0), showlegend: false, hovertext: hovertext[0], hoverinfo: "text" };
      return draw(target, [line, ...failures],
                  { ...layout, yaxis: axis(figure, { type: log ? "log" : "linear" }), yaxis2: { overlaying: "y", visible: false, range: [-0.04, 1] } });
    }
    const z = grid((b) => (Number.isNaN(values[b]) ? null : log ? Math.log10(values[b]) : values[b]));
    const heat = { type: "heatmap", x: across.at, y: up.at, z, hovertext, hoverinfo: "text", showscale: Boolean(figure), ...style };
    return draw(target, [heat, ...failures], { ...layout, height: 500, yaxis: up.layout, plot_bgcolor: "#eceff1" });
  }

  const describe = (object, omit) =>
    Object.entries(object).filter(([key, value]) => value !== null && typeof value !== "object" && !omit.includes(key))
      .map(([key, value]) => `${key} ${format(value)}`).join(", ");

  function convergence(target, series, figure) {
    const traces = series.filter((one) => one[figure]).map((one, i) => ({
      type: "scatter", mode: "lines+markers", x: one.dx, y: one[figure].values, line: stroke(i),
      name: plain(`${describe(one, []) || "all cases"}: slope ${one[figure].orders.at(-1)?.toFixed(2) ?? "unknown"}`),
    }));
    const tickvals = [...new Set(series.flatMap((one) => one.dx))].slice(0, 12);
    return draw(target, traces, { showlegend: true, xaxis: axis("dx", { type: "log", tickvals, ticktext: tickvals.map(format) }),
                                  yaxis: axis(figure, { type: "log" }) });
  }

  function pareto(target, { front, figures }, table, x, y) {
    const size = (value) => (value === null ? null : Math.abs(value));
    const column = (name) => table.rows.map((row) => size(row[table.columns.indexOf(name)] ?? null));
    const members = [...front].sort((a, b) => size(a[x]) - size(b[x]));
    const scale = (name) => {
      const values = [...column(name), ...members.map((m) => size(m[name]))].filter((v) => v !== null);
      return { type: Math.min(...values) > 0 && Math.max(...values) > 30 * Math.min(...values) ? "log" : "linear" };
    };
    return draw(target, [
      { type: "scatter", mode: "markers", name: "cases", x: column(x), y: column(y), marker: { color: "#b0b7bd", size: 5 },
        hovertext: table.rows.map((row) => `case ${row[0]}`) },
      { type: "scatter", mode: figures.length === 2 ? "lines+markers" : "markers", name: "front", line: { ...stroke(0), shape: "hv" },
        marker: { size: 9 }, x: members.map((m) => size(m[x])), y: members.map((m) => size(m[y])),
        hovertext: members.map((m) => plain(describe(m, figures))) },
    ], { xaxis: axis(x, scale(x)), yaxis: axis(y, scale(y)) });
  }

  const histogram = (target, { low, width, counts }) =>
    draw(target, [{ type: "bar", x: counts.map((_, i) => low + (i + 0.5) * width), y: counts, marker: { color: colours[0] } }],
         { height: 320, bargap: 0.05, xaxis: axis("shock_location"), yaxis: axis("cases") });

  function profile(target, one, variable) {
    const traces = [{ type: "scatter", mode: "lines+markers", name: "computed", x: one.x, y: variable.values,
                      line: { ...stroke(0), width: 1.5 }, marker: { size: 4 } }];
    if (variable.exact) traces.unshift({ type: "scatter", mode: "lines", name: "exact", x: one.x, y: variable.exact, line: { color: "#000", width: 1 } });
    if (variable.bed) traces.push({ type: "scatter", mode: "lines", name: "bed", x: one.x, y: variable.bed, line: { color: "#8c6d46", width: 2 } });
    if (one.switched_x.length > 0) {
      traces.push({ type: "scatter", mode: "markers", name: "switch on", x: one.switched_x, y: variable.switched,
                    marker: { symbol: "diamond", size: 9, color: colours[1] } });
    }
    return draw(target, traces, { showlegend: true, xaxis: axis("x"), yaxis: axis(`${variable.name} at t = ${format(one.t)}`) });
  }

  const curves = (target, all, quantity) =>
    draw(target, all.map((one, i) => ({
      type: "scatter", mode: "lines", x: one.xi, y: one[quantity], line: stroke(i),
      name: plain(one.keys.includes("courant") ? one.keys : [one.keys, `courant ${format(one.courant)}`].filter(Boolean).join(", ")),
    })).concat(quantity === "modified_wave_number"
      ? [{ type: "scatter", mode: "lines", name: "exact", x: [0, Math.PI], y: [0, Math.PI], line: { color: "#000", width: 1, dash: "dot" } }] : []
    ), { showlegend: true, xaxis: axis("wave number \u03be"),
           // One violently unstable case must not flatten the others.
           yaxis: axis(quantity, quantity === "spectral_radius" && all.some((one) => Math.max(...one[quantity]) > 2) ? { range: [0, 2] } : {}) });

  return { format, describe, map, convergence, pareto, histogram, profile, curves };
})();
