import Rupert.Statement
/-!
# Printing the points and the claims

This file is trusted to say what the values of `Rupert/Statement.lean` are. It sees nothing else.
-/
namespace Rupert

def rootName (i : Nat) : String := if i = 0 then "θ" else s!"θ{i}"

def polynomialText (name : String) (coefficients : List Int) : String :=
  let term (text : String) : Int × Nat → String := fun (c, power) =>
    let sign := if text.isEmpty then (if c < 0 then "-" else "") else (if c < 0 then " - " else " + ")
    let factor := if c.natAbs = 1 then "" else s!"{c.natAbs}*"
    let monomial := match power with
      | 0 => s!"{c.natAbs}"
      | 1 => factor ++ name
      | _ => s!"{factor}{name}^{power}"
    text ++ sign ++ monomial
  let terms := coefficients.zipIdx.filter (·.1 ≠ 0)
  if terms.isEmpty then "0" else terms.foldl term ""

instance : ToString Algebraic := ⟨fun a =>
  let numerator := polynomialText (rootName a.root) a.numerator
  if a.denominator = 1 then numerator
  else if a.numerator.length ≤ 1 then s!"{numerator}/{a.denominator}"
  else s!"({numerator})/{a.denominator}"⟩

instance : ToString (Vec Algebraic) := ⟨fun p => s!"({p.x}, {p.y}, {p.z})"⟩

def Root.text (root : Root) (i : Nat) : String :=
  s!"{rootName i} is the root of {polynomialText "x" root.polynomial} " ++
    s!"between {root.low}/{root.denominator} and {root.high}/{root.denominator}"

def Views.text : Views → String
  | all => ""
  | along view => s!" with the hole seen along {view}"
  | withSilhouette cycle => s!" with the silhouette of points {" ".intercalate (cycle.map toString)}"

def Claim.text : Claim → String
  | rupert => "is Rupert"
  | notRupert => "is not Rupert"
  | passage views scale => s!"has a passage at scale {scale}{views.text}"
  | noPassage views scale => s!"has no passage at scale {scale}{views.text}"
  | nieuwlandAtLeast views bound => s!"has a Nieuwland number of at least {bound}{views.text}"
  | nieuwlandAtMost views bound => s!"has a Nieuwland number of at most {bound}{views.text}"
  | nieuwlandIs views number => s!"has a Nieuwland number of exactly {number}{views.text}"

def report (roots : List Root) (points : List (Vec Algebraic)) (claims : List Claim) : List String :=
  roots.zipIdx.map (fun (root, i) => root.text i) ++
  points.zipIdx.map (fun (point, i) => s!"point {i}: {point}") ++
  claims.map fun claim => s!"proved: the hull of these {points.length} points {claim.text}"

end Rupert
