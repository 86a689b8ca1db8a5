import Rupert.Cube
import Rupert.Program.Stream
/-!
# The axioms that the theorems rest on

The build fails if they are any but Lean's three standard ones. `verify` is here since it holds the proof
that the program's certificate is accepted.
-/

/-- info: 'Rupert.accepted_is_true' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Rupert.accepted_is_true

/-- info: 'Rupert.roots_change_sign' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Rupert.roots_change_sign

/-- info: 'Rupert.Cube.isRupert' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Rupert.Cube.isRupert

/-- info: 'Rupert.verify' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Rupert.verify
