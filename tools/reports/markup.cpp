#include "aam/tools/reports/markup.hpp"

#include <fmt/core.h>

#include "aam/tools/reports/xml.hpp"

namespace aam::reports {
namespace {

constexpr std::string_view kStyle = R"css(
:root { color-scheme: light dark; --ink: #1f2328; --faint: #656d76; --paper: #fff; --shade: #f6f8fa;
  --rule: #d0d7de; --link: #0550ae; --bad: #b3202c; --bad-fill: #ffe3e0; --good: #14692e;
  --good-fill: #dafbe1; --open: #7a5200; --open-fill: #fff3c2; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --faint: #98a1ab; --paper: #0d1117;
  --shade: #161b22; --rule: #3a414a; --link: #79c0ff; --bad: #ff9a92; --bad-fill: #47191c;
  --good: #6fdd8b; --good-fill: #12301c; --open: #eac54f; --open-fill: #3a2f0b; } }
body { margin: 0; padding: 1.5rem 2rem 10rem; font: 15px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); }
h1 { font-size: 1.4rem; margin: 0; } h2 { font-size: 1.1rem; margin: 1.75rem 0 .5rem; }
h3 { font-size: 1rem; margin: 0; } h1, h3, p, li { overflow-wrap: anywhere; } p { margin: .4rem 0; }
a { color: var(--link); } .faint { color: var(--faint); }
pre, code, .traces td { font: 13px/1.6 ui-monospace, monospace; }
pre { margin: .5rem 0; padding: .6rem .8rem; background: var(--shade); border-radius: 6px;
  white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 8; }
.line { display: block; position: relative; min-height: 1.6em; padding-left: 6ch; }
.line::before { content: attr(data-line); position: absolute; left: 0; width: 4ch;
  text-align: right; color: var(--faint); white-space: nowrap; }
.line:target { background: var(--open-fill); }
[data-facts] { cursor: help; } .binder { font-weight: bold; }
.binder, .use, .call { color: var(--link); }
[data-facts]:hover, [data-facts]:focus { outline: 2px solid var(--link); border-radius: 2px; }
[data-facts]:hover::after, [data-facts]:focus::after { content: attr(data-facts);
  position: absolute; z-index: 1; top: 100%; left: 8ch; max-width: min(80ch, 80%);
  padding: .3rem .6rem; font-weight: normal; color: var(--paper); background: var(--ink);
  border-radius: 6px; pointer-events: none; }
[data-facts]:hover::after { z-index: 2; }
a[data-facts] { cursor: pointer; } a.binder, a.call { text-decoration: none; }
aside { display: none; position: fixed; z-index: 3; right: 1rem; bottom: 1rem; max-height: 60vh;
  width: min(60ch, 80vw); overflow-y: auto; padding: .8rem 1rem; background: var(--paper);
  border: 1px solid var(--rule); border-radius: 6px; }
aside:target { display: block; } aside > a { float: right; } aside ol { margin: 0; }
.merged { color: var(--open); background: var(--open-fill); }
.error { color: var(--bad); background: var(--bad-fill); text-decoration: underline wavy; }
.dead { color: var(--faint); text-decoration: line-through; }
.scroll { overflow-x: auto; } table { border-collapse: collapse; }
th, td { padding: .15rem .5rem; border: 1px solid var(--rule); text-align: left; }
.matrix td { text-align: center; } .matrix th { font-weight: normal; white-space: nowrap; }
.matrix thead th { vertical-align: bottom; } .matrix a { color: inherit; }
.upright { writing-mode: vertical-rl; rotate: 180deg; }
.pass { color: var(--good); background: var(--good-fill); } .skipped { color: var(--faint); }
.fail { color: var(--bad); background: var(--bad-fill); }
.inconclusive { color: var(--open); background: var(--open-fill); }
.key span { padding: 0 .4rem; margin-right: .4rem; border-radius: 4px; }
section { margin: 1rem 0; padding: .8rem 1rem; border: 1px solid var(--rule); border-radius: 6px; }
.traces { width: 100%; table-layout: fixed; margin: .5rem 0; } .traces th:first-child { width: 9rem; }
.traces td, .traces th { white-space: pre-wrap; overflow-wrap: anywhere; vertical-align: top; }
)css";

}  // namespace

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char byte : markup_text(text)) {
    switch (byte) {
      case '&': markup += "&amp;"; break;
      case '<': markup += "&lt;"; break;
      case '>': markup += "&gt;"; break;
      case '"': markup += "&quot;"; break;
      default: markup += byte;
    }
  }
  return markup;
}

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="aam {0}, format 1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{1}</title>
<style>{2}</style>
</head>
<body>
<h1>{1}</h1>
{3}</body>
</html>
)html",
                     AAM_VERSION, escaped(title), kStyle, body);
}

}  // namespace aam::reports
