/-!
# What is claimed

These definitions are all the mathematics that a referee has to read. `Rupert/Theorem.lean` proves
`Claim.Holds` for each claim that the checker accepts. Everything is over any ordered field `K`, such as the
reals. `docs/verified.md` shows in prose that a passage here is one in the usual sense, with two rotations.
-/
namespace Rupert
open Lean.Grind Std

/-- A field with a linear order that respects sums and products. The parts are Lean's own. -/
class OrderedField (K : Type) extends
  Field K, LE K, LT K, LawfulOrderLT K, IsLinearOrder K, OrderedRing K

instance {K : Type} [OrderedField K] : IntCast K := Ring.intCast

/-! ## Space -/

@[ext] structure Vec (α : Type) where
  (x y z : α)
  deriving DecidableEq

/-- A 3 × 3 matrix, as its rows. -/
@[ext] structure Matrix (α : Type) where
  (x y z : Vec α)

section
variable {α β : Type} [Add α] [Sub α] [Mul α]
@[inline] def Vec.map (f : α → β) (a : Vec α) : Vec β := ⟨f a.x, f a.y, f a.z⟩
instance : Add (Vec α) := ⟨fun a b => ⟨a.x + b.x, a.y + b.y, a.z + b.z⟩⟩
instance : Sub (Vec α) := ⟨fun a b => ⟨a.x - b.x, a.y - b.y, a.z - b.z⟩⟩
instance : SMul α (Vec α) := ⟨fun c a => ⟨c * a.x, c * a.y, c * a.z⟩⟩
@[inline] def Vec.dot (a b : Vec α) : α := a.x * b.x + a.y * b.y + a.z * b.z
@[inline] def Vec.cross (a b : Vec α) : Vec α :=
  ⟨a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x⟩
def Matrix.apply (M : Matrix α) (p : Vec α) : Vec α := ⟨M.x.dot p, M.y.dot p, M.z.dot p⟩
def Matrix.det (M : Matrix α) : α := M.x.dot (M.y.cross M.z)
end

variable {K : Type} [OrderedField K]

def Matrix.IsOrthogonal (M : Matrix K) : Prop := ∀ a b, (M.apply a).dot (M.apply b) = a.dot b
def Matrix.IsRotation (M : Matrix K) : Prop := M.IsOrthogonal ∧ M.det = 1

/-! ## Passages -/

/-- The convex hull of the points `V`. -/
inductive Hull (V : List (Vec K)) : Vec K → Prop
  | point {p : Vec K} : p ∈ V → Hull V p
  | between {a b : Vec K} (s : K) : 0 ≤ s → s ≤ 1 → Hull V a → Hull V b →
      Hull V ((1 - s) • a + s • b)

/-- Seen along `u`, the point `p` is in the interior of the shadow of the hull of `V`: the line
through any point close to `p` meets the hull. -/
def InsideShadow (V : List (Vec K)) (u p : Vec K) : Prop :=
  ∃ δ : K, 0 < δ ∧ ∀ d : Vec K, d.dot d < δ → ∃ s : K, Hull V (p + d + s • u)

/-- A copy of the solid, scaled by `μ`, turned and shifted, passes through a hole along a view `u`
that is among `views`. -/
def HasPassage (V : List (Vec K)) (views : Vec K → Prop) (μ : K) : Prop :=
  ∃ (u shift : Vec K) (turn : Matrix K), views u ∧ 0 < u.dot u ∧ turn.IsRotation ∧
    ∀ p ∈ V, InsideShadow V u (μ • turn.apply p + shift)

def IsRupert (V : List (Vec K)) : Prop := HasPassage V (fun _ => True) 1

/-- The Nieuwland number is the supremum of the scales that have a passage. Here all below `μ` have one. -/
def NieuwlandAtLeast (V : List (Vec K)) (views : Vec K → Prop) (μ : K) : Prop :=
  0 < μ ∧ ∀ ν, 0 < ν → ν < μ → HasPassage V views ν

/-- No scale above `μ` has a passage. -/
def NieuwlandAtMost (V : List (Vec K)) (views : Vec K → Prop) (μ : K) : Prop :=
  ∀ ν, μ < ν → ¬ HasPassage V views ν

/-- Seen from the tip of `u`, no point is to the right of an edge of the polygon of the points numbered `cycle`. -/
def HasSilhouette (V : List (Vec K)) (cycle : List Nat) (u : Vec K) : Prop :=
  ∀ edge ∈ cycle.zip cycle.rotateLeft, ∀ v ∈ V[edge.1]?, ∀ w ∈ V[edge.2]?, ∀ p ∈ V,
    ((w - v).cross u).dot (p - v) ≤ 0

