import Rupert.Argument.Monomial
/-!
# Gaps and rivals

An **atom** is a polynomial in the pose that is negative at the passage which the proof supposes: the gap
of an edge and a plug vertex, or a rival. `Argument/Anchor.lean` shows that they are. This file expands them
in the coordinates `a` of a region's views.

Each is a `Form` in the quaternion, which is written about the anchor. At a vertex that touches there, the
`slack` is exactly zero, and no rounding blurs it.
-/
namespace Rupert

/-- The function `⟨matrix, R̂(q) − |q|² I⟩ + |q|² (slack + normal · t)`, where `R̂(q) = |q|² R(q)`. -/
structure Form (α : Type) where
  matrix : Matrix α
  slack : α
  normal : Vec α

instance {α : Type} [Add α] : Add (Form α) :=
  ⟨fun f g => ⟨f.matrix + g.matrix, f.slack + g.slack, f.normal + g.normal⟩⟩

@[inline] def Form.scale {α : Type} [Mul α] (c : α) (f : Form α) : Form α :=
  ⟨c • f.matrix, c * f.slack, c • f.normal⟩

variable [Roots] {α : Type} [Arithmetic α]

inductive Atom
  /-- The direction of a hole edge, a plug point, and that point less each hole vertex that may reach
  furthest across the edge. -/
  | gap (direction point offset : Vec Number) (otherOffsets : List (Vec Number))
  /-- A form with no normal. -/
  | rival (matrix : Matrix Number) (slack : Number)
  /-- `|u|²` times such a form, less `2 uᵀ R̂(q) turn u`. -/
  | fold (matrix : Matrix Number) (slack : Number) (turn : Matrix Number)

@[specialize] def leastDot (n : Vec α) (offset : Vec Number) : List (Vec Number) → α
  | [] => n.dot (offset.map ofNumber)
  | next :: rest => min (n.dot (offset.map ofNumber)) (leastDot n next rest)

@[specialize] def gapForm (direction point offset : Vec Number) (others : List (Vec Number)) (u : Vec α) :
    Form α :=
  let n := (direction.map ofNumber).cross u
  ⟨n.outer (point.map ofNumber), leastDot n offset others, n⟩

/-- The part of a fold that comes from the view corners `u` and `v`. -/
@[specialize] def foldForm (matrix : Matrix Number) (slack : Number) (turn : Matrix Number) (u v : Vec α) :
    Form α :=
  let (length, image) := (u.dot v, (turn.map ofNumber).apply (v + v))
  ⟨length • matrix.map ofNumber - u.outer image, length * ofNumber slack - u.dot image, 0⟩

/-- A polynomial in `a` that is at most the atom. -/
@[specialize] def Atom.expand (views : Matrix α) : Atom → List (Monomial × Form α)
  | gap direction point offset others =>
    let form := gapForm direction point offset others
    [({a₀ := 1}, form views.x), ({a₁ := 1}, form views.y), ({a₂ := 1}, form views.z)]
  | rival matrix slack => [({}, ⟨matrix.map ofNumber, ofNumber slack, 0⟩)]
  | fold matrix slack turn =>
    let corners := [({a₀ := 1}, views.x), ({a₁ := 1}, views.y), ({a₂ := 1}, views.z)]
    product (foldForm matrix slack turn) corners corners

variable [Model]

def Form.at (f : Form K) (q : Quaternion K) (t : Vec K) : K :=
  f.matrix.dot (q.rotation - q.dot q • 1) + q.dot q * (f.slack + f.normal.dot t)

noncomputable def Form.value (f : Form α) : Form K := ⟨f.matrix.value, ⟦f.slack⟧, f.normal.value⟩

theorem Form.at_add (f g : Form α) (q t) : (f + g).value.at q t = f.value.at q t + g.value.at q t := by
  change Form.at (Form.value ⟨_, _, _⟩) q t = _
  simp only [Form.at, Form.value, Matrix.value_add, value_add, Vec.value_add]
  generalize q.rotation - _ = change
  identity

theorem Form.at_scale (c : α) (f : Form α) (q t) : (f.scale c).value.at q t = ⟦c⟧ * f.value.at q t := by
  simp only [Form.at, Form.value, scale, Matrix.value_smul, value_mul, Vec.value_smul]
  generalize q.rotation - _ = change
  identity

