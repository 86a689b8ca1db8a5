import Rupert.Cube
import Rupert.Program.Stream
/-!
# The axioms that the theorems rest on

They are Lean's three standard ones. `verify` is here since it holds the proof that the program's
certificate is accepted.
-/

#print axioms Rupert.accepted_is_true
#print axioms Rupert.roots_are_isolated
#print axioms Rupert.Cube.isRupert
#print axioms Rupert.verify
