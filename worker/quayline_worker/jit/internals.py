"""Whether this numba has the private parts that `compilers`, `lowering` and `loading` build on."""

import os
from inspect import signature
from pkgutil import resolve_name

# For each method that is overridden, called or relied on: its number of parameters, and the
# private names that it must still use.
_EXPECTED = {
    "caching:Cache.__init__": (2, "_cache_file"),
    "caching:Cache.load_overload": (3, "_load_overload"),
    "caching:Cache._load_overload": (3, "_cache_file load"),
    "caching:Cache.save_overload": (3, "_save_overload"),
    "caching:Cache._save_overload": (3, "_cache_file save ensure_cache_path"),
    "codegen:JITCodeLibrary.__init__": (3, "_final_module"),
    "codegen:JITCodeLibrary.enable_object_caching": (1, ""),
    "codegen:JITCodeLibrary.finalize": (1, "_linking_libraries _finalize_final_module"),
    "codegen:JITCodeLibrary.add_llvm_module": (2, "_optimize_functions"),
    "codegen:JITCodeLibrary._optimize_functions": (2, "_data_layout _function_pass_manager run"),
    "codegen:JITCPUCodegen._function_pass_manager": (2, ""),
    "codegen:JITCodeLibrary._optimize_final_module": (1, "_final_module _module_pass_manager run"),
    "codegen:JITCodeLibrary._finalize_final_module": (1, "_codegen _finalized"),
    "codegen:JITCodeLibrary._finalize_specific": (1, "_engine finalize_object"),
    "codegen:JitEngine.add_module": (2, ""),
    "compiler:Compiler.__init__": (8, "state targetctx library"),
    "compiler:Compiler.compile_extra": (2, ""),
    "dispatcher:Dispatcher._compile_for_args": (3, "compile"),
    "dispatcher:Dispatcher.enable_caching": (1, "_cache"),
    "dispatcher:Dispatcher.get_call_template": (3, ""),
    "lowering:Lower.lower_getitem": (6, "args"),
    "lowering:Lower.lower_inst": (2, "lower_assign lower_setitem"),
    "lowering:Lower.lower_setitem": (5, "args"),
    "runtime:rtsys.initialize": (1, ""),
    "serialize:dumps": (1, ""),
    "typed_passes:NativeLowering.run_pass": (2, "lowering_class"),
}


def are_as_expected() -> bool:
    if os.environ.get("QUAYLINE_STOCK_NUMBA", "") not in ("", "0"):
        return False
    try:
        resolve_name("numba.core.cpu:CPUTargetOptions._nrt")
        return all(_matches(name, *shape) for name, shape in _EXPECTED.items())
    except (ImportError, AttributeError):
        return False


def _matches(name: str, parameters: int, uses: str) -> bool:
    method = resolve_name(f"numba.core.{name}")
    is_used = set(uses.split()) <= set(method.__code__.co_names)
    return is_used and len(signature(method).parameters) == parameters
