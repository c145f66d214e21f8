"""Calls between compiled functions, at a fraction of numba's usual cost.

Numba gives every function a wrapper for Python, optimizes it, makes machine code of it, and does
all that again for each constant that it is passed. None of this is needed for a function that
is only linked into its caller, where it is optimized in any case.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler, types
from numba.core.typing.templates import AbstractTemplate


class _LinkedLibrary(codegen.JITCodeLibrary):
    """LLVM code that never runs by itself."""

    def _optimize_functions(self, module: Any) -> None:
        """Numba would set up its passes for each declaration too, which has nothing to optimize."""
        module.data_layout = self._codegen._data_layout  # type: ignore[attr-defined]
        defined = [function for function in module.functions if not function.is_declaration]
        super()._optimize_functions(SimpleNamespace(functions=defined))  # type: ignore[misc]

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def callee_type(dispatcher: Any) -> types.Function:
    """The type under which compiled code calls the dispatcher's function."""
    function, signatures = dispatcher.py_func, {}

    class Template(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            if keywords:
                raise TypeError(f"Compiled code must pass {function.__name__} no keywords.")
            plain = tuple(map(_general, arguments))
            if plain not in signatures:
                signatures[plain] = _compile(dispatcher, plain)
            return signatures[plain]

    return types.Function(Template)


def _general(kind: Any) -> Any:
    """The type that serves for this one and its like, so that fewer versions are compiled."""
    kind = types.unliteral(kind)
    return types.int64 if kind in types.integer_domain and kind.bitwidth < 64 else kind


def _compile(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
    function, target = dispatcher.py_func, dispatcher.targetctx
    flags: Any = compiler.Flags()
    dispatcher.targetdescr.options.parse_as_flags(flags, dispatcher.targetoptions)
    flags.no_compile = flags.no_cpython_wrapper = True
    library = _LinkedLibrary(target.codegen(), function.__qualname__)
    result = compiler.compile_extra(
        dispatcher.typingctx, target, function, arguments, None, flags, {}, library
    )
    target.insert_user_function(function, result.fndesc, [library])
    return result.signature
