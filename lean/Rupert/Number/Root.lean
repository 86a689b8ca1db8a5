import Rupert.Number.Enclosure
import Rupert.Number.Polynomial
/-!
# The roots that the numbers are written in

The theorem assumes a root of each polynomial in its interval. The checker verifies that the polynomial
changes sign there, so that the reals have one, and that its slope keeps one sign, so that there is only
one. Then two close points with opposite signs tell its digits.

Root 0 is the solid's. A layer may need a larger field, and says how root 0 is written in its own.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {x y : K}

/-- The claim that `unit · θ` is within 2 of `middle`. -/
structure Digits where
  (middle unit : Int)

def Digits.enclosure (digits : Digits) : Enclosure := ⟨digits.middle, 2⟩

/-- What the checker is told about a root, besides the statement's polynomial and interval. -/
structure RootData where
  root : Root
  /-- From few to many. -/
  digits : List Digits
  /-- Root 0, as a polynomial in this one. -/
  firstRoot : Option Fraction

/-- The sign of a polynomial at `n / denominator`. -/
def signAt (p : List Int) (n denominator : Int) : Sign :=
  ((Enclosure.exactly (denominator * n)).evaluate (denominator * denominator) p).sign

theorem signAt_sound (p : List Int) {n denominator : Int} (positive : 0 < denominator) :
    (signAt p n denominator).Of (evaluate ((n : K) / denominator) p) := by
  have square := Int.mul_pos positive positive
  have := cast_pos (K := K) positive
  exact (((Enclosure.has_exactly _).congr (by simp only [cast_mul]; grind)).evaluate square p).sign.unscale
    (cast_pos square)

namespace Root
variable {root : Root}

/-- The polynomial or its negative, whichever ends above zero. -/
def rising (root : Root) : List Int :=
  Polynomial.scale (if signAt root.polynomial root.high root.denominator = .positive then 1 else -1)
    root.polynomial

/-- The checks on the statement's polynomial and interval. -/
def isIsolated (root : Root) : Bool :=
  let ⟨_, low, high, denominator⟩ := root
  let interval : Enclosure := ⟨denominator * low, denominator * (high - low)⟩
  0 < denominator && low ≤ high &&
    signAt root.rising low denominator = .negative &&
    signAt root.rising high denominator = .positive &&
    (interval.slope (denominator * denominator) root.rising).sign = .positive

def Between (root : Root) (x : K) : Prop :=
  root.low / root.denominator ≤ x ∧ x ≤ root.high / root.denominator

theorem between_iff (positive : 0 < root.denominator) :
    root.Between x ↔ root.low ≤ root.denominator * x ∧ root.denominator * x ≤ root.high := by
  replace positive := cast_pos (K := K) positive
  have inverse := mul_inv positive
  simp only [Between, Lean.Grind.Field.div_eq_mul_inv]
  exact ⟨fun ⟨low, high⟩ => ⟨le_of_same (mul_le_mul (le_of_lt positive) low) (by grobner),
      le_of_same (mul_le_mul (le_of_lt positive) high) (by grobner)⟩,
    fun ⟨low, high⟩ => ⟨le_of_scaled low positive (by grobner), le_of_scaled high positive (by grobner)⟩⟩

theorem Is.rising (h : root.Is x) : evaluate x root.rising = 0 := by
  rw [Root.rising, Polynomial.evaluate_scale, h.1]
  grobner

theorem changesSign (isolated : root.isIsolated) : root.ChangesSign K := by
  simp only [isIsolated, Bool.and_eq_true, decide_eq_true_eq] at isolated
  obtain ⟨⟨⟨⟨positive, ordered⟩, atLow⟩, atHigh⟩, _⟩ := isolated
  have below := atLow ▸ signAt_sound (K := K) root.rising (n := root.low) positive
  have above := atHigh ▸ signAt_sound (K := K) root.rising (n := root.high) positive
  simp only [Sign.Of, rising, Polynomial.evaluate_scale] at below above
  refine ⟨?_, lt_of_same (mul_lt_mul above below) (by split <;> simp only [cast_neg, cast_one] <;> grobner)⟩
  simp only [Lean.Grind.Field.div_eq_mul_inv]
  exact le_of_same (mul_le_mul (le_of_lt (inv_pos (cast_pos positive))) (cast_le ordered)) (by grobner)

theorem denominator_pos (isolated : root.isIsolated) : 0 < root.denominator := by
  simp only [isIsolated, Bool.and_eq_true, decide_eq_true_eq] at isolated
  exact isolated.1.1.1.1

