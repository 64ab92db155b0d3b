"""Leave inner kernels for their entry to optimise. Only `compiler.py` imports this.

numba optimises every function and makes machine code of it, and does so again in each caller.
Our inner kernels only ever run inlined in an entry, so all but the last time is wasted.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class InnerLibrary(JITCodeLibrary):
    """Holds a kernel's LLVM code for callers to link, and never makes machine code of it."""

    def _optimize_final_module(self) -> None:
        """The entry does that."""

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """There is no machine code to be told of an environment, which kernels do not read."""
        return SimpleNamespace(set_env=lambda *_: None)


class InnerCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = InnerLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
