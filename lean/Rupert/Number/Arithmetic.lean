import Rupert.Basic.Vector
import Rupert.Number.Number
/-!
# One formula for balls and for numbers

The rule for leaves is tried in plain balls, which are several times faster, and again in numbers if
those cannot tell. Both are an `Arithmetic`. `⟦x⟧` is the value of `x` in the field, and `simp` moves
these brackets inwards, so that a test in the checker becomes a fact about the field.
-/
namespace Rupert
variable [Roots]

class Arithmetic (α : Type) extends Add α, Sub α, Mul α, Min α, Zero α, One α where
  ofNumber : Number → α
  sign : α → Sign
  ball : α → Ball
  ofNumber_ball : ∀ a, ball (ofNumber a) = a.ball
  sign_of : ∀ [Model] a, (sign a).Of (ball a).value
  zero_value : ∀ [Model], (ball 0).value = 0
  one_value : ∀ [Model], (ball 1).value = 1
  add_value : ∀ [Model] a b, (ball (a + b)).value = (ball a).value + (ball b).value
  sub_value : ∀ [Model] a b, (ball (a - b)).value = (ball a).value - (ball b).value
  mul_value : ∀ [Model] a b, (ball (a * b)).value = (ball a).value * (ball b).value
  min_value : ∀ [Model] a b, (ball (min a b)).value = least (ball a).value (ball b).value

export Arithmetic (ofNumber)

@[always_inline] instance : Arithmetic Ball where
  add := Ball.add
  sub := Ball.sub
  mul := Ball.mul
  min := Ball.least
  zero := .ofUnits 0
  one := .ofUnits (2 ^ 52)
  ofNumber a := a.ball
  sign a := a.word.sign
  ball a := a
  ofNumber_ball _ := rfl
  sign_of a := a.has.sign
  zero_value := Ball.value_zero
  one_value := Ball.value_one
  add_value := Ball.value_add
  sub_value := Ball.value_sub
  mul_value := Ball.value_mul
  min_value := Ball.value_least

@[always_inline] instance : Arithmetic Number where
  add := Number.add
  sub := Number.sub
  mul := Number.mul
  min := Number.least
  zero := .ofUnits 0
  one := .ofUnits (2 ^ 52)
  ofNumber a := a
  sign := Number.sign
  ball a := a.ball
  ofNumber_ball _ := rfl
  sign_of := Number.sign_of
  zero_value := Ball.value_zero
  one_value := Ball.value_one
  add_value := Number.value_add
  sub_value := Number.value_sub
  mul_value := Number.value_mul
  min_value := Number.value_least

variable {α : Type} [Arithmetic α]

@[inline] def isPositive (a : α) : Bool := Arithmetic.sign a = .positive
@[inline] def isZero (a : α) : Bool := Arithmetic.sign a = .zero
@[inline] def isNonnegative (a : α) : Bool := Arithmetic.sign a matches .zero | .positive
@[inline] def absolute (a : α) : α := 0 - min a (0 - a)
/-- `|x| + |y| + |z|`, which bounds the length. -/
@[specialize] def Vec.size (a : Vec α) : α := absolute a.x + absolute a.y + absolute a.z

def Vec.isEqual (a b : Vec Number) : Bool := isZero (a.x - b.x) && isZero (a.y - b.y) && isZero (a.z - b.z)
def Matrix.isEqual (M N : Matrix Number) : Bool := M.x.isEqual N.x && M.y.isEqual N.y && M.z.isEqual N.z

def Vec.read (a : Vec Algebraic) : Vec Number := a.map .ofAlgebraic
def Matrix.read (M : Matrix Algebraic) : Matrix Number := M.map .ofAlgebraic

variable [Model]

noncomputable def value (a : α) : K := (Arithmetic.ball a).value
noncomputable def Vec.value (a : Vec α) : Vec K := a.map Rupert.value
noncomputable def Matrix.value (M : Matrix α) : Matrix K := M.map Rupert.value
noncomputable def Quaternion.value (q : Quaternion α) : Quaternion K := q.map Rupert.value

notation "⟦" a "⟧" => Rupert.value a

section
variable (a b : α)
@[simp] theorem value_zero : ⟦(0 : α)⟧ = 0 := Arithmetic.zero_value
@[simp] theorem value_one : ⟦(1 : α)⟧ = 1 := Arithmetic.one_value
@[simp] theorem value_add : ⟦a + b⟧ = ⟦a⟧ + ⟦b⟧ := Arithmetic.add_value a b
@[simp] theorem value_sub : ⟦a - b⟧ = ⟦a⟧ - ⟦b⟧ := Arithmetic.sub_value a b
@[simp] theorem value_mul : ⟦a * b⟧ = ⟦a⟧ * ⟦b⟧ := Arithmetic.mul_value a b
@[simp] theorem value_min : ⟦min a b⟧ = least ⟦a⟧ ⟦b⟧ := Arithmetic.min_value a b
@[simp] theorem value_sharpen (a : Number) : ⟦a.sharpen⟧ = ⟦a⟧ := a.value_sharpen

@[simp] theorem value_ofNumber (a : Number) : ⟦(ofNumber a : α)⟧ = ⟦a⟧ :=
  congrArg (·.value) (Arithmetic.ofNumber_ball a)

