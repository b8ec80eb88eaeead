"""The numerical support of the C and Fortran output, written once. It is read as text and translated, never run.

These are the scalar forms of `numpy/support`, which explains the methods. The files share one namespace. They may use:

- the types of `primitives`, with one type for each variable, and no assignment to an argument. A
  variable lasts to the end of the block in which it is first assigned;
- assignment, `if`, `while`, `for` over a `range`, `break` and `return`;
- arithmetic, comparison, logic, and `a if condition else b`. Fortran may evaluate every operand of the last two;
- records, which are passed by name. A model's own function may write to one that it declares as `Filled[...]`;
- lists of floats, and constants at the top of a file;
- a function or a class as an argument. Each that is passed gets its own copy of the routine.
"""
