import Rupert.Basic.Order
/-!
# Enclosures by integers of any length

To know a number `x` to many digits, enclose `unit · x` for a large integer `unit`.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {x y : K}

inductive Sign
  | negative | zero | positive | unknown
  deriving DecidableEq

def Sign.Of (x : K) : Sign → Prop
  | negative => x < 0
  | zero => x = 0
  | positive => 0 < x
  | unknown => True

theorem Sign.Of.unscale {sign : Sign} {c : K} (h : sign.Of (c * x)) (positive : 0 < c) : sign.Of x :=
  match sign with
  | .negative => lt_of_scaled h positive (by grobner)
  | .zero => by simp only [Sign.Of] at h ⊢; grind
  | .positive => lt_of_scaled h positive (by grobner)
  | .unknown => trivial

structure Enclosure where
  (middle radius : Int)

namespace Enclosure
variable {a b : Enclosure}

def Has (a : Enclosure) (x : K) : Prop := Within (x - a.middle) a.radius

def exactly (n : Int) : Enclosure := ⟨n, 0⟩
def add (a b : Enclosure) : Enclosure := ⟨a.middle + b.middle, a.radius + b.radius⟩
def sub (a b : Enclosure) : Enclosure := ⟨a.middle - b.middle, a.radius + b.radius⟩
def least (a b : Enclosure) : Enclosure := ⟨min a.middle b.middle, max a.radius b.radius⟩
def mul (a b : Enclosure) : Enclosure :=
  ⟨a.middle * b.middle, a.middle.natAbs * b.radius + b.middle.natAbs * a.radius + a.radius * b.radius⟩
def divide (a : Enclosure) (divisor : Int) : Enclosure := ⟨a.middle / divisor, a.radius / divisor + 2⟩

def sign (a : Enclosure) : Sign :=
  if a.radius < a.middle then .positive
  else if a.middle < -a.radius then .negative
  else if a.radius = 0 then .zero else .unknown

theorem Has.congr (ha : a.Has x) (same : x = y) : a.Has y := same ▸ ha

theorem has_exactly (n : Int) : (exactly n).Has (n : K) := by
  simp only [Has, exactly, Within, cast_zero]
  grind

theorem Has.add (ha : a.Has x) (hb : b.Has y) : (a.add b).Has (x + y) := by
  simp only [Has, Enclosure.add, Within, cast_add] at *
  grind

theorem Has.sub (ha : a.Has x) (hb : b.Has y) : (a.sub b).Has (x - y) := by
  simp only [Has, Enclosure.sub, Within, cast_add, cast_sub] at *
  grind

/-- The number lies between any integers that the enclosure does. -/
theorem Has.between (ha : a.Has x) {low high : Int} (below : low ≤ a.middle - a.radius)
    (above : a.middle + a.radius ≤ high) : (low : K) ≤ x ∧ x ≤ high := by
  replace below := cast_le (K := K) below
  replace above := cast_le (K := K) above
  simp only [Has, Within, cast_add, cast_sub] at *
  grind

theorem has_of_between (below : ((a.middle - a.radius : Int) : K) ≤ x)
    (above : x ≤ (a.middle + a.radius : Int)) : a.Has x := by
  simp only [Has, Within, cast_add, cast_sub] at *
  grind

theorem Has.least (ha : a.Has x) (hb : b.Has y) : (a.least b).Has (Rupert.least x y) := by
  let c := a.least b
  have hx := ha.between (low := c.middle - c.radius) (high := a.middle + c.radius)
    (by simp only [c, Enclosure.least]; omega) (by simp only [c, Enclosure.least]; omega)
  have hy := hb.between (low := c.middle - c.radius) (high := b.middle + c.radius)
    (by simp only [c, Enclosure.least]; omega) (by simp only [c, Enclosure.least]; omega)
  have which : c.middle = a.middle ∨ c.middle = b.middle := by simp only [c, Enclosure.least]; omega
  have cases := least_cases x y
  refine has_of_between (a := c) (by grind) ?_
  rcases which with which | which <;> rw [which] <;> grind

theorem Has.mul (ha : a.Has x) (hb : b.Has y) : (a.mul b).Has (x * y) := by
  have size (n : Int) : Within (n : K) (n.natAbs : Int) := cast_within (by omega)
  have sum := (((size a.middle).mul hb).add ((size b.middle).mul ha)).add (Within.mul ha hb)
  simp only [Has, Enclosure.mul, cast_add, cast_mul]
  exact ⟨le_of_same sum.1 (by grobner), le_of_same sum.2 (by grobner)⟩

