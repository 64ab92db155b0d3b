"""Machine code for the calls of `python_calls.py`. Only `compiler.py` imports this.

numba's own way, `objmode`, cannot be used without its runtime, and is slow. This takes the GIL,
copies each row to a NumPy array, and makes one call. An exception passes through the loop to
whoever called it, with its traceback.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from mosa_gui.engine.jit.python_calls import (
    CALL_AGAIN,
    FUNCTIONS,
    call_python,
    call_python_for_pair,
    call_python_for_row,
)

# Cached code cannot hold an address, but it can hold a name.
OBJECTS = {
    "functions": FUNCTIONS,
    "call_again": CALL_AGAIN,
    **{kind.__name__: kind for kind in (tuple, list, float, np.float64)},
}
for name, value in OBJECTS.items():
    binding.add_symbol(f"mosa_gui_{name}", id(value))
INT, ROW = ir.IntType(32), types.float64[::1]
# How NumPy's C API lays out an array: Python's header, the data, how many axes, and their lengths.
ARRAY = ir.LiteralStructType(
    [
        ir.ArrayType(ir.IntType(8), object.__basicsize__),
        ir.DoubleType().as_pointer(),
        INT,
        cgutils.intp_t.as_pointer(),
    ]
)
DATA, AXES, LENGTHS = 1, 2, 3


def teach_numba(options: dict[str, Any]) -> None:
    _teach(call_python, types.float64, options)
    _teach(call_python_for_pair, types.UniTuple(types.float64, 2), options)

    @intrinsic
    def call(_: Any, role: Any, arguments: Any, check: Any, row: Any) -> Any:
        return types.none(types.intp, arguments, types.intp, ROW), _generate_call_for_row

    def body(role: int, arguments: Any, check: int, row: Any) -> None:
        call(role, arguments, check, row)

    overload(call_python_for_row, options, strict=False)(lambda *_: body)


def _teach(function: Callable[..., Any], result: Any, options: dict[str, Any]) -> None:
    @intrinsic
    def call(_: Any, role: Any, arguments: Any) -> Any:
        return result(types.intp, arguments), _generate_call

    def body(role: int, arguments: Any) -> Any:
        return call(role, arguments)

    overload(function, options, strict=False)(lambda *_: body)


def _generate_call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    code = _CodeWithGil(context, builder)
    returned, _ = code.call_with_copies(values[0], signature.args[1], values[1])
    result = code.python.to_native_value(signature.return_type, returned)
    code.python.decref(returned)
    code.pass_exception_on(result.is_error)
    code.release_gil()
    return result.value


def _generate_call_for_row(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    code, (role, arguments, check, row) = _CodeWithGil(context, builder), values
    row = context.make_array(ROW)(context, builder, row)
    returned, is_own_copy = code.call_with_copies(role, signature.args[1], arguments)
    done = cgutils.alloca_once(builder, cgutils.bool_t)
    with builder.if_else(is_own_copy) as (own_copy, other):
        with own_copy:
            builder.store(code.read_array(returned, row), done)
        with other:
            builder.store(code.read_floats(returned, row), done)
    with builder.if_else(builder.load(done)) as (plain, unusual):
        with plain:
            code.python.decref(returned)
        with unusual:
            checked = code.call(check, [returned])
            code.read_array(checked, row)
            code.python.decref(checked)
    code.release_gil()
    return context.get_dummy_value()


class _CodeWithGil:
    """Writes the instructions between taking the GIL and releasing it."""

    def __init__(self, context: Any, builder: Any) -> None:
        self.context, self.builder = context, builder
        self.python = context.get_python_api(builder)
        self._gil = self.python.gil_ensure()

    def release_gil(self) -> None:
        self.python.gil_release(self._gil)

    def pass_exception_on(self, failed: Any) -> None:
        with cgutils.if_unlikely(self.builder, failed):
            self.release_gil()
            self.context.call_conv.return_exc(self.builder)

    def call(self, role: Any, objects: list[Any]) -> Any:
        """Do `FUNCTIONS.get()[role](*objects)`, and give up the references to the objects."""
        python, found = self.python, cgutils.alloca_once(self.builder, self.python.pyobj)
        variable = python.get_c_object("mosa_gui_functions")
        self._call_c("PyContextVar_Get", INT, variable, python.get_null_object(), found)
        functions = self.builder.load(found)
        returned = python.call_function_objargs(python.list_getitem(functions, role), objects)
        for used in (functions, *objects):
            python.decref(used)
        self.pass_exception_on(cgutils.is_null(self.builder, returned))
        return returned

    def call_with_copies(self, role: Any, kinds: Any, arguments: Any) -> tuple[Any, Any]:
        """Return the result, and whether it is the first argument, as a move's usually is."""
        builder, start = self.builder, self.builder.append_basic_block("call")
        builder.branch(start)
        builder.position_at_end(start)
        values = cgutils.unpack_tuple(builder, arguments)
        objects = [self._as_object(*pair) for pair in zip(kinds, values, strict=True)]
        returned = self.call(role, objects)
        with cgutils.if_unlikely(builder, self._is(returned, "call_again")):
            self.python.decref(returned)
            builder.branch(start)
        return returned, builder.icmp_unsigned("==", returned, objects[0])

    def read_array(self, array: Any, row: Any) -> Any:
        """Copy a contiguous array of floats to the row, if it is as long, and tell if it is."""
        builder, fits = self.builder, cgutils.alloca_once(self.builder, cgutils.bool_t)
        builder.store(builder.icmp_signed("==", self._field(array, AXES), INT(1)), fits)
        with builder.if_then(builder.load(fits)):
            length = builder.load(self._field(array, LENGTHS))
            builder.store(builder.icmp_signed("==", length, row.nitems), fits)
        with builder.if_then(builder.load(fits)):
            cgutils.memcpy(builder, row.data, self._field(array, DATA), row.nitems)
        return builder.load(fits)

    def read_floats(self, result: Any, row: Any) -> Any:
        """Copy a tuple or list of floats, or a single one, to the row. Tell whether it was that."""
        builder, python = self.builder, self.python
        fits, kind = cgutils.alloca_once(builder, cgutils.bool_t), python.get_type(result)

        def read_each(count: Any, item_at: Callable[[Any, Any], Any]) -> None:
            builder.store(builder.icmp_signed("==", count, row.nitems), fits)
            with builder.if_then(builder.load(fits)), cgutils.for_range(builder, count) as loop:
                item, place = item_at(result, loop.index), builder.gep(row.data, [loop.index])
                with builder.if_else(self._is(python.get_type(item), "float", "float64")) as cases:
                    with cases[0]:
                        builder.store(python.float_as_double(item), place)
                    with cases[1]:
                        builder.store(cgutils.false_bit, fits)

        with builder.if_else(self._is(kind, "tuple", "list")) as (several, single):
            with several:
                read_each(self._call_c("PySequence_Size", python.py_ssize_t, result), self._item)
            with single:
                read_each(row.nitems.type(1), lambda *_: result)
        return builder.load(fits)

    def _item(self, sequence: Any, index: Any) -> Any:
        """Borrow an item, which the tuple or list keeps alive."""
        item = self._call_c("PySequence_GetItem", self.python.pyobj, sequence, index)
        self.python.decref(item)
        return item

    def _as_object(self, kind: Any, value: Any) -> Any:
        builder, python = self.builder, self.python
        if kind == types.npy_rng:
            generator = self.context.make_helper(builder, kind, value).parent
            python.incref(generator)
            return generator
        if kind == types.float64:
            return python.float_from_double(value)
        if kind == types.intp:
            return python.long_from_ssize_t(value)
        if kind != ROW:
            raise TypeError(f"call_python cannot pass a value of type {kind}.")
        row, floats = self.context.make_array(ROW)(self.context, builder, value), np.dtype(float)
        length = cgutils.alloca_once_value(builder, row.nitems)
        layout = INT(1), length, length.type(None), cgutils.voidptr_t(None)  # NumPy allocates it
        items = INT(floats.num), INT(floats.itemsize)
        array = self._call_c("numba_ndarray_new", python.pyobj, *layout, *items)
        self.pass_exception_on(cgutils.is_null(builder, array))
        cgutils.memcpy(builder, self._field(array, DATA), row.data, row.nitems)
        return array

    def _field(self, array: Any, field: int) -> Any:
        fields = self.builder.bitcast(array, ARRAY.as_pointer())
        return self.builder.load(cgutils.gep_inbounds(self.builder, fields, 0, field))

    def _is(self, value: Any, *names: str) -> Any:
        """Tell whether a value is one of the `OBJECTS` named."""
        found = cgutils.false_bit
        for name in names:
            known = self.python.get_c_object(f"mosa_gui_{name}")
            found = self.builder.or_(found, self.builder.icmp_unsigned("==", value, known))
        return found

    def _call_c(self, name: str, result: Any, *arguments: Any) -> Any:
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self.builder.module, kind, name)
        return self.builder.call(function, arguments)
