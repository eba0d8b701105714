"""The arithmetic of #calc, and named units such as [rpm]. The Foundation compiles the first as C++."""

import ast
import math
import operator
import re
from typing import Any, Callable

from .entries import NotCarried

# fmt: off
FACTORS = {
    "kg": 1, "m": 1, "s": 1, "K": 1, "N": 1, "Pa": 1, "J": 1, "W": 1, "Hz": 1, "rad": 1,
    "g": 1e-3, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "ft": 0.3048, "in": 0.0254,
    "ms": 1e-3, "us": 1e-6, "min": 60, "hr": 3600, "day": 86400, "l": 1e-3, "ml": 1e-6,
    "bar": 1e5, "atm": 101325, "kPa": 1e3, "MPa": 1e6, "cSt": 1e-6, "cP": 1e-3, "%": 0.01,
    "deg": math.pi / 180, "rot": 2 * math.pi, "rpm": math.pi / 30,
}
# fmt: on


def unit_factor(units: str) -> float:
    """To SI."""
    factor = 1.0
    for divides, name, power in re.findall(r"(/?)\s*([A-Za-z%]+)(?:\^(-?[\d.]+))?", units):
        if name not in FACTORS:
            raise NotCarried(f"the unit {name} is not known")
        factor *= FACTORS[name] ** (float(power or 1) * (-1 if divides else 1))
    return factor


def each(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function on each component. A vector is a tuple, and a tensor a tuple of its rows."""

    def apply(*values: Any) -> Any:
        size = max(len(value) if isinstance(value, tuple) else 0 for value in values)
        if size == 0:
            return function(*values)
        return tuple(apply(*(v[i] if isinstance(v, tuple) else v for v in values)) for i in range(size))

    return apply


def divide(a: Any, b: Any) -> Any:
    return int(a / b) if isinstance(a, int) and isinstance(b, int) else a / b


def inner(a: Any, b: Any) -> Any:
    return tuple(inner(row, b) for row in a) if isinstance(a[0], tuple) else sum(x * y for x, y in zip(a, b))


def multiply(a: Any, b: Any) -> Any:
    if isinstance(a, tuple) and isinstance(b, tuple):
        raise ValueError("an outer product")
    return each(operator.mul)(a, b)


OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: each(operator.add),
    ast.Sub: each(operator.sub),
    ast.Mult: multiply,
    ast.Div: each(divide),
    ast.BitAnd: inner,
    ast.USub: each(operator.neg),
    ast.UAdd: each(operator.pos),
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{
        name: getattr(math, name) for name in "sqrt pow exp log sin cos tan asin acos atan atan2 sinh cosh tanh".split()
    },
    "sqr": lambda x: multiply(x, x),
    "mag": lambda x: math.sqrt(inner(x, x)) if isinstance(x, tuple) else abs(x),
    "min": min,
    "max": max,
    "round": round,
    "scalar": float,
    "label": int,
    "degToRad": math.radians,
    "radToDeg": math.degrees,
    "vector": lambda *parts: tuple(map(float, parts)),
    "cmptProduct": math.prod,
    "cmptSqr": each(lambda x: x * x),
}
CONSTANTS = {
    "pi": math.pi,
    "M_PI": math.pi,
    "twoPi": 2 * math.pi,
    "tensor_one": ((1.0,) * 3,) * 3,
    "tensor_I": ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)),
}


def value_of(node: ast.AST) -> Any:
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
        return node.value
    if isinstance(node, ast.Name):
        return CONSTANTS[node.id]
    if isinstance(node, ast.UnaryOp):
        return OPERATORS[type(node.op)](value_of(node.operand))
    if isinstance(node, ast.BinOp):
        return OPERATORS[type(node.op)](value_of(node.left), value_of(node.right))
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        return value_of(node.func.value)[("x", "y", "z").index(node.func.attr)]
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        return FUNCTIONS[node.func.id](*map(value_of, node.args))
    raise ValueError("not arithmetic")


def calculate(expression: str) -> Any:
    """The token that an expression gives. Its macros must be expanded."""
    plain = re.sub(r"\b(Foam|std|constant|mathematical)::", "", expression).replace("::", "_")
    try:
        result = value_of(ast.parse(" ".join(plain.split()), mode="eval").body)
    except (SyntaxError, ValueError, LookupError, TypeError, ArithmeticError):
        raise NotCarried("it is more than arithmetic") from None
    if not isinstance(result, tuple):
        return repr(result)
    return [repr(x) for part in result for x in (part if isinstance(part, tuple) else (part,))]