/-- The polynomial rises throughout the interval. -/
theorem le_of_value_le (isolated : root.isIsolated) (hx : root.Between x) (hy : root.Between y)
    (order : evaluate x root.rising ≤ evaluate y root.rising) : x ≤ y := by
  have positive := denominator_pos isolated
  have square := Int.mul_pos positive positive
  have enclosed {z : K} (h : root.Between z) : Enclosure.Has
      ⟨root.denominator * root.low, root.denominator * (root.high - root.low)⟩
      ((root.denominator * root.denominator : Int) * z) := by
    have within : Within (root.denominator * z - root.low : K) (root.high - root.low) := by
      have := (between_iff positive).1 h
      clear order hx hy h
      grind [Within]
    have scaled := within.scale (le_of_lt (cast_pos positive))
    simp only [Enclosure.Has, cast_mul, cast_sub]
    exact ⟨le_of_same scaled.1 (by grobner), le_of_same scaled.2 (by grobner)⟩
  obtain ⟨slope, bounds, difference⟩ := (enclosed hx).slope square (enclosed hy) root.rising
  simp only [isIsolated, Bool.and_eq_true, decide_eq_true_eq] at isolated
  have rises : Sign.positive.Of slope := (isolated.2 ▸ bounds.sign).unscale (cast_pos square)
  exact le_of_scaled order rises (by grobner)

/-- Whether all of an enclosure of `unit · x` is in the interval. -/
def contains (root : Root) (a : Enclosure) (unit : Int) : Bool :=
  0 < unit && root.low * unit ≤ root.denominator * (a.middle - a.radius) &&
    root.denominator * (a.middle + a.radius) ≤ root.high * unit

theorem between_of_contains (isolated : root.isIsolated) {a : Enclosure} {unit : Int}
    (inside : root.contains a unit) (ha : a.Has (unit * x)) : root.Between x := by
  simp only [contains, Bool.and_eq_true, decide_eq_true_eq] at inside
  obtain ⟨⟨positive, low⟩, high⟩ := inside
  have weight := le_of_lt (cast_pos (K := K) (denominator_pos isolated))
  have bounds := ha.between (Int.le_refl _) (Int.le_refl _)
  replace low := cast_le (K := K) low
  replace high := cast_le (K := K) high
  rw [cast_mul, cast_mul] at low high
  exact (between_iff (denominator_pos isolated)).2
    ⟨le_of_scaled (le_trans low (mul_le_mul weight bounds.1)) (cast_pos positive) (by grobner),
      le_of_scaled (le_trans (mul_le_mul weight bounds.2) high) (cast_pos positive) (by grobner)⟩

def hasDigits (root : Root) (digits : Digits) : Bool :=
  root.contains digits.enclosure digits.unit &&
    signAt root.rising (digits.middle - 2) digits.unit = .negative &&
    signAt root.rising (digits.middle + 2) digits.unit = .positive

theorem Is.digits (h : root.Is x) (isolated : root.isIsolated) {digits : Digits}
    (checked : root.hasDigits digits) : 0 < digits.unit ∧ digits.enclosure.Has (digits.unit * x) := by
  simp only [hasDigits, Bool.and_eq_true, decide_eq_true_eq] at checked
  obtain ⟨⟨inside, atLow⟩, atHigh⟩ := checked
  have positive : 0 < digits.unit := by simp only [contains, Bool.and_eq_true] at inside; grind
  have unit := cast_pos (K := K) positive
  have cancel (n : Int) : digits.unit * ((n : K) / digits.unit) = n := by
    clear h atLow atHigh inside
    grind
  have ends (n : Int) (near : digits.middle - 2 ≤ n ∧ n ≤ digits.middle + 2) :
      root.Between ((n : K) / digits.unit) :=
    between_of_contains isolated inside
      ((cancel n).symm ▸ Enclosure.has_of_between (cast_le near.1) (cast_le near.2))
  have below := le_of_value_le isolated (ends (digits.middle - 2) (by omega)) h.2
    (h.rising ▸ le_of_lt (atLow ▸ signAt_sound root.rising positive : Sign.negative.Of _))
  have above := le_of_value_le isolated h.2 (ends (digits.middle + 2) (by omega))
    (h.rising ▸ le_of_lt (atHigh ▸ signAt_sound root.rising positive : Sign.positive.Of _))
  replace below := mul_le_mul (le_of_lt unit) below
  replace above := mul_le_mul (le_of_lt unit) above
  rw [cancel] at below above
  exact ⟨positive, Enclosure.has_of_between below above⟩

end Root

/-! ## The digits of a number -/

def Digits.Of (list : List Digits) (θ : K) : Prop :=
  ∀ digits ∈ list, 0 < digits.unit ∧ digits.enclosure.Has (digits.unit * θ)

namespace Fraction
variable {a : Fraction} {θ : K} {list : List Digits}

/-- Encloses the number ever more closely, until `answer` is content with an enclosure and its unit. -/
@[inline] def refine {α : Type} (a : Fraction) (list : List Digits)
    (answer : Enclosure → Int → Option α) : Option α :=
  match a.numerator with
  | [] => answer (.exactly 0) a.denominator
  | [c] => answer (.exactly c) a.denominator
  | p => list.findSome? fun digits =>
    answer (digits.enclosure.evaluate digits.unit p) (digits.unit * a.denominator)

