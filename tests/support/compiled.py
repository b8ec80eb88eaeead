"""Compile generated C or Fortran as strictly as a user might, and call it."""

import ctypes
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from airentry.derive import generate

COMPILERS = {"c": "gcc", "fortran": "gfortran"}
_STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror", "-O1", "-shared", "-fPIC"]


class Library:
    """The functions of one model. `arities` has the number of arguments of each that is wanted."""

    def __init__(self, path, arities):
        arities = dict(arities)
        preparing = {name: arities.pop(name) for name in list(arities) if name.startswith("prepare")}
        wrapper = path.with_name(f"{path.stem}_wrapper{'.c' if path.suffix == '.h' else '.f90'}")
        binary = wrapper.with_suffix(f"{wrapper.suffix}.so")
        if path.suffix == ".h":
            wrapper.write_text(_in_c(path.stem, arities) + _solver_in_c(path.stem, preparing))
            command = ["gcc", "-std=c99", *_STRICT, wrapper, "-lm"]
        else:
            wrapper.write_text(_in_fortran(path.stem, arities) + _solver_in_fortran(path.stem, preparing))
            command = ["gfortran", "-std=f2008", "-fcheck=bounds", *_STRICT, path, wrapper]
        done = subprocess.run([*command, "-o", binary], cwd=path.parent, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, ""), done.stderr[:3000]
        self._library, self._numbers = ctypes.CDLL(str(binary)), {name: place for place, name in enumerate(arities)}

    def __call__(self, name, *arguments):
        function = getattr(self._library, f"call_{self._numbers[name]}")
        function.restype = ctypes.c_double
        return function((ctypes.c_double * len(arguments))(*arguments))

    def states(self, pressures, *arguments, by="prepare"):
        """What `prepare` returns, and rows of water, capacity, conductivity and its derivative from `at`."""
        pressures, arguments = np.array(pressures, dtype=float), np.array(arguments, dtype=float)
        found = np.empty((4, len(pressures)))
        pointers = (ctypes.c_void_p(array.ctypes.data) for array in (arguments, pressures, found))
        return getattr(self._library, f"call_{by}")(len(pressures), *pointers), found


def arities_of(module):
    """What the manual says that C and Fortran have of a numpy module."""
    count = len(module.MODEL.parameters)
    arities = dict.fromkeys((module.MODEL.gives, "first_derivative", "second_derivative", "suction"), count + 1)
    if hasattr(module, "air_entry_value"):
        arities |= {"inflection": count, "air_entry_value": count}
        for name in ("relative_conductivity", "relative_conductivity_derivative"):
            arities[name] = count + 1
            for theory in module._CONDUCTIVITY.theories:
                arities[f"{name}_by_{theory.name}"] = (
                    count + 2 + (theory.tortuosity is not None) + len(theory.parameters)
                )
        usual = module._CONDUCTIVITY.theory(module._CONDUCTIVITY.default)
        arities["prepare"] = count + (4 if module.MODEL.gives == "water_content" else 6)
        if usual.parameters:
            arities[f"prepare_by_{usual.name}"] = arities["prepare"] + len(usual.parameters)
    return arities


def _in_c(model, arities):
    lines = [f'#include "{model}.h"']
    for place, (name, count) in enumerate(arities.items()):
        arguments = ", ".join(f"a[{index}]" for index in range(count))
        lines.append(f"double call_{place}(const double *a) {{ return {model}_{name}({arguments}); }}")
    return "\n".join([*lines, ""])


def _in_fortran(model, arities):
    lines = []
    for place, (name, count) in enumerate(arities.items()):
        arguments = re.sub(r"(a\(\d*0\), )", "\\1&\n", ", ".join(f"a({index + 1})" for index in range(count)))
        lines += [
            f"function call_{place}(a) bind(c) result(found)",
            "use iso_c_binding, only: c_double",
            f"use {model}, only: wanted => {name}",
            "real(c_double), intent(in) :: a(*)",
            "real(c_double) :: found",
            f"found = wanted({arguments})",
            "end function",
        ]
    return "\n".join([*lines, ""])


def _solver_in_c(model, arities):
    return "".join(
        f"""
        int call_{name}(int count, const double *a, const double *pressures, double *found) {{
            {model}_soil soil;
            const int failed = {model}_{name}(&soil, {", ".join(f"a[{index}]" for index in range(arity))});
            for (int i = 0; i < count; i++) {{
                const {model}_state at = {model}_at(&soil, pressures[i]);
                found[i] = at.water;
                found[i + count] = at.capacity;
                found[i + 2*count] = at.conductivity;
                found[i + 3*count] = at.conductivity_derivative;
            }}
            return failed;
        }}\n"""
        for name, arity in arities.items()
    )


def _solver_in_fortran(model, arities):
    separator = ", &\n"
    return "".join(
        f"""
        function call_{name}(count, a, pressures, found) bind(c) result(failed)
          use iso_c_binding, only: c_double, c_int
          use {model}, only: soil, state, at, {name}
          integer(c_int), value :: count
          real(c_double), intent(in) :: a(*), pressures(count)
          real(c_double), intent(out) :: found(count, 4)
          integer(c_int) :: failed
          type(soil) :: prepared
          type(state) :: cells(count)
          failed = {name}(prepared, {separator.join(f"a({index + 1})" for index in range(arity))})
          cells = at(prepared, pressures)
          found = reshape([cells%water, cells%capacity, cells%conductivity, cells%conductivity_derivative], [count, 4])
        end function\n"""
        for name, arity in arities.items()
    )


def assert_languages_agree(compiled, soil, folder):
    """C and Fortran give what the numpy module does."""
    module = compiled.module
    for language, suffix in (("c", ".h"), ("fortran", ".f90")):
        if not shutil.which(COMPILERS[language]):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"there is no {COMPILERS[language]}")
        path = folder / f"{module.MODEL.name}{suffix}"
        path.write_text(generate.text_in(language, compiled), "utf-8")
        library = Library(path, arities_of(module))
        calls = [("air_entry_value", *soil), ("suction", 0.2, *soil)]
        for name in (module.MODEL.gives, "first_derivative", "second_derivative", "relative_conductivity"):
            calls += [(name, psi, *soil) for psi in (0, 0.5, 7, 100, 3000)]
        for name, *arguments in calls:
            assert library(name, *arguments) == pytest.approx(getattr(module, name)(*arguments), rel=1e-9, abs=1e-300)
