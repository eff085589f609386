from sympy import Expr

class UndefinedFunction:
    name: str
    def __init__(self, name: str, **assumptions: object) -> None: ...
    def __call__(self, *args: Expr | int) -> Expr: ...

class AppliedUndef(Expr):
    name: str
