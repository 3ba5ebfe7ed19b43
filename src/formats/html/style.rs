//! The page's style sheet. It follows the reader's choice of light or dark.

pub(super) const SHEET: &str = "
:root {
  color-scheme: light dark;
  --paper: #ffffff; --ink: #1c2128; --faint: #59636e; --line: #d1d9e0; --panel: #f6f8fa; --link: #0757ba;
  --good: #1a7f37; --bad: #b3202c;
  --caught: #d5f5dc; --partly: #fdeeb3; --missed: #ffd6d3; --harmless: #e6e9ed; --undecided: #e8dcff;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #0f1319; --ink: #e6edf3; --faint: #9da7b3; --line: #39414b; --panel: #181e26; --link: #79b8ff;
    --good: #3fb950; --bad: #ff9189;
    --caught: #143d22; --partly: #4d3c08; --missed: #5e1f22; --harmless: #2b323b; --undecided: #3c2a66;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
main { max-width: 100rem; margin: auto; padding: 1rem 1.5rem; overflow-wrap: anywhere; }
section + section { margin-top: 2rem; padding-top: 1.5rem; border-top: 1px solid var(--line); }
h1 { margin: 0 0 .75rem; font-size: 1rem; font-weight: normal; color: var(--faint); }
h2 { margin: 0; font-size: 1.2rem; }
h3 { margin: 1rem 0 .4rem; font-size: 1rem; }
h4 { margin: .5rem .75rem; }
a { color: var(--link); }
code, pre, .source ol { font-family: ui-monospace, monospace; font-size: .88em; }
:focus-visible, .source :target { outline: 2px solid var(--link); outline-offset: 1px; }
:target { scroll-margin: 3rem; }

header { display: flex; flex-wrap: wrap; gap: 0 1.25rem; align-items: center; }
header div { flex: 1 1 18rem; }
header p { margin: 0; }
.score { font-size: 3rem; font-weight: 700; line-height: 1.2; }
.notes { margin: .75rem 0; padding-left: 1.2rem; }
.bar { display: inline-block; width: 4rem; height: .55rem; overflow: hidden; border-radius: 1rem; }
.bar.missed, .bar.partly { background: var(--bad); }
.bar i { display: block; height: 100%; background: var(--good); }
header .bar { width: 100%; }

.panes { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(30rem, 100%), 1fr)); gap: .5rem 1rem; }
.panes > * { min-width: 0; }
.box { max-height: 85vh; overflow: auto; border: 1px solid var(--line); border-radius: 6px; }
.split { max-height: 14rem; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .1rem .6rem; text-align: right; white-space: nowrap; font-weight: normal; }
th:first-child { width: 100%; min-width: 8rem; text-align: left; white-space: normal; }
thead th, .legend { position: sticky; top: 0; z-index: 1; background: var(--panel); }

details + details { border-top: 1px solid var(--line); }
summary { padding: .35rem .75rem; background: var(--panel); cursor: pointer; }
summary:focus-visible { outline-offset: -2px; }
summary b { color: var(--bad); }
details div { padding: .4rem .75rem; }
details :target { box-shadow: inset 3px 0 var(--link); }
.list ul { margin: .3rem 0; padding-left: 1.2rem; }
.list > p { margin: .5rem .75rem; }
pre { margin: .3rem 0 .6rem; padding: .35rem .6rem; border-left: 3px solid var(--good); background: var(--panel); }
pre, .source li { white-space: pre-wrap; tab-size: 4; }

.legend { margin: 0; padding: .35rem .75rem; }
.legend span { padding: 0 .4rem; white-space: nowrap; }
.source ol { margin: .5rem 0; padding: 0 .5rem 0 8ch; }
.source li::marker { color: var(--faint); content: counter(list-item) '  '; }
.caught { background: var(--caught); }
.partly { background: var(--partly); }
.missed { background: var(--missed); }
.harmless { background: var(--harmless); }
.undecided { background: var(--undecided); }
.badge { margin-left: 1ch; color: var(--bad); font: 600 .9em system-ui, sans-serif; white-space: nowrap; }
.badge::after { content: attr(data-words); }
@media print { .box { max-height: none; } }
";
