"""Keeps the first compile short.

Left alone, numba optimises every function together with all that it calls, and makes machine
code of it, once for each mix of argument types. A helper deep in the search would be compiled
dozens of times. Here it is only translated, once, and is optimised inside the kernel that uses it.
"""

from typing import Any, TypeVar

import llvmlite.binding as llvm
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typed_passes import NativeLowering

from quayline_worker.jit.lowering import HelperLowering

Dispatcher = TypeVar("Dispatcher")


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        # numba would also set up its passes for each function that is only declared.
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _UnoptimisedLibrary(_Library):
    def finalize(self) -> None:
        # Linking is left to the kernel, or each helper would hold a copy of all below it.
        self.callees: list[Any] = self._linking_libraries
        self._linking_libraries: list[Any] = []
        super().finalize()

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        # numba stores a pointer in each function's environment, so those must exist in memory.
        names = [variable.name for variable in self._final_module.global_variables]
        environments = (f'@"{name}" = common global i64 0' for name in names if "NumbaEnv" in name)
        self._codegen._engine.add_module(llvm.parse_assembly("\n".join(environments)))
        self._codegen._engine.finalize_object()
        self._finalized = True


def _callees_first(libraries: list[Any], found: dict[Any, None]) -> dict[Any, None]:
    for library in libraries:
        if library not in found:
            _callees_first(getattr(library, "callees", []), found)
            found[library] = None
    return found


class _SelfContainedLibrary(_Library):
    def finalize(self) -> None:
        # The linker takes only what is already called, so callers must come first.
        self._linking_libraries[:] = reversed(_callees_first(self._linking_libraries, {}))
        super().finalize()

    def _optimize_final_module(self) -> None:
        # Knowing that nothing else calls the helpers, LLVM inlines and specialises far more.
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr:
                function.linkage = "internal"
        # numba would optimise twice, to prune reference counts that helpers do not keep.
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class KernelCompiler(Compiler):  # type: ignore[misc]
    library_class: type[_Library] = _SelfContainedLibrary

    def compile_extra(self, function: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = self.library_class(codegen, function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class HelperCompiler(KernelCompiler):
    library_class = _UnoptimisedLibrary

    def define_pipelines(self) -> list[Any]:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (HelperLowering if step is NativeLowering else step, name)
            for step, name in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


def widen_integers(dispatcher: Dispatcher) -> Dispatcher:
    """Compile for 64-bit integers, whatever narrower or literal ones a caller passes."""
    find_template = dispatcher.get_call_template  # type: ignore[attr-defined]

    def widened(argument: Any) -> Any:
        plain = types.unliteral(argument)
        return types.int64 if isinstance(plain, types.Integer) and plain.signed else plain

    def get_call_template(arguments: Any, keywords: Any) -> Any:
        return find_template(tuple(map(widened, arguments)), keywords)

    dispatcher.get_call_template = get_call_template  # type: ignore[attr-defined]
    return dispatcher
