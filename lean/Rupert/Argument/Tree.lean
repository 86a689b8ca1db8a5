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
  /-- No evidence: in the place of a part whose weight is zero, or of one whose tree comes later. -/
  | absent

variable [Roots]

def areWeights (weights : List Number) : Bool := weights.all isNonnegative && weights.any isPositive

/-- The regions in which a tree ends, with their leaves. A node with bad weights divides nothing. -/
def Tree.ends (region : Region) : Tree → List (Region × Option Leaf)
  | .leaf evidence => [(region, evidence)]
  | .absent => [(region, none)]
  | .view weights part₀ part₁ part₂ =>
    let w := weights.map Weight.number
    let new := region.views.transpose.apply w
    if !areWeights [w.x, w.y, w.z] then [(region, none)] else
      (if isZero w.x then [] else part₀.ends { region with views.x := new }) ++
      (if isZero w.y then [] else part₁.ends { region with views.y := new }) ++
      (if isZero w.z then [] else part₂.ends { region with views.z := new })
  | .turn weights part₀ part₁ part₂ part₃ =>
    let w := weights.map Weight.number
    let new := region.turns.at w
    if !areWeights [w.w, w.x, w.y, w.z] then [(region, none)] else
      (if isZero w.w then [] else part₀.ends { region with turns.q₀ := new }) ++
      (if isZero w.x then [] else part₁.ends { region with turns.q₁ := new }) ++
      (if isZero w.y then [] else part₂.ends { region with turns.q₂ := new }) ++
      (if isZero w.z then [] else part₃.ends { region with turns.q₃ := new })

def Tree.check (tree : Tree) (problem : Problem) (region : Region) : Check :=
  each "leaf" (list := tree.ends region) fun
    | (region, some evidence) => require (evidence.check problem region) "it does not exclude a passage"
    | (_, none) => .fail "it is missing, or the weights of a node above it are wrong"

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

theorem Tree.ends_cover {problem : Problem} {region : Region} (tree : Tree)
    (clear : ∀ part ∈ tree.ends region, part.1.IsClear problem) : region.IsClear problem := by
  induction tree generalizing region with
  | leaf | absent => exact clear (region, _) List.mem_cons_self
  | view weights _ _ _ part₀ part₁ part₂ =>
    simp only [ends] at clear
    generalize weights.map Weight.number = w at clear
    cases weights : areWeights [w.x, w.y, w.z] <;>
      simp only [weights, Bool.not_false, Bool.not_true, Bool.false_eq_true, ↓reduceIte,
        List.forall_mem_append] at clear
    · exact clear (region, _) List.mem_cons_self
    obtain ⟨⟨clear₀, clear₁⟩, clear₂⟩ := clear
    intro ⟨a, b⟩ t views turns admits
    obtain ⟨share, sign, spare, spent⟩ := exists_share [(a.x, w.x), (a.y, w.y), (a.z, w.z)]
      (by simpa [Vec.IsNonnegative] using views) weights
    simp only [List.forall_mem_cons] at spare
    simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left] at spent
    obtain ⟨x, y, z, -⟩ := spare
    rcases spent with ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩
    · rw [if_neg used] at clear₀
      exact part₀ clear₀ ⟨⟨_, _, _⟩, b⟩ t ⟨sign, y, z⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
    · rw [if_neg used] at clear₁
      exact part₁ clear₁ ⟨⟨_, _, _⟩, b⟩ t ⟨x, sign, z⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
    · rw [if_neg used] at clear₂
      exact part₂ clear₂ ⟨⟨_, _, _⟩, b⟩ t ⟨x, y, sign⟩ turns (Problem.Admits.congr admits (by same_pose) rfl)
  | turn weights _ _ _ _ part₀ part₁ part₂ part₃ =>
    simp only [ends] at clear
    generalize weights.map Weight.number = v at clear
    cases weights : areWeights [v.w, v.x, v.y, v.z] <;>
      simp only [weights, Bool.not_false, Bool.not_true, Bool.false_eq_true, ↓reduceIte,
        List.forall_mem_append] at clear
    · exact clear (region, _) List.mem_cons_self
    obtain ⟨⟨⟨clear₀, clear₁⟩, clear₂⟩, clear₃⟩ := clear
    intro ⟨a, b⟩ t views turns admits
    obtain ⟨share, sign, spare, spent⟩ := exists_share [(b.w, v.w), (b.x, v.x), (b.y, v.y), (b.z, v.z)]
      (by simpa [Quaternion.IsNonnegative, Vec.IsNonnegative, Quaternion.imaginary] using turns) weights
    simp only [List.forall_mem_cons] at spare
    simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left] at spent
    obtain ⟨w, x, y, z, -⟩ := spare
    let rest : Quaternion K :=
      ⟨b.w - share * ⟦v.w⟧, b.x - share * ⟦v.x⟧, b.y - share * ⟦v.y⟧, b.z - share * ⟦v.z⟧⟩
    rcases spent with ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩ | ⟨used, spent⟩
    · rw [if_neg used] at clear₀
      exact part₀ clear₀ ⟨a, { rest with w := share }⟩ t views ⟨sign, x, y, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · rw [if_neg used] at clear₁
      exact part₁ clear₁ ⟨a, { rest with x := share }⟩ t views ⟨w, sign, y, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · rw [if_neg used] at clear₂
      exact part₂ clear₂ ⟨a, { rest with y := share }⟩ t views ⟨w, x, sign, z⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))
    · rw [if_neg used] at clear₃
      exact part₃ clear₃ ⟨a, { rest with z := share }⟩ t views ⟨w, x, y, sign⟩
        (Problem.Admits.congr admits rfl (by simp only [rest]; same_pose))

theorem Tree.check_sound {problem : Problem} {region : Region} {tree : Tree}
    (passes : (tree.check problem region).Passes) : region.IsClear problem :=
  tree.ends_cover fun
    | (_, some _), member => Leaf.check_sound (Check.require_passes.1 (Check.each_passes.1 passes _ member))
    | (_, none), member => absurd (Check.each_passes.1 passes _ member) Check.fail_passes

end Rupert