@[simp] theorem value_ofAlgebraic (a : Algebraic) : ⟦Number.ofAlgebraic a⟧ = a.value θ :=
  Number.value_ofAlgebraic a

@[simp] theorem value_absolute : ⟦absolute a⟧ = magnitude ⟦a⟧ := by
  have negative (x : K) : 0 - x = -x := by grobner
  simp [absolute, magnitude, negative]
end

theorem pos_of_test {a : α} (h : isPositive a) : 0 < ⟦a⟧ :=
  (of_decide_eq_true h ▸ Arithmetic.sign_of a : Sign.positive.Of _)

theorem zero_of_test {a : α} (h : isZero a) : ⟦a⟧ = 0 :=
  (of_decide_eq_true h ▸ Arithmetic.sign_of a : Sign.zero.Of _)

theorem nonneg_of_test {a : α} (h : isNonnegative a) : 0 ≤ ⟦a⟧ := by
  have sign : (Arithmetic.sign a).Of ⟦a⟧ := Arithmetic.sign_of a
  unfold isNonnegative at h
  split at h <;> simp_all only [Sign.Of] <;> grind

theorem le_of_test {a b : α} (h : isNonnegative (b - a)) : ⟦a⟧ ≤ ⟦b⟧ :=
  le_of_same (nonneg_of_test h) (by rw [value_sub]; grobner)

theorem eq_of_test {a b : α} (h : isZero (a - b)) : ⟦a⟧ = ⟦b⟧ := by
  have zero := zero_of_test h
  rw [value_sub] at zero
  grobner

theorem Vec.eq_of_test {a b : Vec Number} (h : a.isEqual b) : a.value = b.value := by
  simp only [isEqual, Bool.and_eq_true] at h
  exact Vec.ext (Rupert.eq_of_test h.1.1) (Rupert.eq_of_test h.1.2) (Rupert.eq_of_test h.2)

theorem Matrix.eq_of_test {M N : Matrix Number} (h : M.isEqual N) : M.value = N.value := by
  simp only [isEqual, Bool.and_eq_true] at h
  exact Matrix.ext (Vec.eq_of_test h.1.1) (Vec.eq_of_test h.1.2) (Vec.eq_of_test h.2)

/-- Proves that taking values commutes with a formula. -/
local macro "by_entries" : term =>
  `(by simp only [Vec.value, Matrix.value, Quaternion.value, Vec.read]; coordinates <;> simp)

section
variable (c : α) (a b : Vec α) (M N : Matrix α) (p q : Quaternion α)
@[simp] theorem Vec.value_zero : (0 : Vec α).value = 0 := by_entries
@[simp] theorem Vec.value_add : (a + b).value = a.value + b.value := by_entries
@[simp] theorem Vec.value_sub : (a - b).value = a.value - b.value := by_entries
@[simp] theorem Vec.value_smul : (c • a).value = ⟦c⟧ • a.value := by_entries
@[simp] theorem Vec.value_dot : ⟦a.dot b⟧ = a.value.dot b.value := by_entries
@[simp] theorem Vec.value_cross : (a.cross b).value = a.value.cross b.value := by_entries
@[simp] theorem Vec.value_outer : (a.outer b).value = a.value.outer b.value := by_entries
@[simp] theorem Vec.value_ofNumber (a : Vec Number) : (a.map ofNumber : Vec α).value = a.value := by_entries
@[simp] theorem Vec.value_sharpen (a : Vec Number) : (a.map Number.sharpen).value = a.value := by_entries
@[simp] theorem Vec.value_read (a : Vec Algebraic) : a.read.value = a.map (·.value θ) := by_entries
theorem Matrix.value_rows : M.value = ⟨M.x.value, M.y.value, M.z.value⟩ := rfl
@[simp] theorem Matrix.value_one : (1 : Matrix α).value = 1 := by_entries
@[simp] theorem Matrix.value_add : (M + N).value = M.value + N.value := by_entries
@[simp] theorem Matrix.value_sub : (M - N).value = M.value - N.value := by_entries
@[simp] theorem Matrix.value_smul : (c • M).value = ⟦c⟧ • M.value := by_entries
@[simp] theorem Matrix.value_mul : (M * N).value = M.value * N.value := by_entries
@[simp] theorem Matrix.value_apply : (M.apply a).value = M.value.apply a.value := by_entries
@[simp] theorem Matrix.value_transpose : M.transpose.value = M.value.transpose := by_entries
@[simp] theorem Matrix.value_det : ⟦M.det⟧ = M.value.det := by_entries
@[simp] theorem Matrix.value_trace : ⟦M.trace⟧ = M.value.trace := by_entries
@[simp] theorem Matrix.value_dot : ⟦M.dot N⟧ = M.value.dot N.value := by_entries
@[simp] theorem Matrix.value_ofNumber (M : Matrix Number) : (M.map ofNumber : Matrix α).value = M.value :=
  by_entries
@[simp] theorem Quaternion.value_add : (p + q).value = p.value + q.value := by_entries
@[simp] theorem Quaternion.value_smul : (c • q).value = ⟦c⟧ • q.value := by_entries
@[simp] theorem Quaternion.value_dot : ⟦p.dot q⟧ = p.value.dot q.value := by_entries
@[simp] theorem Quaternion.value_ofNumber (q : Quaternion Number) :
    (q.map ofNumber : Quaternion α).value = q.value := by_entries
end

end Rupert
