import Rupert.Number.Ball
/-!
# The checker's numbers

A number is a ball, and a promise of the precise value. That is computed only if a sign is asked for
which the ball cannot tell, and then just once.
-/
namespace Rupert
variable [Roots]

structure Number where
  ball : Ball
  precise : Thunk Precise
  agree : ∀ [Model], precise.get.Has ball.value

namespace Number

def ofAlgebraic (a : Algebraic) : Number :=
  ⟨.ofAlgebraic a, .mk fun _ => .ofAlgebraic a, Ball.value_ofAlgebraic a ▸ Precise.ofAlgebraic_has a⟩

/-- `n / denominator` in lowest terms. -/
def lowestTerms (n denominator : Nat) : Fraction :=
  let common := n.gcd denominator
  ⟨[(n / common : Nat)], (denominator / common : Nat)⟩

omit [Roots] in
theorem lowestTerms_is {K : Type} [OrderedField K] {n denominator : Nat} {x : K} (θ : K)
    (positive : 0 < denominator) (h : ((denominator : Int) : K) * x = (n : Int)) :
    (lowestTerms n denominator).Is θ x := by
  have top := Nat.div_mul_cancel (Nat.gcd_dvd_left n denominator)
  have bottom := Nat.div_mul_cancel (Nat.gcd_dvd_right n denominator)
  have inverse := mul_inv (cast_pos (K := K) (Int.natCast_pos.2 (Nat.gcd_pos_of_pos_right n positive)))
  refine ⟨Int.natCast_pos.2 (Nat.div_gcd_pos_of_pos_right n positive), ?_⟩
  simp only [lowestTerms, evaluate]
  generalize n.gcd denominator = common at *
  generalize n / common = a, denominator / common = b at *
  rw [← top, ← bottom, Int.natCast_mul, Int.natCast_mul, cast_mul, cast_mul] at h
  generalize ((a : Int) : K) = a, ((b : Int) : K) = b, ((common : Int) : K) = c at h inverse ⊢
  grobner

/-- The number `n / 2⁵²`, which is quick to make. -/
def ofUnits (n : Nat) : Number :=
  ⟨.ofUnits n, .mk fun _ => .exact 0 (lowestTerms n (2 ^ 52)),
    lowestTerms_is _ (by decide) (Ball.value_ofUnits n ▸ Algebraic.ofUnits_value n)⟩

def sign (a : Number) : Sign :=
  match a.ball.word.sign with
  | .unknown => a.precise.get.sign
  | known => known

def add (a b : Number) : Number :=
  if a.ball.word.isZero then b else if b.ball.word.isZero then a else
  ⟨a.ball.add b.ball, .mk fun _ => a.precise.get.add b.precise.get,
    Ball.value_add .. ▸ a.agree.add b.agree⟩

def sub (a b : Number) : Number :=
  if b.ball.word.isZero then a else
  ⟨a.ball.sub b.ball, .mk fun _ => a.precise.get.sub b.precise.get,
    Ball.value_sub .. ▸ a.agree.sub b.agree⟩

def mul (a b : Number) : Number :=
  if a.ball.word.isZero then a else if b.ball.word.isZero then b else
  ⟨a.ball.mul b.ball, .mk fun _ => a.precise.get.mul b.precise.get,
    Ball.value_mul .. ▸ a.agree.mul b.agree⟩

def least (a b : Number) : Number :=
  match (a.ball.sub b.ball).word.sign with
  | .negative | .zero => a
  | .positive => b
  | .unknown => ⟨a.ball.least b.ball, .mk fun _ => a.precise.get.least b.precise.get,
      Ball.value_least .. ▸ a.agree.least b.agree⟩

/-- The same number, with a ball that is exactly zero if it is zero. -/
def sharpen (a : Number) : Number := if a.sign = .zero then ofUnits 0 else a

variable [Model] (a b : Number)

theorem sign_of : a.sign.Of a.ball.value := by
  unfold sign
  split
  · exact a.agree.sign
  · exact a.ball.has.sign

theorem value_add : (a.add b).ball.value = a.ball.value + b.ball.value := by
  unfold add
  split
  next zero => rw [a.ball.has.zero zero]; grobner
  split
  next zero => rw [b.ball.has.zero zero]; grobner
  next => exact Ball.value_add ..

theorem value_sub : (a.sub b).ball.value = a.ball.value - b.ball.value := by
  unfold sub
  split
  next zero => rw [b.ball.has.zero zero]; grobner
  next => exact Ball.value_sub ..

theorem value_mul : (a.mul b).ball.value = a.ball.value * b.ball.value := by
  unfold mul
  split
  next zero => rw [a.ball.has.zero zero]; grobner
  split
  next zero => rw [b.ball.has.zero zero]; grobner
  next => exact Ball.value_mul ..

theorem value_least : (a.least b).ball.value = Rupert.least a.ball.value b.ball.value := by
  have order := (a.ball.sub b.ball).has.sign
  have cases := least_cases a.ball.value b.ball.value
  unfold least
  split <;> simp only [*, Sign.Of, Ball.value_sub] at order
  · grind
  · grind
  · grind
  · exact Ball.value_least ..

theorem value_sharpen : a.sharpen.ball.value = a.ball.value := by
  unfold sharpen
  split
  next zero => exact Ball.value_zero.trans (zero ▸ a.sign_of : Sign.zero.Of _).symm
  next => rfl

theorem value_ofAlgebraic (a : Algebraic) : (ofAlgebraic a).ball.value = a.value θ := Ball.value_ofAlgebraic a

-- From here on these laws say all that is needed, and Lean would only lose time in the definitions.
attribute [irreducible] ofAlgebraic sign add sub mul least

end Number
end Rupert
