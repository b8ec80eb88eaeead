"""Join finished kernels into one, in which what they share is computed once."""

from collections.abc import Callable, Collection, Sequence
from functools import cache

from .schedule import Scheduler
from .tree import Call, Chain, Choice, Kernel, Name, Negative, Node, Number, children, names_in, rebuilt

_INVERSES = {("exp", "log"), ("log", "exp")}


def applied(kernel: Kernel, *arguments: Node) -> list[Node]:
    """The kernel's results for these arguments, each as one tree with no steps."""
    known = dict(zip(kernel.arguments, arguments, strict=True))

    def written_out(node: Node) -> Node:
        return known[node.name] if isinstance(node, Name) else _simplified(rebuilt(node, written_out))

    for step in kernel.steps:
        known[step.name] = written_out(step.value)
    return [written_out(result) for result in kernel.results]


def logarithm(tree: Node) -> Node:
    return _simplified(Call("log", (tree,)))


def given(trees: Sequence[Node], condition: Node, holds: bool) -> list[Node]:
    """What the trees come to where the condition holds, or where it does not."""

    def chosen(node: Node) -> Node:
        if isinstance(node, Choice) and node.condition == condition:
            return node.chosen if holds else node.otherwise
        return _simplified(node)

    return _from_the_leaves(trees, chosen)


def with_constants_first(trees: Sequence[Node], variable: str) -> list[Node]:
    """In each product, the factors that do not vary become one. A sum keeps its order, on which its digits may rest."""

    def gathered(node: Node) -> Node:
        if not (isinstance(node, Chain) and node.kind == "product" and variable in names_in(node)):
            return node
        factors = list(zip(("*", *node.operators), node.operands, strict=True))
        constant = [factor for factor in factors if variable not in names_in(factor[1])]
        varying = [factor for factor in factors if variable in names_in(factor[1])]
        return _product([("*", _product(constant)), *varying]) if len(constant) > 1 else node

    return _from_the_leaves(trees, gathered)


class Constants:
    """Takes out of trees whatever does not depend on the variable, so that it can be computed beforehand."""

    def __init__(self, variable: str, taken: Collection[str]) -> None:
        self._variable, self._taken = variable, taken
        self.names: dict[Node, str] = {}
        self._done: dict[Node, Node] = {}

    def __call__(self, node: Node) -> Node:
        """The tree with a name in place of each such part."""
        if node not in self._done:
            self._done[node] = Name(self._name(node)) if self._is_constant(node) else _one_copy(rebuilt(node, self))
        return self._done[node]

    def _is_constant(self, node: Node) -> bool:
        is_truth = isinstance(node, Chain) and node.kind in ("logic", "comparison")
        is_simple = not children(node) or (isinstance(node, Negative) and not children(node.operand))
        return not (is_truth or is_simple or self._variable in names_in(node))

    def _name(self, node: Node) -> str:
        name = f"constant_{len(self.names) + 1}"
        return self.names.setdefault(node, f"{name}_" if name in self._taken else name)


def scheduled(name: str, arguments: Sequence[str], variable: str, outputs: Sequence[tuple[str, Node]]) -> Kernel:
    """The kernel of these named trees."""
    trees = [tree for _, tree in outputs]
    preferred = {tree: output for output, tree in reversed(outputs)}  # of two equal outputs, the first wins
    scheduler = Scheduler(trees, arguments, variable, preferred, {})
    results = tuple(scheduler.result(tree) for tree in trees)
    return Kernel(name, tuple(arguments), tuple(scheduler.steps), results)


def _from_the_leaves(trees: Sequence[Node], change: Callable[[Node], Node]) -> list[Node]:
    @cache
    def changed(node: Node) -> Node:
        return _one_copy(change(rebuilt(node, changed)))

    return [changed(tree) for tree in trees]


def _simplified(node: Node) -> Node:
    """One kernel's logarithm often meets another's exponential. A decay becomes the plain exponential that it is."""
    match node:
        case Call(outer, (Call(inner, (argument,)),)) if (outer, inner) in _INVERSES:
            return argument
        case Call("decay", arguments):
            return _simplified(Call("exp", arguments))
        case Call("times", (decay, factor)):
            return decay if factor == Number(1) else _one_copy(Chain((factor, decay), ("*",)))
    return _one_copy(node)


def _product(factors: Sequence[tuple[str, Node]]) -> Node:
    """Of factors that each come with * or /."""
    if factors[0][0] == "/":
        factors = [("*", Number(1)), *factors]
    operators, operands = zip(*factors, strict=True)
    return _one_copy(Chain(operands, operators[1:]))


@cache
def _one_copy(node: Node) -> Node:
    """Equal trees become the same object. To compare two copies would walk each shared branch over and over."""
    return node
