"""Which names a top-level statement binds, changes and uses."""

import ast
from dataclasses import dataclass, field

from autograder.analysis.statements import Statement
from autograder.intake.submission import RUN_MAGIC

OUTPUT_CALLS = {"print", "display", "plot", "scatter", "loglog", "semilogx", "semilogy"}


@dataclass
class Names:
    binds: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)  # may be modified in place, or through `global`
    uses: set[str] = field(default_factory=set)  # variables of its own module
    uses_at_once: set[str] = field(default_factory=set)  # those in a function's defaults and decorators
    attributes: set[str] = field(default_factory=set)  # names after a dot, and names imported from elsewhere
    declared: set[str] = field(default_factory=set)  # by `global`, at any depth
    function: ast.FunctionDef | ast.Lambda | None = None  # set when the statement defines one
    replaces: bool = False  # earlier values of what it binds are certainly gone
    is_import: bool = False
    imports_everything: bool = False

    @property
    def is_definition(self) -> bool:
        return self.function is not None or self.is_import


def names_in(statement: Statement) -> Names:
    node = statement.node
    if node is None:
        return Names(binds={statement.broken_name} if statement.broken_name else set())
    names = Names()
    try:
        _scan(node, names)
    except RecursionError:
        return names
    match node:
        case (ast.FunctionDef() as function) | ast.Assign(value=ast.Lambda() as function):
            names.function, names.replaces = function, True
            heading = [function.args, *getattr(function, "decorator_list", [])]
            names.uses_at_once = {
                inner.id for tree in heading for inner in ast.walk(tree) if isinstance(inner, ast.Name)
            }
        case ast.Assign() | ast.AnnAssign() | ast.ClassDef():
            names.replaces = True
        case ast.Import():
            names.is_import = True  # `import scipy.sparse` adds to `scipy` rather than replacing it
        case ast.ImportFrom(names=aliases):
            names.is_import, names.replaces, names.imports_everything = True, True, aliases[0].name == "*"
        case ast.Expr(value=ast.Call(func=ast.Name(id=called))) if called == RUN_MAGIC:
            names.imports_everything = True
    return names


def bound_by(statement: Statement) -> Names:
    """The same without what a function uses, which takes far longer to find."""
    if isinstance(node := statement.node, ast.FunctionDef):
        return Names(binds={node.name}, function=node, replaces=True)
    return names_in(statement)


def _scan(node: ast.AST, names: Names) -> None:
    match node:
        case ast.Name(id=name, ctx=context):
            if not isinstance(context, ast.Del):
                (names.uses if isinstance(context, ast.Load) else names.binds).add(name)
            return
        case ast.Constant() | ast.expr_context() | ast.operator():
            return
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.Lambda():
            _scan_function(node, names)
            return
        case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
            _merge_scope(_scan_children(node), names)
            return
        case ast.ClassDef(name=name):
            names.binds.add(name)
            inner = _scan_children(node)
            inner.binds.clear()  # a method does not hide the global of its name
            _merge_scope(inner, names)
            return
        case ast.Global(names=declared):
            names.declared |= set(declared)
        case ast.AugAssign(target=ast.Name(id=name)):
            names.uses.add(name)
        case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
            names.changes |= root_name(node)
        case ast.Attribute(attr=name):
            names.attributes.add(name)
        case ast.Import(names=aliases):
            names.binds |= {alias.asname or alias.name.partition(".")[0] for alias in aliases}
        case ast.ImportFrom(names=aliases):
            names.binds |= {alias.asname or alias.name for alias in aliases}
            names.attributes |= {alias.name for alias in aliases}
        case ast.Expr(value=ast.Call(func=function, args=arguments)):
            # A call whose result is dropped is there for its effect.
            if getattr(function, "id", getattr(function, "attr", "")) not in OUTPUT_CALLS:
                for target in [function, *arguments] if isinstance(function, ast.Attribute) else arguments:
                    names.changes |= root_name(target)
    for child in ast.iter_child_nodes(node):
        _scan(child, names)


def _scan_children(node: ast.AST) -> Names:
    inner = Names()
    for child in ast.iter_child_nodes(node):
        _scan(child, inner)
    return inner


def _scan_function(node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda, names: Names) -> None:
    if not isinstance(node, ast.Lambda):
        names.binds.add(node.name)
    _scan(node.args, names)  # in `def f(n=n)` the default is the global
    inner = _scan_children(node)
    inner.binds |= {argument.arg for argument in ast.walk(node.args) if isinstance(argument, ast.arg)}
    inner.binds -= inner.declared
    inner.changes |= inner.declared
    _merge_scope(inner, names)


def _merge_scope(inner: Names, outer: Names) -> None:
    outer.uses |= inner.uses - inner.binds
    outer.changes |= inner.changes - inner.binds
    outer.attributes |= inner.attributes
    outer.declared |= inner.declared


def root_name(node: ast.AST) -> set[str]:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def accepts(function: ast.FunctionDef | ast.Lambda, count: int) -> bool:
    """Whether it can be called with this many positional arguments."""
    positional = len(function.args.posonlyargs) + len(function.args.args)
    return positional - len(function.args.defaults) <= count and (count <= positional or bool(function.args.vararg))


def has_no_body(function: ast.FunctionDef) -> bool:
    """Whether the body is still a placeholder."""
    return all(
        isinstance(node, ast.Pass)
        or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        or (isinstance(node, ast.Raise) and "NotImplementedError" in ast.unparse(node))
        for node in function.body
    )
