import Rupert.Statement
/-!
# Inequalities in an ordered field

`grobner` proves identities, and `grind` what is linear in the monomials at hand. So a nonlinear
inequality is proved by naming the products that it needs. This file has the usual ones.
-/
namespace Rupert
open Lean.Grind
variable {K : Type} [OrderedField K] {a b c : K}

theorem mul_nonneg (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a * b := OrderedRing.mul_nonneg ha hb
theorem mul_pos (ha : 0 < a) (hb : 0 < b) : 0 < a * b := OrderedRing.mul_pos ha hb
theorem add_nonneg (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a + b := by grind
theorem le_of_lt (h : a < b) : a ≤ b := by grind
theorem le_trans (h : a ≤ b) (k : b ≤ c) : a ≤ c := by grind
theorem inv_pos (h : 0 < a) : 0 < a⁻¹ := Field.IsOrdered.inv_pos_iff.2 h
theorem mul_inv (h : 0 < a) : a * a⁻¹ = 1 := Field.mul_inv_cancel (by grind)

theorem mul_le_mul (hc : 0 ≤ c) (h : a ≤ b) : c * a ≤ c * b :=
  OrderedRing.mul_le_mul_of_nonneg_left h hc

theorem mul_lt_mul (hc : 0 < c) (h : a < b) : c * a < c * b :=
  OrderedRing.mul_lt_mul_of_pos_left h hc

theorem le_of_mul_le (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).1 h

theorem lt_of_mul_lt (hc : 0 < c) (h : c * a < c * b) : a < b :=
  (Field.IsOrdered.mul_lt_mul_iff_of_pos_left hc).1 h

/-- An inequality follows from another whose difference is a positive multiple of its own. -/
theorem lt_of_scaled {x y : K} (h : x < y) (hc : 0 < c) (same : c * (b - a) = y - x) : a < b :=
  lt_of_mul_lt hc (by grind)

theorem le_of_scaled {x y : K} (h : x ≤ y) (hc : 0 < c) (same : c * (b - a) = y - x) : a ≤ b :=
  le_of_mul_le hc (by grind)

theorem lt_of_same {x y : K} (h : x < y) (same : b - a = y - x) : a < b := by grind
theorem le_of_same {x y : K} (h : x ≤ y) (same : b - a = y - x) : a ≤ b := by grind

theorem square_nonneg (a : K) : 0 ≤ a * a := by
  have := OrderedRing.sq_nonneg (a := a)
  grind

theorem square_pos (h : a ≠ 0) : 0 < a * a := by
  have := OrderedRing.sq_pos h
  grind

theorem le_of_square_le (hb : 0 ≤ b) (h : a * a ≤ b * b) : a ≤ b := by
  false_or_by_contra
  have := mul_pos (a := a - b) (b := a + b) (by grind) (by grind)
  grind

theorem square_le_square (low : -b ≤ a) (high : a ≤ b) : a * a ≤ b * b := by
  have := mul_nonneg (a := b - a) (b := b + a) (by grind) (by grind)
  grind

/-- `|a| ≤ bound`. -/
def Within (a bound : K) : Prop := -bound ≤ a ∧ a ≤ bound

theorem Within.mul {x y : K} (ha : Within a x) (hb : Within b y) : Within (a * b) (x * y) := by
  have low : 0 ≤ x + a ∧ 0 ≤ y + b := by grind [Within]
  have high : 0 ≤ x - a ∧ 0 ≤ y - b := by grind [Within]
  exact ⟨le_of_scaled (c := 2) (add_nonneg (mul_nonneg low.1 low.2) (mul_nonneg high.1 high.2))
      (by grind) (by grobner),
    le_of_scaled (c := 2) (add_nonneg (mul_nonneg low.1 high.2) (mul_nonneg high.1 low.2))
      (by grind) (by grobner)⟩

theorem Within.add {x y : K} (ha : Within a x) (hb : Within b y) : Within (a + b) (x + y) := by
  grind [Within]

theorem Within.of_square (hb : 0 ≤ b) (h : a * a ≤ b * b) : Within a b :=
  ⟨le_of_same (le_of_square_le (a := -a) hb (le_of_same h (by grobner))) (by grobner),
    le_of_square_le hb h⟩

theorem Within.scale (hc : 0 ≤ c) (h : Within a b) : Within (c * a) (c * b) :=
  Within.mul (by grind [Within]) h

open Classical in
noncomputable def least (a b : K) : K := if a ≤ b then a else b

theorem least_cases (a b : K) : least a b = a ∧ a ≤ b ∨ least a b = b ∧ b ≤ a := by
  unfold least
  grind

/-- The absolute value. -/
noncomputable def magnitude (a : K) : K := -least a (-a)

theorem within_magnitude (a : K) : Within a (magnitude a) := by
  have := least_cases a (-a)
  grind [Within, magnitude]

/-- A function has a largest value on those members of a list that have a property. -/
theorem exists_largest {α : Type} (f : α → K) (P : α → Prop) (list : List α)
    (some : ∃ a ∈ list, P a) : ∃ a ∈ list, P a ∧ ∀ b ∈ list, P b → f b ≤ f a := by
  induction list with
  | nil => simp at some
  | cons first rest ih =>
    by_cases inRest : ∃ a ∈ rest, P a
    · obtain ⟨best, _, _, _⟩ := ih inRest
      by_cases P first ∧ f best ≤ f first
      · exact ⟨first, by grind⟩
      · exact ⟨best, by grind⟩
    · exact ⟨first, by grind⟩

/-! ## Integers in the field -/

@[simp] theorem cast_add (m n : Int) : ((m + n : Int) : K) = m + n := Ring.intCast_add m n
@[simp] theorem cast_sub (m n : Int) : ((m - n : Int) : K) = m - n := Ring.intCast_sub m n
@[simp] theorem cast_mul (m n : Int) : ((m * n : Int) : K) = m * n := Ring.intCast_mul m n
@[simp] theorem cast_neg (n : Int) : ((-n : Int) : K) = -n := Ring.intCast_neg n
@[simp] theorem cast_zero : ((0 : Int) : K) = 0 := Ring.intCast_zero
@[simp] theorem cast_one : ((1 : Int) : K) = 1 := Ring.intCast_one

theorem cast_le {m n : Int} (h : m ≤ n) : (m : K) ≤ n := by
  have : (0 : K) ≤ (n - m : Int) := OrderedRing.nonneg_intCast_of_nonneg _ (by omega)
  exact le_of_same this (by rw [cast_sub]; grobner)

theorem cast_pos {n : Int} (h : 0 < n) : (0 : K) < n := OrderedRing.pos_intCast_of_pos n h

theorem cast_within {m n : Int} (h : -n ≤ m ∧ m ≤ n) : Within (m : K) n :=
  ⟨cast_neg (K := K) n ▸ cast_le h.1, cast_le h.2⟩

end Rupert
