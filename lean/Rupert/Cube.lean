import Rupert.Theorem
/-!
# The cube is Rupert, in every ordered field

So the definitions are not vacuous, and there is a certificate that the checker accepts. Lean's kernel runs
the checker on it, and no compiled code is involved.
-/
namespace Rupert.Cube

def fraction (numerator : Int) (denominator : Int := 1) : Algebraic := ⟨0, [numerator], denominator⟩

def vector (x y z : Int) (denominator : Int := 1) : Vec Algebraic := (Vec.mk x y z).map (fraction · denominator)

def points : List (Vec Algebraic) :=
  [vector (-1) (-1) (-1), vector (-1) (-1) 1, vector (-1) 1 (-1), vector (-1) 1 1,
    vector 1 (-1) (-1), vector 1 (-1) 1, vector 1 1 (-1), vector 1 1 1]

/-- The plug is seen face on, and is larger by one part in a hundred. -/
def pose : Pose where
  views := .all
  scale := fraction 101 100
  view := vector 22 26 (-19) 39
  turn := ⟨vector (-29) 14 22 39, vector 26 13 26 39, vector 2 34 (-19) 39⟩
  shift := vector 0 0 0
  triangles := [⟨0, 1, 4⟩, ⟨0, 1, 4⟩, ⟨0, 7, 5⟩, ⟨0, 7, 5⟩, ⟨0, 2, 1⟩, ⟨0, 2, 1⟩, ⟨0, 3, 7⟩, ⟨0, 3, 7⟩]

def header : Header where
  roots := []
  points
  sampledClaims := [(.rupert, pose.view)]
  body := ⟨points, fraction 1, vector 0 0 0, fraction 2, ⟨0, 1, 2⟩, []⟩
  goals := #[]
  poses := [pose]
  exclusions := []

theorem _root_.Rupert.Check.passes_of_isPass {check : Check} (h : check matches .pass) : check.Passes := by
  cases check <;> trivial

theorem accepted : header.IsAccepted := ⟨rfl, Check.passes_of_isPass (by decide +kernel), nofun⟩

theorem isRupert (K : Type) [OrderedField K] : IsRupert (K := K)
    [⟨-1, -1, -1⟩, ⟨-1, -1, 1⟩, ⟨-1, 1, -1⟩, ⟨-1, 1, 1⟩, ⟨1, -1, -1⟩, ⟨1, -1, 1⟩, ⟨1, 1, -1⟩, ⟨1, 1, 1⟩] := by
  have holds := (accepted_is_true accepted K (fun _ => 0) nofun .rupert List.mem_cons_self).2
  have whole (n : Int) : (fraction n).value (fun _ => (0 : K)) = n := by
    simp only [fraction, Algebraic.value, evaluate, cast_one]
    grind
  simpa only [header, points, vector, List.map, Vec.map, whole, cast_neg, cast_one] using holds

/-- There is an ordered field. -/
instance : OrderedField Rat where

example := isRupert Rat

end Rupert.Cube
