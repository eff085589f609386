"""The mutants of a source file: each changes one number, operator, condition or verdict."""

import ast
from collections import Counter
from copy import copy
from dataclasses import dataclass

_OPERATORS = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
_CALLS = {"min": "max", "max": "min", "any": "all", "all": "any"}
# Each verdict becomes the one that would do most harm in its place.
_VERDICTS = {
    **dict.fromkeys(["refuted", "undecided"], "proved"),
    **dict.fromkeys(["false", "proof-repaired"], "holds"),
    **dict.fromkeys(["sat", "unknown"], "unsat"),
    **dict.fromkeys(["rule", "contracted", "stalled"], "reached"),
    "proved": "refuted",
    "holds": "false",
    "unsat": "sat",
    "violated": "held",
    "held": "violated",
    "reached": "rule",
}
_NOT_BEHAVIOUR = {"annotation", "returns", "decorator_list", "bases"}
_WIDTH = 64


@dataclass(frozen=True)
class Mutant:
    name: str  # it has no line number, so it outlives edits elsewhere in the file
    line: int
    lines: range  # of its statement: a test that runs none of them cannot notice it
    at_import: bool  # outside every function's body
    place: tuple  # a node or a list, and the field or index in it
    original: ast.AST
    changed: ast.AST
    module: ast.Module

    def compiled(self, filename):
        self._put(ast.fix_missing_locations(ast.copy_location(self.changed, self.original)))
        try:
            return compile(self.module, filename, "exec", dont_inherit=True)
        finally:
            self._put(self.original)

    def _put(self, node):
        holder, key = self.place
        if isinstance(holder, list):
            holder[key] = node
        else:
            setattr(holder, key, node)


def mutants(source):
    module, seen = ast.parse(source), Counter()
    for node, place, parents, at_import in _walk(module, (), True):
        statement = next(each for each in (node, *parents) if isinstance(each, ast.stmt))
        scope = [each.name for each in parents if isinstance(each, ast.FunctionDef | ast.ClassDef)]
        for label, changed in _changes(node, is_condition=place[1] == "test" or _is_filter(place, parents)):
            name = f"{'.'.join(scope[::-1]) or 'module'}: {_context(node, parents)} [{label}]"
            seen[name] += 1
            name += f" #{seen[name]}" if seen[name] > 1 else ""
            yield Mutant(name, node.lineno, _own_lines(statement), at_import, place, node, changed, module)


def _walk(parent, parents, at_import):
    parents = (parent, *parents)
    for field, value in ast.iter_fields(parent):
        if field in _NOT_BEHAVIOUR:
            continue
        outside = at_import and not (field == "body" and isinstance(parent, ast.FunctionDef | ast.Lambda))
        places = [(value, i) for i in range(len(value))] if isinstance(value, list) else [(parent, field)]
        for holder, key in places:
            node = holder[key] if holder is value else value
            if isinstance(node, ast.AST) and not _is_skipped(node):
                if isinstance(node, ast.expr | ast.AugAssign):
                    yield node, (holder, key), parents, outside
                yield from _walk(node, parents, outside)


def _is_skipped(node):
    """Messages, types and what only guards against a slip in the code."""
    match node:
        case ast.Raise() | ast.Assert() | ast.JoinedStr() | ast.keyword(arg="strict" | "maxsize"):
            return True
        case ast.Subscript(value=ast.Name(id="Literal" | "tuple" | "Callable" | "Generator")):
            return True
        case ast.If(test=ast.Name(id="TYPE_CHECKING") | ast.Compare(left=ast.Name(id="__name__"))):
            return True
    return False


def _is_filter(place, parents):
    return isinstance(parents[0], ast.comprehension) and place[0] is parents[0].ifs


def _changes(node, is_condition):
    match node:
        case ast.Constant(value=bool(value)):
            yield f"{value} -> {not value}", ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            other = 2 * value if isinstance(value, float) and value else value + 1
            yield f"{value} -> {other}", ast.Constant(other)
        case ast.Constant(value=str(word)) if word in _VERDICTS:
            yield f"{word} -> {_VERDICTS[word]}", ast.Constant(_VERDICTS[word])
        case ast.Compare(ops=ops):
            for index, op in enumerate(ops):
                for other in _OPERATORS[type(op)]:
                    yield _label(op, other), _with(node, ops=[*ops[:index], other(), *ops[index + 1 :]])
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            for other in _OPERATORS.get(type(op), []):
                yield _label(op, other), _with(node, op=other())
        case ast.UnaryOp(op=ast.Not() | ast.USub() as op):
            yield f"no {type(op).__name__}", node.operand
        case ast.Call(func=ast.Name(id=name)) if name in _CALLS:
            yield f"{name} -> {_CALLS[name]}", _with(node, func=ast.Name(_CALLS[name], ast.Load()))
        case _ if is_condition:
            yield "negated", ast.UnaryOp(ast.Not(), node)


def _with(node, **fields):
    other = copy(node)
    vars(other).update(fields)
    return other


def _label(op, other):
    return f"{type(op).__name__} -> {other.__name__}"


def _context(node, parents):
    """The expression, or for a bare literal the smallest piece of code around it that says something."""
    for around in (node, *parents):
        is_literal = isinstance(getattr(around, "operand", around), ast.Constant | ast.Slice)
        if not is_literal:
            return ast.unparse(around).splitlines()[0][:_WIDTH].strip()
    raise AssertionError("a module is not a literal")


def _own_lines(statement):
    block = getattr(statement, "body", None) or [case.pattern for case in getattr(statement, "cases", [])]
    last = block[0].lineno - 1 if block and not isinstance(statement, ast.Match) else statement.end_lineno
    return range(statement.lineno, max(last, statement.lineno) + 1)
