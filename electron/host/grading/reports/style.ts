/** The report's one style sheet, in the window's colours. */
export const STYLE = `
:root{color-scheme:light dark;--page:#f3f1ec;--surface:#fff;--sunken:#f7f6f2;--line:#dfdcd3;--text:#1d2330;--soft:#565d6b;
--link:#1a62c9;--brand:#f5a524;--good:#16784d;--bad:#c22b3a;--warning:#965f00}
@media screen and (prefers-color-scheme:dark){:root{--page:#0b0e14;--surface:#141922;--sunken:#10141c;--line:#2a3342;
--text:#e1e6ef;--soft:#a3adbe;--link:#6cacff;--good:#5ed3a0;--bad:#ff7d87;--warning:#f2bd52}}
*{box-sizing:border-box}
body{margin:0;background:var(--page);color:var(--text);font:14px/1.55 Lab,system-ui,"Segoe UI",Tahoma,sans-serif}
:lang(fa) body{line-height:1.8}
main{max-width:1240px;margin:auto;padding:24px 24px 64px;display:flex;flex-direction:column;gap:14px}
h1,h2,h4,p,dl,dd,ul,ol,pre{margin:0}
h1{font-size:26px;line-height:1.4;overflow-wrap:anywhere}
h2{font-size:15px;margin-bottom:10px}
a{color:var(--link);text-decoration:none}
a:hover{text-decoration:underline}
code,pre,.diff,.excerpt{font:12.5px/1.55 Lab,ui-monospace,"Cascadia Mono",Consolas,"DejaVu Sans Mono",monospace}
code{direction:ltr;unicode-bidi:isolate;overflow-wrap:anywhere}
pre,.document{background:var(--sunken);border:1px solid var(--line);border-radius:6px;padding:10px 14px;white-space:pre-wrap;overflow-wrap:anywhere}
nav,header,.heading,.legend,.facts,summary{display:flex;gap:4px 16px;align-items:center}
header,.heading{justify-content:space-between}
.heading,.facts,.legend{flex-wrap:wrap}
header>.score{font-size:26px}
.brand{color:var(--warning);font-weight:600}
.soft,dt{color:var(--soft)}
.grow{flex:1}
.card{background:var(--surface);border:1px solid var(--line);border-radius:10px;padding:16px 18px;min-width:0}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(130px,1fr));gap:14px}
.figures .card{padding-block:10px}
dd{font-size:26px;font-weight:600;line-height:1.4}
.pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(320px,1fr));gap:14px}
svg{display:block;width:100%;max-height:240px;direction:ltr}
text{fill:var(--soft);font-size:11px;text-anchor:middle}
text.count{fill:var(--text);font-weight:600}
.bar{fill:var(--brand)}.none{fill:var(--line)}
.axis{text-align:center;font-size:12px}
table{border-collapse:collapse;width:100%}
th{text-align:start;font-weight:400}
.failures td,.failures th{padding-block:2px}
.failures td:nth-child(2){width:36%;padding-inline:12px}
progress{appearance:none;display:block;width:100%;height:8px;border:0;border-radius:4px;overflow:hidden;background:var(--line)}
::-webkit-progress-bar{background:var(--line)}
::-webkit-progress-value{background:var(--bad)}
::-moz-progress-bar{background:var(--bad)}
.figure,.score{white-space:nowrap}
:lang(en) :is(.figure,.score){font-variant-numeric:tabular-nums}
.score{font-weight:600}
.scroll{overflow-x:auto}
.grades th{color:var(--soft);font-size:12px;white-space:nowrap}
.grades td,.grades th{padding:8px 0;padding-inline-end:16px;vertical-align:baseline}
.grades td{border-top:1px solid var(--line)}
.grades .name{min-width:250px;max-width:300px;font-size:13px;overflow-wrap:anywhere}
.grades .notes{color:var(--soft);font-size:12.5px;list-style:none;padding:0}
.person{white-space:nowrap}
.student{display:block;width:fit-content;white-space:nowrap}
.legend{font-size:12px}
.marks{white-space:nowrap}
.mark{display:inline-block;width:12px;height:14px;margin-inline-end:2px;border-radius:3px;vertical-align:middle;
background:var(--tone);color:var(--surface);font:700 12px/14px sans-serif;text-align:center}
.mark.skip{background:var(--line)}
.mark.unearned{background:none;border:2px solid var(--good)}
.tag{--tone:var(--soft);display:inline-block;padding:0 9px;border-radius:10px;font-size:12px;font-weight:600;white-space:nowrap;
text-align:center;color:var(--tone);background:color-mix(in srgb,var(--tone) 13%,transparent)}
.pass{--tone:var(--good)}
.fail,.failed,.unreadable,.error{--tone:var(--bad)}
.ambiguous,.warning,.unearned,.review,.inconclusive,.overridden{--tone:var(--warning)}
.notes{padding-inline-start:18px;overflow-wrap:anywhere}
summary{cursor:pointer;gap:10px;padding:6px 0}
summary::before{content:"+";color:var(--soft);width:10px}
[open]>summary::before{content:"−"}
.check{border-top:1px solid var(--line)}
.check .tag{min-width:76px}
.body{display:grid;gap:6px;padding:2px 20px 12px;overflow-wrap:anywhere}
.finding{display:grid;gap:4px;padding:8px 14px;border-inline-start:3px solid var(--bad);background:var(--sunken)}
.calls{padding-left:24px;color:var(--soft);font-size:12px;line-height:1.5}
.calls li>code:first-child{display:inline-block;min-width:150px;color:var(--text)}
.messages{list-style:none;padding:0;display:grid;gap:6px}
.message{white-space:pre-wrap;overflow-wrap:anywhere}
.document{margin:8px 0;display:grid;gap:10px;max-height:520px;overflow:auto}
.file{border:1px solid var(--line);border-radius:6px;margin-top:10px;overflow:hidden}
.file>summary{background:var(--sunken);padding-inline:12px}
.file>p{padding:8px 12px}
.plus{color:var(--good)}.minus{color:var(--bad)}
.diff tbody{border-top:1px solid var(--line)}
.diff td{padding:0 6px;vertical-align:top;white-space:pre-wrap;overflow-wrap:anywhere;tab-size:8}
.diff td:nth-child(-n+3){width:1%;color:var(--soft);text-align:right;white-space:nowrap;user-select:none}
.diff td:nth-child(-n+2){min-width:44px}
.diff tr{scroll-margin-top:40vh}
.added{background:color-mix(in srgb,var(--good) 12%,transparent)}
.removed{background:color-mix(in srgb,var(--bad) 12%,transparent)}
.blamed,.diff :target{background:color-mix(in srgb,var(--brand) 35%,transparent)}
.sums th,.sums td{padding:5px 0;padding-inline-end:20px;border-top:1px solid var(--line);vertical-align:baseline}
.sums tr:first-child>*{border-top:0}
.sums th{width:40%}
.sums .figure{width:1%}
.comment{color:var(--soft);white-space:pre-wrap;overflow-wrap:anywhere}
.sides{display:grid;grid-template-columns:minmax(0,1fr) minmax(0,1fr);gap:0 14px}
.sides h2{margin:0;overflow-wrap:anywhere}
.file>.path{background:var(--sunken);padding-block:4px}
.excerpt td{padding:0 6px;vertical-align:top;white-space:pre-wrap;overflow-wrap:anywhere;tab-size:4}
.excerpt td:first-child{width:44px;color:var(--soft);text-align:right;white-space:nowrap;user-select:none}
@media print{body{background:none}nav{display:none}.document{max-height:none}*{print-color-adjust:exact}}
`;
