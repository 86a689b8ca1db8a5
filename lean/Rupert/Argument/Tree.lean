import Rupert.Argument.Leaf
/-!
# Trees of regions

A node takes a new view or quaternion, a combination of the old ones with no negative weight. It has a part
for each positive weight, in which the new corner replaces that one. The parts cover the region: take as
much of the new corner out of a pose as there is, and one of the old coordinates becomes zero.
-/
namespace Rupert

inductive Tree
  | leaf (leaf : Leaf)
  | view (weights : Vec Weight) (part₀ part₁ part₂ : Tree)
  | turn (weights : Quaternion Weight) (part₀ part₁ part₂ part₃ : Tree)
  /-- In the place of a part whose weight is zero. -/
  | absent

variable [Roots]

def areWeights (weights : List Number) : Bool := weights.all isNonnegative && weights.any isPositive

def Tree.check (problem : Problem) (region : Region) : Tree → Bool
  | .leaf evidence => evidence.check problem region
  | .view weights part₀ part₁ part₂ =>
    let w := weights.map Weight.number
    let new := region.views.transpose.apply w
    areWeights [w.x, w.y, w.z] &&
      (isZero w.x || part₀.check problem { region with views.x := new }) &&
      (isZero w.y || part₁.check problem { region with views.y := new }) &&
      (isZero w.z || part₂.check problem { region with views.z := new })
  | .turn weights part₀ part₁ part₂ part₃ =>
    let w := weights.map Weight.number
    let new := region.turns.at w
    areWeights [w.w, w.x, w.y, w.z] &&
      (isZero w.w || part₀.check problem { region with turns.q₀ := new }) &&
      (isZero w.x || part₁.check problem { region with turns.q₁ := new }) &&
      (isZero w.y || part₂.check problem { region with turns.q₂ := new }) &&
      (isZero w.z || part₃.check problem { region with turns.q₃ := new })
  | .absent => false

variable [Model]

/-- Given coordinates and weights, the largest multiple of the weights that the coordinates can spare. -/
theorem exists_share (pairs : List (K × Number)) (coordinates : ∀ pair ∈ pairs, 0 ≤ pair.1)
    (weights : areWeights (pairs.map (·.2))) : ∃ share : K, 0 ≤ share ∧
      (∀ pair ∈ pairs, 0 ≤ pair.1 - share * ⟦pair.2⟧) ∧
      ∃ pair ∈ pairs, ¬ isZero pair.2 ∧ pair.1 = share * ⟦pair.2⟧ := by
  simp only [areWeights, Bool.and_eq_true, List.all_map, List.any_map, List.all_eq_true, List.any_eq_true,
    Function.comp] at weights
  obtain ⟨nonnegative, some, member, positive⟩ := weights
  obtain ⟨⟨a, w⟩, member, positive, tightest⟩ := exists_largest (fun pair => -(pair.1 * ⟦pair.2⟧⁻¹))
    (fun pair => 0 < ⟦pair.2⟧) pairs ⟨some, member, pos_of_test positive⟩
  have inverse := mul_inv positive
  refine ⟨a * ⟦w⟧⁻¹, mul_nonneg (coordinates _ member) (le_of_lt (inv_pos positive)), fun pair listed => ?_,
    _, member, fun zero => Std.lt_irrefl (zero_of_test zero ▸ positive), by grobner⟩
  rcases Std.le_iff_lt_or_eq.1 (nonneg_of_test (nonnegative pair listed)) with other | zero
  · have := mul_inv other
    exact le_of_same (mul_le_mul (le_of_lt other) (tightest pair listed other)) (by grobner)
  · exact le_of_same (coordinates pair listed) (by grobner)

/-- Proves that two combinations of corners are the same. -/
local macro "same_pose" : tactic => `(tactic| (
  simp only [Tetrahedron.at, Tetrahedron.value, Quaternion.value, Matrix.value]
  coordinates
  simp only [value_add, value_mul]
  identity))

theorem Tree.check_sound {problem : Problem} {region : Region} {tree : Tree}
    (passes : tree.check problem region) : region.IsClear problem := by
  induction tree generalizing region with
  | leaf leaf => exact Leaf.check_sound passes
  | absent => cases passes
  | view weights _ _ _ part₀ part₁ part₂ =>
    simp only [check, Bool.and_eq_true, Bool.or_eq_true] at passes
    generalize weights.map Weight.number = w at passes
    obtain ⟨⟨⟨weights, check₀⟩, check₁⟩, check₂⟩ := passes
    intro ⟨a, b⟩ t views turns admits
    obtain ⟨share, sign, spare, spent⟩ := exists_share [(a.x, w.x), (a.y, w.y), (a.z, w.z)]
      (by simpa [Vec.IsNonnegative] using views) weights
    simp only [List.forall_mem_cons] at spare
    simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left] at spent
    obtain ⟨x, y, z, -⟩ := spare
    rcases spent with ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩
    · exact part₀ (check₀.resolve_left used) ⟨⟨_, _, _⟩, b⟩ t ⟨sign, y, z⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
    · exact part₁ (check₁.resolve_left used) ⟨⟨_, _, _⟩, b⟩ t ⟨x, sign, z⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
    · exact part₂ (check₂.resolve_left used) ⟨⟨_, _, _⟩, b⟩ t ⟨x, y, sign⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
  | turn weights _ _ _ _ part₀ part₁ part₂ part₃ =>
    simp only [check, Bool.and_eq_true, Bool.or_eq_true] at passes
    generalize weights.map Weight.number = v at passes
    obtain ⟨⟨⟨⟨weights, check₀⟩, check₁⟩, check₂⟩, check₃⟩ := passes
    intro ⟨a, b⟩ t views turns admits
    obtain ⟨share, sign, spare, spent⟩ := exists_share [(b.w, v.w), (b.x, v.x), (b.y, v.y), (b.z, v.z)]
      (by simpa [Quaternion.IsNonnegative, Vec.IsNonnegative, Quaternion.imaginary] using turns) weights
    simp only [List.forall_mem_cons] at spare
    simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left] at spent
    obtain ⟨w, x, y, z, -⟩ := spare
    let rest : Quaternion K :=
      ⟨b.w - share * ⟦v.w⟧, b.x - share * ⟦v.x⟧, b.y - share * ⟦v.y⟧, b.z - share * ⟦v.z⟧⟩
    rcases spent with ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩
    · exact part₀ (check₀.resolve_left used) ⟨a, { rest with w := share }⟩ t views ⟨sign, x, y, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · exact part₁ (check₁.resolve_left used) ⟨a, { rest with x := share }⟩ t views ⟨w, sign, y, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · exact part₂ (check₂.resolve_left used) ⟨a, { rest with y := share }⟩ t views ⟨w, x, sign, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · exact part₃ (check₃.resolve_left used) ⟨a, { rest with z := share }⟩ t views ⟨w, x, y, sign⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))

end Rupert
