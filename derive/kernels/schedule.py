"""From trees to steps: each part that is shared, costly, long or named by the spec is computed once, under a name."""

import itertools
import string
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from .tree import (
    Call,
    Chain,
    Choice,
    Name,
    Negative,
    Node,
    Number,
    Routine,
    Step,
    WholePower,
    children,
    names_in,
    rebuilt,
)

# In characters, as most languages would print a tree.
_LONGEST_STEP = 84  # which leaves room for a name and an indent
_SHORTEST_SPLIT = 24  # to split off less would not help the reader
_SHORTEST_SHARED_CONSTANT = 12  # n - 1 is clearer, and hardly dearer, when written out each time

_ALWAYS_A_STEP = ("exp", "decay")
_STEMS = {
    "exp": "power",
    "decay": "decay",
    "log": "logarithm",
    "log1p": "log_base",
    "softplus": "log_base",
    "sqrt": "root",
}


class Scheduler:
    """Collects the `steps` of one kernel.

    `preferred` has the names of outputs and of the spec's `where` parts. `families` has the arguments of each
    `where` part, after which the other steps that belong to it are named.
    """

    def __init__(
        self,
        outputs: Sequence[Node],
        arguments: Sequence[str],
        variable: str,
        preferred: Mapping[Node, str],
        families: Mapping[str, frozenset[str]],
    ) -> None:
        self.steps: list[Step] = []
        self._variable = variable
        self._preferred = preferred
        self._families = families
        self._taken = set(arguments)
        self._done: dict[Node, Node] = {}
        self._uses: Counter[Node] = Counter()
        self._divisors: set[Node] = set()
        for output in outputs:
            self._count(output)

    def result(self, output: Node) -> Node:
        """A name for the output, or the constant that it is."""
        return self._named(output) if children(output) and names_in(output) else output

    def _count(self, node: Node) -> None:
        self._uses[node] += 1
        if isinstance(node, Chain):
            divided = zip(node.operators, node.operands[1:], strict=True)
            self._divisors.update(operand for operator, operand in divided if operator == "/")
        if self._uses[node] == 1:
            for child in children(node):
                self._count(child)

    def _scheduled(self, node: Node) -> Node:
        """The node with its steps replaced by their names, which may be one name for it all."""
        if not children(node) or not names_in(node):
            return node
        if node not in self._done:
            self._done[node] = self._shortened(node)
            if self._deserves_a_step(node):
                self._named(node)
        return self._done[node]

    def _shortened(self, node: Node) -> Node:
        if isinstance(node, WholePower) and node.exponent > 2:
            self._named(node.base)  # a backend may write the power out as a product
        short = rebuilt(node, self._scheduled)
        while _width(short) > _LONGEST_STEP:
            longest = max(children(node), key=lambda child: _width(self._scheduled(child)) * bool(names_in(child)))
            if _width(self._scheduled(longest)) <= _SHORTEST_SPLIT or not self._is_unnamed(longest):
                break
            self._named(longest)
            short = rebuilt(node, self._scheduled)
        return short

    def _is_unnamed(self, node: Node) -> bool:
        return bool(children(self._scheduled(node)) and names_in(node))

    def _deserves_a_step(self, node: Node) -> bool:
        if node in self._preferred or (isinstance(node, Call) and (node.routine or node.function in _ALWAYS_A_STEP)):
            return True
        is_costly = self._variable in names_in(node) or _width(self._done[node]) > _SHORTEST_SHARED_CONSTANT
        return self._uses[node] > 1 and is_costly

    def _named(self, node: Node) -> Node:
        if self._is_unnamed(node):
            stem = self._preferred.get(node) or "_".join(filter(None, [self._family(node), self._stem(node)]))
            name = next(name for name in _variants(stem) if name not in self._taken)
            self._taken.add(name)
            self.steps.append(Step(name, self._done[node]))
            self._done[node] = Name(name)
        return self._scheduled(node)

    def _stem(self, node: Node) -> str:
        match node:
            case Call(function, _, Routine(landmarks=None)):
                return f"log_{function}"
            case Call(function, _, Routine()):
                return function
            case Call(function):
                return _STEMS.get(function, "term")
            case Choice():
                return "chosen"
            case Chain() if node.kind in ("logic", "comparison"):
                return "applies"
            case _ if self._variable not in names_in(node):
                return "coefficient"
            case Chain() if node.kind == "sum":
                return "base"
            case Chain() if self._varying(node) == [Name(self._variable)]:
                return "scaled"
            case WholePower(_, 2):
                return "square"
        return "denominator" if node in self._divisors else "product"

    def _family(self, node: Node) -> str | None:
        """The smallest `where` part that has all of the node's arguments, or the one that its factors come from."""
        arguments = names_in(node)
        if arguments <= {self._variable}:
            return None
        holders = [name for name, own in self._families.items() if arguments <= own]
        if holders:
            return min(holders, key=lambda name: len(self._families[name]))
        factors = [child for child in self._varying(node) if names_in(child) != {self._variable}]
        families = {self._family(factor) for factor in factors}
        return families.pop() if len(families) == 1 else None

    def _varying(self, node: Node) -> list[Node]:
        return [child for child in children(node) if self._variable in names_in(child)]


def _variants(stem: str) -> Iterator[str]:
    """Letters tell like steps apart. Numbers would be taken for those of the modes."""
    yield stem
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_lowercase[1:], repeat=length):
            yield f"{stem}_{''.join(letters)}"


def _width(node: Node) -> int:
    """Roughly how many characters the node takes to print."""
    inner = sum(map(_width, children(node)))
    match node:
        case Name(name):
            return len(name)
        case Number(value):
            return len(f"{value:g}")
        case Negative():
            return inner + len("-")
        case Chain(_, operators):
            return inner + len(" + ") * len(operators) + len("()")
        case Call(function, arguments):
            return inner + len(f"np.{function}") + len(", ") * len(arguments)
        case Choice():
            return inner + len("np.where(, , )")
    return inner + len("**2")
