"""The kernels for a flow solver: the curve and its usual conductivity, fused from the model's other kernels.

They run in plain floats and at positive suctions. Wherever that is not enough, the backends go back to those others.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..language.theories import unused
from ..maths.algebra import PSI
from ..symbolic.derivation import Derivation
from . import fusing
from .build import Builder, Output
from .conduction import ConductionKernels, Integral, TheoryKernels, of_built_in_theories
from .fusing import applied, logarithm
from .tree import Call, Chain, Choice, Constant, Kernel, Name, Node, Number, WholePower, children, names_in

_PSI = Name(str(PSI))
_ZERO = Number(0)
_INFINITY = Constant("infinity")
_ITERATIVE = ("gammainc", "gammaincc", "betainc")  # each takes longer than to look K up in a table
_BLURRED = Number(1e-5)  # of what was subtracted: a smaller difference has lost the digits that are needed


class Piece(NamedTuple):
    condition: Node | None
    """Under which it applies, if no earlier piece does. The last has none."""
    kernel: Kernel
    """Gives F and dF/dpsi. In closed form, K/Ks and its derivative follow, and then what must hold for them."""


@dataclass(frozen=True)
class Flow:
    theory: TheoryKernels
    is_closed: bool
    """Otherwise conductivity comes from a table."""
    constants: Kernel
    """Takes the parameters of the model and the theory, the tortuosity, the cut-off, and each fixed integral's log."""
    constant_names: tuple[str, ...]
    pieces: tuple[Piece, ...]
    """Each takes psi, the arguments of `constants`, and its results."""


def usual_theory(derivation: Derivation, conduction: ConductionKernels) -> TheoryKernels:
    known = [*of_built_in_theories(), *filter(None, [conduction.own])]
    return next(built for built in known if built.theory.name == derivation.spec.conductivity.default)


def for_solver(derivation: Derivation, kernels: Mapping[str, Kernel], conduction: ConductionKernels) -> Flow:
    """Split into what `prepare` computes once and what `at` computes for each suction."""
    usual = _Usual(derivation, kernels, conduction)
    inputs = [own.name for own in (*usual.parameters, *usual.further, usual.tortuosity, usual.cutoff)]
    inputs += [log.name for log in usual.fixed_logs.values()]
    trees = [*applied(kernels["value"], _PSI, *usual.parameters), *applied(kernels["first"], _PSI, *usual.parameters)]
    if usual.is_closed:
        trees += usual.with_any_cutoff()
    names = ["value", "first", "relative", "relative_first", *["is_sharp"] * len(trees)]

    constants = fusing.Constants(_PSI.name, inputs)
    split = [
        (condition and constants(condition), [constants(tree) for tree in fusing.with_constants_first(own, _PSI.name)])
        for condition, own in _pieces(trees)
    ]
    arguments = [_PSI.name, *inputs, *constants.names.values()]
    pieces = [
        Piece(condition, fusing.scheduled("at", arguments, _PSI.name, list(zip(names, own, strict=False))))
        for condition, own in split
    ]
    beforehand = fusing.scheduled("constants", inputs, "", [(name, tree) for tree, name in constants.names.items()])
    return Flow(usual.theory, usual.is_closed, beforehand, tuple(constants.names.values()), tuple(pieces))


def without_cutoff(
    derivation: Derivation, kernels: Mapping[str, Kernel], conduction: ConductionKernels
) -> Kernel | None:
    """K/Ks from psi, the tortuosity and the parameters, if no integral needs more than its elementary closed form."""
    usual = _Usual(derivation, kernels, conduction)
    if (relative := usual.with_no_cutoff()) is None:
        return None
    arguments = [own.name for own in (_PSI, usual.tortuosity, *usual.parameters, *usual.further)]
    [relative] = fusing.with_constants_first([relative], _PSI.name)
    return fusing.scheduled("usual_conductivity", arguments, _PSI.name, [("relative", relative)])


