import Rupert.Basic.Vector
/-!
# For all small ε

Fact 3 of the argument moves a passage a little. Every quantity that matters is a polynomial along
the way, so this file stands in for topology: a polynomial that is negative at 0 stays so for a while.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {P Q : K → Prop} {f : K → K}

/-- `P ε` for all small positive `ε`. -/
def ForSmall (P : K → Prop) : Prop := ∃ δ, 0 < δ ∧ ∀ ε, 0 < ε → ε < δ → P ε

namespace ForSmall

theorem always (h : ∀ ε, 0 < ε → P ε) : ForSmall P := ⟨1, by grind, fun ε positive _ => h ε positive⟩

theorem imp (h : ForSmall P) (step : ∀ ε, 0 < ε → P ε → Q ε) : ForSmall Q := by
  obtain ⟨δ, positive, holds⟩ := h
  exact ⟨δ, positive, fun ε low high => step ε low (holds ε low high)⟩

theorem and (hP : ForSmall P) (hQ : ForSmall Q) : ForSmall fun ε => P ε ∧ Q ε := by
  obtain ⟨a, _, _⟩ := hP
  obtain ⟨b, _, _⟩ := hQ
  have := least_cases a b
  exact ⟨least a b, by grind⟩

theorem all {α : Type} {P : α → K → Prop} {list : List α} (h : ∀ a ∈ list, ForSmall (P a)) :
    ForSmall fun ε => ∀ a ∈ list, P a ε := by
  induction list with
  | nil => exact always (by simp)
  | cons a rest ih =>
    simp only [List.forall_mem_cons] at h ⊢
    exact h.1.and (ih h.2)

theorem given {H : Prop} (h : H → ForSmall P) : ForSmall fun ε => H → P ε := by
  by_cases holds : H
  · exact (h holds).imp fun _ _ p _ => p
  · exact always fun _ _ h => absurd h holds

theorem some (h : ForSmall P) : ∃ ε, 0 < ε ∧ P ε := by
  obtain ⟨δ, _, holds⟩ := h
  exact ⟨δ / 2, by grind, holds _ (by grind) (by grind)⟩

theorem mul_lt {gap : K} (positive : 0 < gap) (slope : K) : ForSmall fun ε => ε * slope < gap := by
  by_cases rising : 0 < slope
  · refine ⟨gap * slope⁻¹, mul_pos positive (inv_pos rising), fun ε _ small => ?_⟩
    exact (Lean.Grind.Field.IsOrdered.lt_mul_inv_iff_mul_lt _ _ rising).1 small
  · refine always fun ε low => ?_
    have := mul_le_mul (le_of_lt low) (a := slope) (b := 0) (by grind)
    grind

end ForSmall

inductive IsPolynomial : (K → K) → Prop
  | constant (c : K) : IsPolynomial fun _ => c
  | self : IsPolynomial fun ε => ε
  | add {f g : K → K} : IsPolynomial f → IsPolynomial g → IsPolynomial fun ε => f ε + g ε
  | sub {f g : K → K} : IsPolynomial f → IsPolynomial g → IsPolynomial fun ε => f ε - g ε
  | mul {f g : K → K} : IsPolynomial f → IsPolynomial g → IsPolynomial fun ε => f ε * g ε

/-- Proves that a formula is a polynomial in its variable. -/
macro "polynomial" : tactic =>
  `(tactic| ((try coordinates); repeat' with_reducible first
    | exact IsPolynomial.constant _ | exact IsPolynomial.self
    | apply IsPolynomial.add | apply IsPolynomial.sub | apply IsPolynomial.mul))

/-- From 0 to 1, a polynomial leaves its first value with a bounded slope. -/
theorem IsPolynomial.slope (h : IsPolynomial f) :
    ∃ slope, ∀ ε, 0 ≤ ε → ε ≤ 1 → Within (f ε - f 0) (ε * slope) := by
  induction h with
  | constant c => exact ⟨0, by grind [Within]⟩
  | self => exact ⟨1, by grind [Within]⟩
  | add _ _ first second | sub _ _ first second =>
    obtain ⟨a, first⟩ := first
    obtain ⟨b, second⟩ := second
    refine ⟨a + b, fun ε low high => ?_⟩
    replace first := first ε low high
    replace second := second ε low high
    grind [Within]
  | @mul f g _ _ first second =>
    obtain ⟨a, first⟩ := first
    obtain ⟨b, second⟩ := second
    refine ⟨a * (magnitude (g 0) + b) + magnitude (f 0) * b, fun ε low high => ?_⟩
    have rising : 0 ≤ b := by
      have := second 1 (by grind) (by grind)
      clear first second
      grind [Within]
    replace first := first ε low high
    replace second := second ε low high
    have bounded : Within (g ε) (magnitude (g 0) + b) := by
      have := within_magnitude (g 0)
      have := mul_le_mul rising high
      grind [Within]
    have sum := (first.mul bounded).add ((within_magnitude (f 0)).mul second)
    exact ⟨le_of_same sum.1 (by grobner), le_of_same sum.2 (by grobner)⟩

/-- An inequality between polynomials that is strict at 0 holds for small `ε`. -/
theorem ForSmall.lt {g : K → K} (hf : IsPolynomial f) (hg : IsPolynomial g) (start : f 0 < g 0) :
    ForSmall fun ε => f ε < g ε := by
  obtain ⟨slope, bound⟩ := (hf.sub hg).slope
  have short := ForSmall.mul_lt (gap := (1 : K)) (by grind) 1
  refine (short.and (ForSmall.mul_lt (gap := g 0 - f 0) (by grind) slope)).imp fun ε low small => ?_
  have := (bound ε (le_of_lt low) (by clear bound short; grind)).2
  clear bound short
  grind

/-- A quadratic form that is not zero at `probe` is not zero at `u + ε probe`. -/
theorem ForSmall.form_ne_zero (M : Matrix K) (u : Vec K) {probe : Vec K}
    (h : probe.dot (M.apply probe) ≠ 0) :
    ForSmall fun ε : K => (u + ε • probe).dot (M.apply (u + ε • probe)) ≠ 0 := by
  have stays {f : K → K} (hf : IsPolynomial f) (start : f 0 ≠ 0) : ForSmall fun ε => f ε ≠ 0 :=
    (ForSmall.lt (.constant 0) (hf.mul hf) (square_pos start)).imp fun ε _ positive zero => by
      rw [zero] at positive
      grind
  obtain ⟨a, b, c, leading, expansion⟩ : ∃ a b c : K, c ≠ 0 ∧
      ∀ ε : K, (u + ε • probe).dot (M.apply (u + ε • probe)) = a + ε * (b + ε * c) :=
    ⟨u.dot (M.apply u), u.dot (M.apply probe) + probe.dot (M.apply u), _, h, fun ε => by identity⟩
  simp only [expansion]
  clear expansion h
  by_cases ha : a = 0
  · by_cases hb : b = 0
    · exact always fun ε positive zero => by
        have product := mul_pos (square_pos leading) (mul_pos positive positive)
        rw [show c * c * (ε * ε) = 0 by grobner] at product
        exact Std.lt_irrefl product
    · exact (stays (f := fun ε => b + ε * c) (by polynomial) (by clear stays; grind)).imp
        fun ε _ _ => by clear stays; grind
  · exact stays (by polynomial) (by clear stays; grind)

end Rupert