def Atom.IsNegative (u : Vec K) (q : Quaternion K) (t : Vec K) : Atom → Prop
  | gap direction point offset others => ∃ o ∈ offset :: others,
    let n := direction.value.cross u
    Form.at ⟨n.outer point.value, n.dot o.value, n⟩ q t < 0
  | rival matrix slack => Form.at ⟨matrix.value, ⟦slack⟧, 0⟩ q t < 0
  | fold matrix slack turn =>
    u.dot u * Form.at ⟨matrix.value, ⟦slack⟧, 0⟩ q t < 2 * u.dot (q.rotation.apply (turn.value.apply u))

theorem leastDot_le (n : Vec α) {offset o : Vec Number} {others : List (Vec Number)}
    (member : o ∈ offset :: others) : ⟦leastDot n offset others⟧ ≤ n.value.dot o.value := by
  induction others generalizing offset with
  | nil => simp [leastDot, List.mem_singleton.1 member]
  | cons next rest ih =>
    have cases := least_cases (n.value.dot offset.value) ⟦leastDot n next rest⟧
    simp only [leastDot, value_min, Vec.value_dot, Vec.value_ofNumber]
    rcases List.mem_cons.1 member with rfl | member
    · clear ih member
      grind
    · replace ih := ih member
      grind

theorem Atom.expand_negative {atom : Atom} {views : Matrix α} {c : Coordinates K} {q t}
    (weights : c.a.IsNonnegative) (negative : atom.IsNegative (views.value.transpose.apply c.a) q t) :
    total c (fun f : Form α => f.value.at q t) (atom.expand views) < 0 := by
  rw [Matrix.value_rows] at negative
  cases atom with
  | gap direction point offset others =>
    obtain ⟨o, member, negative⟩ := negative
    have bound {a : K} (weight : 0 ≤ a) (u : Vec α) :=
      mul_le_mul (mul_nonneg q.square_nonneg weight) (leastDot_le ((direction.map ofNumber).cross u) member)
    have sum := Lean.Grind.OrderedAdd.add_le_add
      (Lean.Grind.OrderedAdd.add_le_add (bound weights.1 views.x) (bound weights.2.1 views.y))
      (bound weights.2.2 views.z)
    refine Std.lt_of_le_of_lt (le_of_same sum ?_) negative
    clear bound sum negative
    simp only [expand, gapForm, total, Monomial.at, Form.value, Form.at, Vec.value_outer, Vec.value_cross,
      Vec.value_ofNumber]
    generalize q.rotation - _ = change, q.dot q = length
    identity
  | rival matrix slack =>
    refine lt_of_same negative ?_
    simp only [expand, total, Monomial.at, Form.value, Matrix.value_ofNumber, value_ofNumber, Vec.value_zero]
    grobner
  | fold matrix slack turn =>
    refine lt_of_same negative ?_
    clear negative
    simp [expand, product, foldForm, total, Monomial.at_mul, Form.value, Form.at]
    simp only [Monomial.at]
    generalize q.rotation = rotation, q.dot q = length
    identity

/-- An atom that is negative stays so when the pose moves a little. -/
theorem Atom.IsNegative.nearby {atom : Atom} {u t : Vec K} {q : Quaternion K} (h : atom.IsNegative u q t)
    (v : Vec K) (p : Quaternion K) : ForSmall fun ε : K => atom.IsNegative (u + ε • v) (q + ε • p) t := by
  have start : u + (0 : K) • v = u ∧ q + (0 : K) • p = q := by identity
  cases atom with
  | gap direction point offset others =>
    obtain ⟨o, member, h⟩ := h
    refine ForSmall.imp (.lt ?_ (.constant 0) ?_) fun ε _ negative => ⟨o, member, negative⟩
    · simp only [Form.at]; polynomial
    · rwa [start.1, start.2]
  | rival matrix slack =>
    refine ForSmall.lt ?_ (.constant 0) (by rwa [start.2])
    simp only [Form.at]; polynomial
  | fold matrix slack turn =>
    refine ForSmall.lt ?_ ?_ (by rwa [start.1, start.2])
    · simp only [Form.at]; polynomial
    · polynomial

end Rupert