class _Usual:
    """The model's usual theory, written out as trees."""

    def __init__(self, derivation: Derivation, kernels: Mapping[str, Kernel], conduction: ConductionKernels) -> None:
        self._derivation, self._kernels, self._curves = derivation, kernels, conduction.curves
        self.theory = usual_theory(derivation, conduction)
        taken = [parameter.name for parameter in derivation.parameters]
        self.parameters = [Name(name) for name in taken]
        self.further = [Name(unused(own.name, taken)) for own in self.theory.theory.parameters.variables]
        taken += [own.name for own in self.further]
        self.tortuosity, self.cutoff = Name(unused("tortuosity", taken)), Name(unused("cutoff", taken))

        integrals = dict(enumerate(self.theory.integrals))
        self.fixed_logs = {
            place: Name(unused(f"log_pores_{place + 1}", taken)) for place, own in integrals.items() if not own.moves
        }
        self._tails = {integral: self._elementary_tail(integral) for integral in integrals.values()}
        self.is_closed = all(self._tails[integral] for integral in integrals.values() if integral.moves)

    def with_no_cutoff(self) -> Node | None:
        if self.theory.theory.starts_at_air_entry:
            return None
        logs = [logarithm(self._curve(0, "value", _PSI))]
        for integral, (start, end) in zip(self.theory.integrals, self._limits(_ZERO), strict=True):
            tail = self._tails[integral]
            if tail is None or end != _INFINITY or start not in (_PSI, _ZERO):
                return None
            if integral.moves:
                logs.append(logarithm(*applied(tail, _PSI, *self.parameters)))
            else:
                [closed] = (own for own in self._curves[integral.curve].tails if own.power == integral.power)
                logs += applied(closed.log_whole, *self.parameters)
        return self._of_theory(self.theory.value, _ZERO, *logs)[0]

    def with_any_cutoff(self) -> list[Node]:
        """K/Ks, its derivative, and the conditions under which they have kept their digits."""
        logs = [logarithm(self._curve(0, "value", _PSI))]
        slopes = [self._curve(0, "first", _PSI)]
        conditions = []
        for place, (integral, (_, end)) in enumerate(
            zip(self.theory.integrals, self._limits(self.cutoff), strict=True)
        ):
            if not integral.moves:
                logs.append(self.fixed_logs[place])
                continue
            pores, subtracted = self._pores(integral, end)
            logs.append(logarithm(pores))
            conditions.append(_chain(pores, ">", subtracted))
            size = Choice(_chain(_PSI, "<", self.cutoff), self.cutoff, _PSI)
            slopes.append(_chain(self._curve(integral.curve, "first", _PSI), "/", _raised(size, integral.power)))
        relative = self._of_theory(self.theory.value, self.cutoff, *logs)
        return [*relative, *self._of_theory(self.theory.first, self.cutoff, *logs, *slopes), *conditions]

    def _pores(self, integral: Integral, end: Node) -> tuple[Node, Node]:
        """The integral from psi, and the least that it may be if the subtraction in it is not to have blurred it."""
        tail = self._tails[integral]
        assert tail is not None
        beyond_end = _ZERO if end == _INFINITY else applied(tail, end, *self.parameters)[0]

        def narrower_than(psi: Node) -> Node:
            [whole] = applied(tail, psi, *self.parameters)
            return whole if end == _INFINITY else _chain(whole, "-", beyond_end)

        # The pores that drain below the cut-off all have its weight, so their integral is the curve's drop.
        widest = self.cutoff if end == _INFINITY else Call("minimum", (self.cutoff, end))

        def if_cut(node: Node) -> Node:
            return Choice(_chain(widest, ">", _ZERO), node, _ZERO)

        weight = if_cut(_chain(Number(1), "/", _raised(widest, integral.power)))
        level = if_cut(self._curve(integral.curve, "value", widest))
        drop = _chain(self._curve(integral.curve, "value", _PSI), "-", level)
        is_wider = _chain(_PSI, "<", widest)
        pores = Choice(
            is_wider, _chain(_chain(weight, "*", drop), "+", if_cut(narrower_than(widest))), narrower_than(_PSI)
        )
        least_if_narrower = _ZERO if end == _INFINITY else _chain(_BLURRED, "*", beyond_end)
        return pores, Choice(is_wider, _chain(_BLURRED, "*", _chain(weight, "*", level)), least_if_narrower)

    def _elementary_tail(self, integral: Integral) -> Kernel | None:
        """The integral from psi to infinity, where a formula gives that quickly for all values of the parameters."""
        spec, conduction = self._derivation.spec, self._derivation.conduction
        assert conduction is not None
        tails = list(conduction.curves.values())[integral.curve].tails
        tail = next((tail for power, tail in tails.items() if float(power) == integral.power), None)
        if tail is None or tail.needs or integral.exponent != 1:
            return None
        outputs = [Output("tail", tail.from_suction)]
        kernel = Builder(spec.domain, {}).kernel("tail", (PSI, *spec.domain.symbols), outputs)
        return (
            None if any(isinstance(node, Call) and node.function in _ITERATIVE for node in kernel.nodes()) else kernel
        )

    def _curve(self, place: int, name: str, psi: Node) -> Node:
        """The `value` or the `first` derivative of one of the curves that the theory integrates."""
        curve = self._curves[place]
        [tree] = applied(getattr(curve, name) or self._kernels[name], psi, *self.parameters)
        return _chain(tree, "/", *applied(curve.span, *self.parameters)) if curve.span else tree

    def _limits(self, cutoff: Node) -> list[tuple[Node, Node]]:
        limits = self._of_theory(self.theory.limits, cutoff)
        return list(zip(limits[::2], limits[1::2], strict=True))

    def _of_theory(self, kernel: Kernel, cutoff: Node, *parts: Node) -> list[Node]:
        of_model = self.parameters if self.theory.theory.is_own else ()
        return applied(kernel, _PSI, self.tortuosity, cutoff, *parts, *of_model, *self.further)


def _pieces(trees: Sequence[Node]) -> Iterator[tuple[Node | None, Sequence[Node]]]:
    """The curve, which is the first tree, is split where psi alone decides. Then only one branch is ever computed."""
    while isinstance(curve := trees[0], Choice) and _only_compares(curve.condition):
        yield curve.condition, fusing.given(trees, curve.condition, True)
        trees = fusing.given(trees, curve.condition, False)
    yield None, trees


def _only_compares(node: Node) -> bool:
    """Whether no arithmetic is done on psi, which could overflow unseen."""
    if isinstance(node, Chain) and node.kind in ("logic", "comparison"):
        return all(map(_only_compares, children(node)))
    return node == _PSI or _PSI.name not in names_in(node)


def _chain(left: Node, operator: str, right: Node) -> Node:
    return Chain((left, right), (operator,))


def _raised(base: Node, power: float) -> Node:
    if power == 1:
        return base
    if power.is_integer():
        return WholePower(base, int(power))
    return Call("exp", (_chain(Number(power), "*", Call("log", (base,))),))
