#!/usr/bin/env python3
"""A small 0CFA that prints the JSON of `aam analyze`: cfa.py PROGRAM.

It knows lambda, if, let, begin, set!, define, integers, booleans and a few primitives.
It has one bug, on purpose, for docs/analyzer-tutorial.md to find.
"""

import json
import re
import sys
from collections import defaultdict
from typing import Any, NamedTuple, Optional

RESULTS = {"+": "number", "-": "number", "*": "number", "<": "boolean", "=": "boolean"}


class Form(NamedTuple):
    line: int
    column: int
    text: str  # "(" for a list
    items: tuple["Form", ...] = ()


class Value(NamedTuple):
    kind: str
    name: Optional[str] = None  # of a primitive
    code: Optional[Form] = None  # of a closure


def without_sugar(form: Form) -> Form:
    """Turns (define (f x) ...) into (define f (lambda (x) ...))."""
    if len(form.items) < 3 or form.items[0].text != "define" or not form.items[1].items:
        return form
    define, head, *body = form.items
    parts = (define._replace(text="lambda"), head._replace(items=head.items[1:]), *body)
    return form._replace(items=(define, head.items[0], form._replace(items=parts)))


def read(text: str) -> list[Form]:
    starts: list[tuple[int, int]] = []
    lists: list[list[Form]] = [[]]
    for line, chars in enumerate(text.split("\n"), 1):
        for token in re.finditer(r"[][()]|[^][()\s]+", chars.partition(";")[0]):
            if token[0] in "([":
                starts.append((line, token.start() + 1))
                lists.append([])
            elif token[0] in ")]":
                items = tuple(lists.pop())
                lists[-1].append(without_sugar(Form(*starts.pop(), "(", items)))
            else:
                lists[-1].append(Form(line, token.start() + 1, token[0]))
    return lists[0]


Scope = dict[str, Form]  # from a name to its binder


class Analysis:
    def __init__(self) -> None:
        self.bindings: defaultdict[Form, set[Value]] = defaultdict(set)
        self.callees: defaultdict[Form, set[Value]] = defaultdict(set)
        self.returns: defaultdict[Form, set[Value]] = defaultdict(set)
        self.called: set[Form] = set()

    def solve(self, program: list[Form]) -> set[Value]:
        """Goes over the program again and again, until nothing grows."""
        before = -1
        while True:
            result = self.body(tuple(program), {})
            tables = (self.bindings, self.callees, self.returns)
            size = sum(len(values) for table in tables for values in table.values())
            if size == before:
                return result
            before = size

    def body(self, forms: tuple[Form, ...], scope: Scope) -> set[Value]:
        names = [form.items[1] for form in forms if form.items and form.items[0].text == "define"]
        scope = scope | {name.text: name for name in reversed(names)}
        result = {Value("void")}
        for form in forms:
            result = self.flow(form, scope)
        return result

    def flow(self, form: Form, scope: Scope) -> set[Value]:
        if form.text in scope:
            return set(self.bindings[scope[form.text]])
        if form.text in RESULTS:
            return {Value("procedure", name=form.text)}
        if form.text != "(":
            return {Value("boolean" if form.text.startswith("#") else "number")}
        keyword, parts = form.items[0].text, form.items[1:]
        if keyword in ("lambda", "λ"):
            if form in self.called:
                inner = scope | {name.text: name for name in parts[0].items}
                self.returns[form] |= self.body(parts[1:], inner)
            return {Value("procedure", code=form)}
        if keyword == "if":
            self.flow(parts[0], scope)
            return self.flow(parts[1], scope) | self.body(parts[2:], scope)
        if keyword == "let":
            for name, value in (binding.items for binding in parts[0].items):
                self.bindings[name] |= self.flow(value, scope)
            names = [binding.items[0] for binding in parts[0].items]
            return self.body(parts[1:], scope | {name.text: name for name in names})
        if keyword == "begin":
            return self.body(parts, scope)
        if keyword in ("define", "set!"):
            values = self.flow(parts[1], scope)
            if keyword == "define":
                self.bindings[scope[parts[0].text]] |= values
            return {Value("void")}
        return self.call(form, [self.flow(part, scope) for part in form.items])

    def call(self, site: Form, parts: list[set[Value]]) -> set[Value]:
        self.callees[site] |= {value for value in parts[0] if value.kind == "procedure"}
        result = set()
        for callee in self.callees[site]:
            if callee.name:
                result.add(Value(RESULTS[callee.name]))
            elif callee.code:
                self.called.add(callee.code)
                for name, values in zip(callee.code.items[1].items, parts[1:]):
                    self.bindings[name] |= values
                result |= self.returns[callee.code]
        return result


def at(form: Form) -> dict[str, Any]:
    return {"line": form.line, "column": form.column}


def atoms(values: set[Value]) -> list[dict[str, Any]]:
    return [
        {"kind": kind, **({"value": name} if name else {}), **(at(code) if code else {})}
        for kind, name, code in sorted(values, key=str)
    ]


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        program = read(file.read())
    analysis = Analysis()
    result = analysis.solve(program)
    bindings = [
        {"name": name.text, **at(name), "values": atoms(values)}
        for name, values in analysis.bindings.items()
    ]
    calls = [{**at(site), "callees": atoms(values)} for site, values in analysis.callees.items()]
    print(json.dumps({"format": 1, "result": atoms(result), "bindings": bindings, "calls": calls}))


if __name__ == "__main__":
    main()