/-- In some view the cycle is the shadow's outline, and each edge has a point strictly to its left. -/
def IsSilhouette (V : List (Vec K)) (cycle : List Nat) : Prop :=
  3 ≤ cycle.length ∧ cycle.Nodup ∧ ∃ u, HasSilhouette V cycle u ∧
    ∀ edge ∈ cycle.zip cycle.rotateLeft, ∃ v ∈ V[edge.1]?, ∃ w ∈ V[edge.2]?, ∃ p ∈ V,
      ((w - v).cross u).dot (p - v) < 0

/-! ## Numbers

Integers are taken into `K` before they are divided. -/

/-- The value of a polynomial, whose coefficients go from the constant term up. -/
def evaluate (x : K) : List Int → K
  | [] => 0
  | c :: rest => c + x * evaluate x rest

/-- A root of `polynomial` between `low / denominator` and `high / denominator`. -/
structure Root where
  polynomial : List Int
  (low high denominator : Int)

def Root.Is (root : Root) (x : K) : Prop :=
  evaluate x root.polynomial = 0 ∧
    root.low / root.denominator ≤ x ∧ x ≤ root.high / root.denominator

/-- The polynomial has opposite signs at the ends. So the reals have such a root. -/
def Root.ChangesSign (K : Type) [OrderedField K] (root : Root) : Prop :=
  let (low, high) := ((root.low / root.denominator : K), (root.high / root.denominator : K))
  low ≤ high ∧ evaluate low root.polynomial * evaluate high root.polynomial < 0

def AreRoots (roots : List Root) (θ : Nat → K) : Prop :=
  ∀ (i : Nat) (root : Root), roots[i]? = some root → root.Is (θ i)

/-- A polynomial in the root numbered `root`, over a denominator. -/
structure Algebraic where
  root : Nat
  numerator : List Int
  denominator : Int
  deriving DecidableEq

def Algebraic.value (θ : Nat → K) (a : Algebraic) : K :=
  evaluate (θ a.root) a.numerator / a.denominator

/-! ## Claims -/

inductive Views
  | all
  | along (view : Vec Algebraic)
  | withSilhouette (cycle : List Nat)
  deriving DecidableEq

def Views.Has (θ : Nat → K) (V : List (Vec K)) : Views → Vec K → Prop
  | all => fun _ => True
  | along view => fun u => u = view.map (·.value θ)
  | withSilhouette cycle => HasSilhouette V cycle

/-- There are such views, so that a claim about them is not empty. -/
def Views.Exist (θ : Nat → K) (V : List (Vec K)) : Views → Prop
  | all => True
  | along view => view.map (·.value θ) ≠ ⟨0, 0, 0⟩
  | withSilhouette cycle => IsSilhouette V cycle

inductive Claim
  | rupert
  | notRupert
  | passage (views : Views) (scale : Algebraic)
  | noPassage (views : Views) (scale : Algebraic)
  | nieuwlandAtLeast (views : Views) (bound : Algebraic)
  | nieuwlandAtMost (views : Views) (bound : Algebraic)
  | nieuwlandIs (views : Views) (number : Algebraic)

def Claim.views : Claim → Views
  | rupert | notRupert => .all
  | passage views _ | noPassage views _ | nieuwlandAtLeast views _ | nieuwlandAtMost views _
  | nieuwlandIs views _ => views

/-- What a claim says about the hull of `points`. -/
def Claim.Holds (θ : Nat → K) (points : List (Vec Algebraic)) (claim : Claim) : Prop :=
  let V := points.map (·.map (·.value θ))
  claim.views.Exist θ V ∧ match claim with
  | rupert => IsRupert V
  | notRupert => ¬ IsRupert V
  | passage views μ => HasPassage V (views.Has θ V) (μ.value θ)
  | noPassage views μ => ¬ HasPassage V (views.Has θ V) (μ.value θ)
  | nieuwlandAtLeast views μ => NieuwlandAtLeast V (views.Has θ V) (μ.value θ)
  | nieuwlandAtMost views μ => NieuwlandAtMost V (views.Has θ V) (μ.value θ)
  | nieuwlandIs views μ =>
    NieuwlandAtLeast V (views.Has θ V) (μ.value θ) ∧ NieuwlandAtMost V (views.Has θ V) (μ.value θ)

end Rupert
