"""Reads a formula into a tree of allowed operations, or says where it is wrong."""

import ast
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
import re
from typing import Final

import numpy as np

from ...errors import InputError
from .vocabulary import (
    FUNCTIONS,
    OF_THE_MOMENT,
    OF_THE_SHAPE,
    OPERATORS,
    Function,
    Operation,
    choose,
)

LONGEST_FORMULA: Final = 500
DEEPEST_FORMULA: Final = 40

_VARIABLES: Final = (*OF_THE_MOMENT, *OF_THE_SHAPE)
# What other tools call them.
_SYNONYMS: Final = {"time": "t", "index": "i", "count": "n", "pixelcount": "n", "lerp": "mix"}
_TOKEN: Final = re.compile(
    r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?P<stuck>\w)?|[A-Za-z_]\w*|[-+*/%<>=!(), ]|(?P<stray>.)",
    re.ASCII,
)
_EXCERPT: Final = 20


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    """A variable's name, a number, or an operation on other terms."""

    what: str | np.float64 | Operation
    parts: tuple["Term", ...] = ()

    def uses(self, *names: str) -> bool:
        """Tell whether one of these variables is in it."""
        if isinstance(self.what, str):
            return self.what in names
        return any(part.uses(*names) for part in self.parts)


def read_formula(text: str, field: str) -> Term:
    """Read a formula, or raise an error that names the field and the place."""
    if len(text) > LONGEST_FORMULA:
        raise InputError(
            "formula_too_long",
            "{field} is longer than {most} characters",
            field=field,
            most=LONGEST_FORMULA,
        )
    return _Reader(re.sub(r"\s", " ", text).strip(), field).read()


@dataclass(frozen=True, slots=True)
class _Reader:
    text: str
    field: str

    def read(self) -> Term:
        # Python's parser then meets no text, comment or attribute, and has nothing to warn of.
        for token in _TOKEN.finditer(self.text):
            if token["stuck"]:
                raise self._no_sign(token.start("stuck"))
            if token["stray"]:
                raise self._unreadable(token.start())
        try:
            tree = ast.parse(self.text, mode="eval")
        except SyntaxError as error:
            if "nested" in error.msg:
                raise self._too_deep(0) from None
            if not error.offset or self.text.count("(") > self.text.count(")"):
                raise self._unfinished() from None
            raise self._unreadable(error.offset - 1) from None
        except (MemoryError, RecursionError):
            raise self._too_deep(0) from None
        return self._term(tree.body, 0)

    def _term(self, node: ast.expr, depth: int) -> Term:
        if depth > DEEPEST_FORMULA:
            raise self._too_deep(node.col_offset)

        def of(operation: Operation, *parts: ast.expr) -> Term:
            return Term(operation, tuple(self._term(part, depth + 1) for part in parts))

        match node:
            case ast.Constant(value=int() | float() as number):
                # By way of text, a whole number that is too large becomes infinity.
                return Term(np.float64(str(number + 0)))
            case ast.Name():
                return Term(self._variable(node))
            case ast.UnaryOp(op, operand) if type(op) in OPERATORS:
                return of(OPERATORS[type(op)], operand)
            case ast.BinOp(left, op, right) if type(op) in OPERATORS:
                return of(OPERATORS[type(op)], left, right)
            case ast.BoolOp(op, values):
                return of(OPERATORS[type(op)], *values)
            case ast.Compare(left, ops, others) if all(type(op) in OPERATORS for op in ops):
                return _chain(ops, [self._term(side, depth + 1) for side in (left, *others)])
            case ast.IfExp(test, body, orelse):
                return of(choose, test, body, orelse)
            case ast.Call(ast.Name() as name, values, []):
                function = self._function(name, len(values))
                return _call(function, of(function.run, *values).parts)
            case ast.Call(func=callee, keywords=[]):
                raise self._no_sign(callee.end_col_offset or 0)
        raise self._unreadable(node.col_offset)

    def _variable(self, name: ast.Name) -> str:
        if name.id in FUNCTIONS:
            raise self._wrong_count(name)
        if name.id not in _VARIABLES:
            raise self._unknown(name, _VARIABLES)
        return name.id

    def _function(self, name: ast.Name, count: int) -> Function:
        if name.id in _VARIABLES:
            raise self._no_sign(name.col_offset + len(name.id))
        if name.id not in FUNCTIONS:
            raise self._unknown(name, tuple(FUNCTIONS))
        if count not in FUNCTIONS[name.id].counts:
            raise self._wrong_count(name)
        return FUNCTIONS[name.id]

    def _where(self, at: int) -> str:
        before, after = self.text[max(at - _EXCERPT, 0) : at], self.text[at : at + _EXCERPT]
        return f"{self.field}: {before}▶{after}"

    def _unreadable(self, at: int) -> InputError:
        if self.text[at : at + 1] == "^":
            return InputError(
                "formula_caret", "Write a power as **, in {where}", where=self._where(at)
            )
        return InputError(
            "formula_unreadable",
            "A formula cannot go on like this, in {where}",
            where=self._where(at),
        )

    def _unfinished(self) -> InputError:
        return InputError(
            "formula_unfinished",
            "A value or a closing bracket is missing, in {where}",
            where=self._where(len(self.text)),
        )

    def _no_sign(self, at: int) -> InputError:
        return InputError(
            "formula_no_sign", "A sign such as * is missing, in {where}", where=self._where(at)
        )

    def _too_deep(self, at: int) -> InputError:
        return InputError(
            "formula_too_deep",
            "A formula can be {most} steps deep, in {where}",
            most=DEEPEST_FORMULA,
            where=self._where(at),
        )

    def _wrong_count(self, name: ast.Name) -> InputError:
        return InputError(
            "formula_values",
            "The function is written as {usage}, in {where}",
            usage=f"{name.id}({FUNCTIONS[name.id].values})",
            where=self._where(name.col_offset),
        )

    def _unknown(self, name: ast.Name, known: tuple[str, ...]) -> InputError:
        typed = name.id[:_EXCERPT]
        return InputError(
            "formula_unknown_name",
            "There is no {name}, and the nearest name is {nearest}, in {where}",
            name=typed,
            nearest=_SYNONYMS.get(typed.lower())
            or get_close_matches(typed.lower(), known, 1, 0)[0],
            where=self._where(name.col_offset),
        )


def _call(function: Function, parts: tuple[Term, ...]) -> Term:
    if function.prepare_second and len(parts) > 1:
        parts = (parts[0], Term(function.prepare_second, parts[1:2]), *parts[2:])
    return Term(function.run, parts)


def _chain(ops: list[ast.cmpop], sides: list[Term]) -> Term:
    """Return a < b < c as one operation, so that b is in the tree only once."""
    tests = [OPERATORS[type(op)] for op in ops]
    if len(tests) == 1:
        return Term(tests[0], tuple(sides))

    def compare(*values: object) -> object:
        pairs = zip(tests, pairwise(values), strict=True)
        return OPERATORS[ast.And](*(test(*pair) for test, pair in pairs))

    return Term(compare, tuple(sides))
