// What all our Plotly figures share.

const style = getComputedStyle(document.documentElement);

export const colour = (name) => style.getPropertyValue(`--${name}`).trim();

/** Plotly reads tags, links and %{templates} in its text, so users' words pass through here. */
export function plain(text) {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("%", "&#37;");
}

export const AXIS = { zeroline: false, gridcolor: "#e9edf1", linecolor: colour("line-strong") };

export function plot(node, traces, layout, config = {}) {
  const font = { family: colour("font"), size: 11, color: colour("muted") };
  const usual = {
    font,
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    showlegend: false,
    hovermode: "closest",
    hoverlabel: {
      bgcolor: colour("ink"),
      bordercolor: colour("ink"),
      font: { ...font, size: 12, color: "#fff" },
      align: "left",
    },
  };
  const quiet = {
    displayModeBar: false,
    displaylogo: false,
    showSendToCloud: false,
    showTips: false,
  };
  return window.Plotly.react(node, traces, { ...usual, ...layout }, { ...quiet, ...config });
}

/** Calls `redraw` whenever the node is shown at a new size. */
export function onResize(node, redraw) {
  let last = `${node.offsetWidth}x${node.offsetHeight}`;
  new ResizeObserver(() => {
    const size = `${node.offsetWidth}x${node.offsetHeight}`;
    if (size === last) return;
    last = size;
    if (node.offsetWidth) requestAnimationFrame(redraw);
  }).observe(node);
}