theorem Is.refine {α : Type} {answer : Enclosure → Int → Option α} {result : α} (ha : a.Is θ x)
    (known : Digits.Of list θ) (found : a.refine list answer = some result) :
    ∃ (e : Enclosure) (unit : Int), 0 < unit ∧ e.Has (unit * x) ∧ answer e unit = some result := by
  have value := ha.value
  unfold Fraction.refine at found
  split at found
  next empty =>
    exact ⟨_, _, ha.positive, (Enclosure.has_exactly 0).congr (by rw [← value, empty, cast_zero]; rfl), found⟩
  next c constant =>
    exact ⟨_, _, ha.positive,
      (Enclosure.has_exactly c).congr (by simp only [← value, constant, evaluate]; grobner), found⟩
  next =>
    obtain ⟨digits, member, found⟩ := List.exists_of_findSome?_eq_some found
    obtain ⟨positive, enclosed⟩ := known digits member
    exact ⟨_, _, Int.mul_pos positive ha.positive,
      (enclosed.evaluate positive _).congr (by rw [value, cast_mul]; grobner), found⟩

def sign (a : Fraction) (list : List Digits) : Sign :=
  (a.refine list fun e _ => if e.sign = .unknown then none else some e.sign).getD .unknown

theorem Is.sign (ha : a.Is θ x) (known : Digits.Of list θ) : (a.sign list).Of x := by
  unfold Fraction.sign
  generalize found : a.refine list _ = result
  cases result with
  | none => trivial
  | some sign =>
    obtain ⟨e, unit, positive, enclosed, answer⟩ := ha.refine known found
    obtain rfl : e.sign = sign := by simp at answer; exact answer.2
    exact enclosed.sign.unscale (cast_pos positive)

/-- A tight enclosure of `unit` times the number. -/
def enclose (a : Fraction) (list : List Digits) (unit : Int) : Option Enclosure :=
  a.refine list fun e own =>
    let result := (e.mul (.exactly unit)).divide own
    if result.radius ≤ 2 then some result else none

theorem Is.enclose {unit : Int} {e : Enclosure} (ha : a.Is θ x) (known : Digits.Of list θ)
    (found : a.enclose list unit = some e) : e.Has (unit * x) := by
  obtain ⟨rough, own, positive, enclosed, answer⟩ := ha.refine known found
  obtain ⟨_, rfl⟩ := by simpa using answer
  exact ((enclosed.mul (Enclosure.has_exactly unit)).congr (by grobner)).divide positive

end Fraction

/-! ## All that is verified of a root -/

namespace RootData

/-- Whether `image`, written in this root, is the root `first`: a zero of its polynomial in its interval. -/
def embeds (data : RootData) (first : Root) (image : Fraction) : Bool :=
  let unit := 16 * first.denominator
  0 < image.denominator && first.isIsolated &&
    (image.substitute data.root.polynomial first.rising).numerator = [] &&
    (image.enclose data.digits unit).any (first.contains · unit)

def check (data : RootData) (first : Root) : Bool :=
  data.root.isIsolated && data.digits.all data.root.hasDigits && data.firstRoot.all (data.embeds first)

structure Describes (data : RootData) (θ first : K) : Prop where
  zero : evaluate θ data.root.polynomial = 0
  digits : Digits.Of data.digits θ
  firstRoot : ∀ image ∈ data.firstRoot, image.Is θ first

theorem check_sound {data : RootData} {first : Root} {θ θ₀ : K} (checked : data.check first)
    (own : data.root.Is θ) (other : first.Is θ₀) : data.Describes θ θ₀ := by
  simp only [check, Bool.and_eq_true, List.all_eq_true, Option.all_eq_true] at checked
  obtain ⟨⟨isolated, digits⟩, embedded⟩ := checked
  have known : Digits.Of data.digits θ := fun d member => own.digits isolated (digits d member)
  refine ⟨own.1, known, fun image member => ?_⟩
  replace embedded := embedded image member
  simp only [embeds, Bool.and_eq_true, decide_eq_true_eq, Option.any_eq_true] at embedded
  obtain ⟨⟨⟨positive, isolated⟩, vanishes⟩, e, enclosed, inside⟩ := embedded
  obtain ⟨x, is⟩ : ∃ x, image.Is θ x :=
    ⟨(image.denominator : K)⁻¹ * evaluate θ image.numerator, positive, by
      have := mul_inv (cast_pos (K := K) positive)
      grobner⟩
  have between := Root.between_of_contains isolated inside (is.enclose known enclosed)
  have zero : evaluate x first.rising = evaluate θ₀ first.rising := by
    obtain ⟨positive, value⟩ := is.substitute own.1 first.rising
    rw [vanishes] at value
    exact other.rising ▸ Sign.Of.unscale (sign := .zero) value.symm (cast_pos positive)
  have below := Root.le_of_value_le isolated between other.2 (zero ▸ Std.le_refl _)
  have above := Root.le_of_value_le isolated other.2 between (zero ▸ Std.le_refl _)
  exact Std.le_antisymm below above ▸ is

end RootData
end Rupert
