export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --raised: #fff; --edge: #dcdfe5; --grid: #eaecf0;
  --text: #1b2029; --quiet: #5b6472;
  --line: #2563d6; --better: #15753a; --worse: #c22a2a; --excused: #a85a00;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #0f1218; --card: #181c25; --raised: #242a36; --edge: #323947; --grid: #262c38;
    --text: #e7eaf0; --quiet: #9ba5b5;
    --line: #6ea8ff; --better: #5bd08a; --worse: #ff8585; --excused: #f5b04c;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 1440px; margin: 0 auto; padding: clamp(12px, 3vw, 36px);
  background: var(--page); color: var(--text); overflow-wrap: anywhere;
  font: 14px/1.45 system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif;
  font-variant-numeric: tabular-nums;
}
h1, h2, p, ul { margin: 0; }
h1 { font-size: 22px; }
h2 { font-size: 15px; }
header p, footer, .name span, .figures span, .key, .quiet, li { color: var(--quiet); }
footer, .key, li, .tip { font-size: 13px; }
.remark {
  margin-top: 10px; padding: 8px 12px; border-left: 3px solid var(--excused);
  background: var(--card); color: var(--text);
}
.remark.error { border-color: var(--worse); }
main {
  display: grid; gap: 16px; margin: 20px 0;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 400px), 1fr));
}
section {
  padding: 16px 18px; border: 1px solid var(--edge); border-radius: 10px;
  background: var(--card); break-inside: avoid;
}
.name { display: flex; flex-wrap: wrap; gap: 0 12px; align-items: baseline; justify-content: space-between; }
.name span { flex: none; font-size: 12px; }
.figures strong { margin-right: 6px; font-size: 28px; }
.figures span { display: inline-block; }
time { white-space: nowrap; }
.better { color: var(--better); }
.worse { color: var(--worse); }

.chart {
  position: relative; height: 150px; margin: 16px 4px 34px calc(var(--gutter) * 0.9ch + 10px);
  outline: none; cursor: crosshair; touch-action: pan-y pinch-zoom;
}
section:only-child .chart { height: clamp(150px, 28vw, 360px); }
.chart::before { content: ""; position: absolute; inset: -10px; }
section:has(.chart:focus-visible) { outline: 2px solid var(--line); }
.chart > svg { display: block; width: 100%; height: 100%; }
svg { overflow: visible !important; }
text { fill: var(--quiet); font-size: 11px; }
.grid { stroke: var(--grid); shape-rendering: crispEdges; }
.tick { stroke: var(--edge); shape-rendering: crispEdges; }
.area { fill: var(--line); opacity: 0.1; }
.line { fill: none; stroke: var(--line); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.forecast { stroke: var(--line); stroke-width: 1.5; stroke-dasharray: 5 4; }
.redefined { stroke: var(--quiet); stroke-width: 1.5; stroke-dasharray: 2 3; }
.dot { fill: var(--line); }
.excused { fill: var(--card); stroke: var(--excused); stroke-width: 2.5; }

.key { position: relative; margin-top: 3px; padding-left: 22px; }
.key b { color: var(--text); white-space: nowrap; }
.key::before { content: ""; position: absolute; box-sizing: border-box; }
.outlook::before { top: 9px; left: 0; width: 15px; border-top: 2px dashed var(--line); }
.distant::before { content: "↘"; left: 2px; color: var(--line); }
.reached::before { content: "✓"; left: 2px; color: var(--better); }
.redefinition::before { top: 2px; left: 6px; height: 14px; border-left: 2px dotted var(--quiet); }
summary { display: block; width: fit-content; cursor: pointer; text-decoration: underline dotted; text-underline-offset: 3px; }
summary.key::before { top: 4px; left: 2px; width: 11px; height: 11px; border: 2.5px solid var(--excused); border-radius: 50%; }
ul { padding: 4px 0 0 22px; list-style: none; }

.rule, .mark, .tip { position: absolute; pointer-events: none; }
.rule { top: 0; bottom: 0; border-left: 1px solid var(--quiet); opacity: 0.5; }
.mark { width: 8px; height: 8px; margin: -4px; border-radius: 50%; background: var(--text); }
.tip {
  z-index: 1; width: max-content; max-width: min(260px, 100vw - 32px); padding: 8px 11px;
  border: 1px solid var(--edge); border-radius: 8px; background: var(--raised); box-shadow: 0 4px 16px #0003;
}
.tip strong { font-size: 16px; }
.tip .quiet { font-size: 12px; }
.why { color: var(--excused); }
`