/-- If `a` has `divisor · x`, then `x` is in any `b` that is wide enough when multiplied out. -/
theorem Has.shrink {divisor : Int} (ha : a.Has (divisor * x)) (positive : 0 < divisor)
    (below : divisor * b.middle - divisor * b.radius ≤ a.middle - a.radius)
    (above : a.middle + a.radius ≤ divisor * b.middle + divisor * b.radius) : b.Has x := by
  have bounds := ha.between below above
  simp only [cast_add, cast_sub, cast_mul] at bounds
  exact ⟨le_of_scaled bounds.1 (cast_pos positive) (by grobner),
    le_of_scaled bounds.2 (cast_pos positive) (by grobner)⟩

theorem Has.divide {divisor : Int} (ha : a.Has (divisor * x)) (positive : 0 < divisor) :
    (a.divide divisor).Has x := by
  have quotient (n : Int) : divisor * (n / divisor) ≤ n ∧ n < divisor * (n / divisor) + divisor :=
    ⟨Int.mul_ediv_self_le (by omega), Int.lt_mul_ediv_self_add positive⟩
  have := quotient a.middle
  have := quotient a.radius
  apply ha.shrink positive <;> simp only [Enclosure.divide, Int.mul_add] <;> omega

theorem Has.sign (ha : a.Has x) : a.sign.Of x := by
  have bounds := ha.between (Int.le_refl _) (Int.le_refl _)
  unfold Enclosure.sign
  split
  · have := cast_pos (K := K) (n := a.middle - a.radius) (by omega)
    exact (by grind : 0 < x)
  split
  · have := cast_pos (K := K) (n := -(a.middle + a.radius)) (by omega)
    rw [cast_neg] at this
    exact (by grind : x < 0)
  split
  · have := ha.between (low := 0) (high := 0) (by omega) (by omega)
    rw [cast_zero] at this
    exact (by grind : x = 0)
  · trivial

/-! ## Polynomials, with all numbers in one `unit` -/

variable {unit : Int}

theorem Has.mulIn (positive : 0 < unit) (ha : a.Has (unit * x)) (hb : b.Has (unit * y)) :
    ((a.mul b).divide unit).Has (unit * (x * y)) :=
  ((ha.mul hb).congr (by grobner)).divide positive

def evaluate (unit : Int) (a : Enclosure) : List Int → Enclosure
  | [] => exactly 0
  | c :: rest => (exactly (unit * c)).add ((a.mul (evaluate unit a rest)).divide unit)

theorem Has.evaluate (positive : 0 < unit) (ha : a.Has (unit * x)) (p : List Int) :
    (evaluate unit a p).Has (unit * Rupert.evaluate x p) := by
  induction p with
  | nil => exact (has_exactly 0).congr (by simp only [Rupert.evaluate, cast_zero]; grobner)
  | cons c rest ih =>
    exact ((has_exactly _).add (ha.mulIn positive ih)).congr
      (by simp only [Rupert.evaluate, cast_mul]; grobner)

/-- Encloses the slope of a polynomial between any two points of `a`. -/
def slope (unit : Int) (a : Enclosure) : List Int → Enclosure
  | [] => exactly 0
  | _ :: rest => (evaluate unit a rest).add ((a.mul (slope unit a rest)).divide unit)

theorem Has.slope (positive : 0 < unit) (hx : a.Has (unit * x)) (hy : a.Has (unit * y))
    (p : List Int) : ∃ s : K, (slope unit a p).Has (unit * s) ∧
      Rupert.evaluate x p - Rupert.evaluate y p = s * (x - y) := by
  induction p with
  | nil =>
    exact ⟨0, (has_exactly 0).congr (by rw [cast_zero]; grobner), by simp only [Rupert.evaluate]; grobner⟩
  | cons c rest ih =>
    obtain ⟨s, enclosed, difference⟩ := ih
    exact ⟨Rupert.evaluate x rest + y * s,
      ((hx.evaluate positive rest).add (hy.mulIn positive enclosed)).congr (by grobner),
      by simp only [Rupert.evaluate]; grobner⟩

end Enclosure
end Rupert
