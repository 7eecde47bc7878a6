"""Tells LLVM two things that hold in every helper, and that numba cannot assume.

No computed index counts from the end, so none need be tested for its sign. And a field is only
ever reached by its name, so writing one leaves what is known of the others standing.
"""

from typing import Any

from llvmlite import ir as llvm
from numba import types
from numba.core import ir
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering

from quayline_worker.jit.reference import Reference


def _unsigned(signature: Any) -> Any:
    array, index, *value = signature.args
    parts = index if isinstance(index, types.BaseTuple) else [index]
    if not (isinstance(array, types.Array) and all(isinstance(p, types.Integer) for p in parts)):
        return signature
    index = types.UniTuple(types.uintp, len(parts)) if parts is index else types.uintp
    return signature.replace(args=(array, index, *value))


class _Lower(Lower):  # type: ignore[misc]
    def lower_getitem(self, result: Any, expr: Any, array: Any, index: Any, signature: Any) -> Any:
        signature = _unsigned(signature) if expr.op == "getitem" else signature
        return super().lower_getitem(result, expr, array, index, signature)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        return super().lower_setitem(array, index, value, _unsigned(signature))

    def lower_inst(self, statement: Any) -> None:
        block, before = self.builder.block, len(self.builder.block.instructions)
        super().lower_inst(statement)
        if memory := self._memory_used_by(statement):
            for instruction in block.instructions[before:]:
                is_access = isinstance(instruction, llvm.LoadInstr | llvm.StoreInstr)
                if is_access and not _is_local(instruction.operands[-1]):
                    instruction.set_metadata("tbaa", self._alias_tag(memory))

    def _memory_used_by(self, statement: Any) -> str | None:
        """A name for what it reads or writes. Copies of whole records get none: they touch all."""
        if isinstance(statement, ir.SetAttr):
            return _field(self.typeof(statement.target.name), statement.attr)
        if isinstance(statement, ir.SetItem):
            return _element(self.typeof(statement.target.name))
        expr = statement.value if isinstance(statement, ir.Assign) else None
        if isinstance(expr, ir.Expr) and expr.op == "getattr":
            return _field(self.typeof(expr.value.name), expr.attr)
        if isinstance(expr, ir.Expr) and expr.op == "getitem":
            return _element(self.typeof(expr.value.name))
        return None

    def _alias_tag(self, memory: str) -> Any:
        add, offset = self.module.add_metadata, llvm.IntType(64)(0)
        kind = add([memory, add(["quayline"]), offset])
        return add([kind, kind, offset])


def _field(owner: Any, name: str) -> str | None:
    if isinstance(owner, Reference):
        return "reference"
    if isinstance(owner, types.Record) and isinstance(
        owner.typeof(name), types.Number | types.Boolean
    ):
        return f"{name} at {owner.offset(name)} of {owner.size}"
    return None


def _element(array: Any) -> str | None:
    is_numbers = isinstance(array, types.Array) and isinstance(array.dtype, types.Number)
    return f"array of {array.dtype}" if is_numbers else None


def _is_local(pointer: Any) -> bool:
    while isinstance(pointer, llvm.GEPInstr | llvm.CastInstr):
        pointer = pointer.operands[0]
    return isinstance(pointer, llvm.AllocaInstr)


@register_pass(mutates_CFG=True, analysis_only=False)
class HelperLowering(NativeLowering):  # type: ignore[misc]
    _name = "quayline_helper_lowering"
    lowering_class = _Lower
