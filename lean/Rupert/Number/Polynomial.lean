import Rupert.Basic.Order
/-!
# Exact arithmetic with a root

A number is a polynomial in a root `θ`, over a positive denominator. Products are reduced by a
polynomial that is zero at `θ`. Nothing is inverted, and nothing assumes that it is irreducible.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {θ x y : K}

namespace Polynomial

def add : List Int → List Int → List Int
  | a :: p, b :: q => (a + b) :: add p q
  | [], q => q
  | p, [] => p

def scale (c : Int) (p : List Int) : List Int := if c = 1 then p else p.map (c * ·)

def mul : List Int → List Int → List Int
  | [], _ => []
  | c :: p, q => if c = 0 then 0 :: mul p q else add (scale c q) (0 :: mul p q)

/-- Drops the leading coefficients that are zero. -/
def trim : List Int → List Int
  | [] => []
  | c :: p => match trim p with
    | [] => if c = 0 then [] else [c]
    | rest => c :: rest

@[simp] theorem evaluate_add (p q : List Int) :
    evaluate θ (add p q) = evaluate θ p + evaluate θ q := by
  fun_induction add p q <;> simp only [evaluate, cast_add, *] <;> grobner

@[simp] theorem evaluate_scale (c : Int) (p : List Int) :
    evaluate θ (scale c p) = c * evaluate θ p := by
  unfold scale
  split
  · simp only [cast_one, *]
    grobner
  · induction p <;> simp only [List.map, evaluate, cast_mul, *] <;> grobner

@[simp] theorem evaluate_mul (p q : List Int) :
    evaluate θ (mul p q) = evaluate θ p * evaluate θ q := by
  fun_induction mul p q <;> simp only [evaluate, evaluate_add, evaluate_scale, cast_zero, *] <;> grobner

@[simp] theorem evaluate_trim (p : List Int) : evaluate θ (trim p) = evaluate θ p := by
  fun_induction trim p <;> simp_all only [evaluate, cast_zero] <;> grobner

theorem evaluate_shifted (n : Nat) {p : List Int} (zero : evaluate θ p = 0) :
    evaluate θ (List.replicate n 0 ++ p) = 0 := by
  induction n with
  | zero => exact zero
  | succ n ih =>
    simp only [List.replicate_succ, List.cons_append, evaluate, ih, cast_zero]
    grobner

end Polynomial

/-- `numerator(θ) / denominator`. -/
structure Fraction where
  numerator : List Int
  denominator : Int

namespace Fraction
variable {a b : Fraction} {modulus : List Int}

structure Is (a : Fraction) (θ x : K) : Prop where
  positive : 0 < a.denominator
  value : evaluate θ a.numerator = a.denominator * x

/-- `a + sign · b`, over the least common denominator. -/
def add (sign : Int) (a b : Fraction) : Fraction :=
  let common : Int := a.denominator.gcd b.denominator
  let (left, right) := (b.denominator / common, a.denominator / common)
  ⟨Polynomial.trim (Polynomial.add (Polynomial.scale left a.numerator)
    (Polynomial.scale (sign * right) b.numerator)), left * a.denominator⟩

theorem Is.add (sign : Int) (ha : a.Is θ x) (hb : b.Is θ y) : (add sign a b).Is θ (x + sign * y) := by
  have left := Int.ediv_mul_cancel (Int.gcd_dvd_right a.denominator b.denominator)
  have right := Int.ediv_mul_cancel (Int.gcd_dvd_left a.denominator b.denominator)
  have positive := Int.ediv_pos_of_pos_of_dvd hb.positive (Int.natCast_nonneg _)
    (Int.gcd_dvd_right a.denominator b.denominator)
  simp only [Fraction.add]
  generalize b.denominator / _ = l, a.denominator / _ = r at *
  have same : ((l * a.denominator : Int) : K) = (r * b.denominator : Int) := congrArg _ (by grobner)
  refine ⟨Int.mul_pos positive ha.positive, ?_⟩
  simp only [Polynomial.evaluate_trim, Polynomial.evaluate_add, Polynomial.evaluate_scale, cast_mul,
    ha.value, hb.value] at same ⊢
  grobner

/-- Cancels leading terms by multiples of `modulus`, at most `steps` times. -/
def reduce (modulus : List Int) (a : Fraction) : (steps : Nat) → Fraction
  | 0 => a
  | steps + 1 =>
    let (lead, top) := (modulus.getLastD 0, a.numerator.getLastD 0)
    if a.numerator.length < modulus.length ∨ lead = 0 then a else
    let multiple := List.replicate (a.numerator.length - modulus.length) 0 ++
      Polynomial.scale (-top * lead.sign) modulus
    let rest := Polynomial.add (Polynomial.scale lead.natAbs a.numerator) multiple
    reduce modulus ⟨Polynomial.trim rest, lead.natAbs * a.denominator⟩ steps

theorem Is.reduce (root : evaluate θ modulus = 0) (ha : a.Is θ x) (steps : Nat) :
    (reduce modulus a steps).Is θ x := by
  induction steps generalizing a with
  | zero => exact ha
  | succ steps ih =>
    simp only [Fraction.reduce]
    split
    · exact ha
    · refine ih ⟨Int.mul_pos (by omega) ha.positive, ?_⟩
      rw [Polynomial.evaluate_trim, Polynomial.evaluate_add,
        Polynomial.evaluate_shifted _ (by rw [Polynomial.evaluate_scale, root]; grobner),
        Polynomial.evaluate_scale, cast_mul, ha.value]
      grobner

def mul (modulus : List Int) (a b : Fraction) : Fraction :=
  let product := Polynomial.trim (Polynomial.mul a.numerator b.numerator)
  reduce modulus ⟨product, a.denominator * b.denominator⟩ product.length

theorem Is.mul (root : evaluate θ modulus = 0) (ha : a.Is θ x) (hb : b.Is θ y) :
    (mul modulus a b).Is θ (x * y) := by
  refine Is.reduce root ⟨Int.mul_pos ha.positive hb.positive, ?_⟩ _
  simp only [Polynomial.evaluate_trim, Polynomial.evaluate_mul, cast_mul, ha.value, hb.value]
  grobner

/-- The value of a polynomial at `a`. -/
def substitute (modulus : List Int) (a : Fraction) : List Int → Fraction
  | [] => ⟨[], 1⟩
  | c :: rest => add 1 ⟨[c], 1⟩ (mul modulus a (substitute modulus a rest))

theorem Is.substitute (root : evaluate θ modulus = 0) (ha : a.Is θ x) (p : List Int) :
    (substitute modulus a p).Is θ (evaluate x p) := by
  induction p with
  | nil => exact ⟨Int.one_pos, by simp only [Fraction.substitute, evaluate]; grobner⟩
  | cons c rest ih =>
    have constant : Is ⟨[c], 1⟩ θ (c : K) := ⟨Int.one_pos, by simp only [evaluate, cast_one]; grobner⟩
    have sum := constant.add 1 (ha.mul root ih)
    rwa [cast_one, Lean.Grind.Semiring.one_mul] at sum

/-- A rational number, which is the same for every root. -/
def isRational (a : Fraction) : Bool := a.numerator.length ≤ 1

theorem Is.anywhere (ha : a.Is θ x) (rational : a.isRational) (other : K) : a.Is other x := by
  refine ⟨ha.positive, ha.value ▸ ?_⟩
  match a, rational with
  | ⟨[], _⟩, _ => rfl
  | ⟨[c], _⟩, _ => simp only [evaluate]; grobner

end Fraction
end Rupert
