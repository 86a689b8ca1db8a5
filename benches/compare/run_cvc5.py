#!/usr/bin/env python3
"""Stands in for the program cvc5, whose package on PyPI has only the library."""

import sys

import cvc5


def main() -> None:
    """Runs the SMT-LIB commands of the standard input."""
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    if "--version" in sys.argv:
        print(f"cvc5 {cvc5.__version__}")
        return
    symbols = cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.stdin.read(), "input")
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, symbols), end="", flush=True)


if __name__ == "__main__":
    main()
