import Rupert.Number.Enclosure
/-!
# Enclosures by machine words

Nearly all the checker's arithmetic is done here, in fixed point with 52 bits after the point. Whatever
is beyond ±32, or has lost half its bits, is unknown. The operands are tested for that, so that nothing
overflows. Sums and products of zeros stay exactly zero, as they must where two shadows touch.
-/
namespace Rupert
variable {K : Type} [OrderedField K] {x y : K}

/-- An enclosure of `2⁵² x`. -/
structure Word where
  (middle radius : Int64)

namespace Word
variable {a b : Word}

def unit : Int := 2 ^ 52

-- The constants are unsigned words, since the compiler makes only those into literals.
local notation "word%" n:max => Int64.ofUInt64 n

@[inline] def isKnown (a : Word) : Bool :=
  word% 0 ≤ a.radius && a.radius ≤ word% 0x400_0000 &&
    word% 0xfe00_0000_0000_0000 ≤ a.middle && a.middle ≤ word% 0x200_0000_0000_0000

@[inline] def isZero (a : Word) : Bool := a.middle = word% 0 && a.radius = word% 0

@[inline] def unknown : Word := ⟨word% 0, word% 0x800_0000⟩

def enclosure (a : Word) : Enclosure := ⟨a.middle.toInt, a.radius.toInt⟩

def Has (a : Word) (x : K) : Prop := a.isKnown → a.enclosure.Has (unit * x)

theorem isKnown_iff : a.isKnown ↔ 0 ≤ a.radius.toInt ∧ a.radius.toInt ≤ 2 ^ 26 ∧
    -2 ^ 57 ≤ a.middle.toInt ∧ a.middle.toInt ≤ 2 ^ 57 := by
  simp only [isKnown, Bool.and_eq_true, decide_eq_true_eq, Int64.le_iff_toInt_le, and_assoc]
  rfl

theorem unknown_has (x : K) : unknown.Has x := fun known => absurd known (by decide)

theorem unit_pos : (0 : K) < unit := cast_pos (by decide)

/-- A machine result is the true one if that is in range. -/
private theorem fits {n : Int} (h : -2 ^ 63 ≤ n ∧ n < 2 ^ 63) : n.bmod (2 ^ 64) = n :=
  Int.bmod_eq_of_le (by omega) (by omega)

def ofEnclosure (a : Enclosure) : Word :=
  if a.middle.natAbs < 2 ^ 63 ∧ a.radius.natAbs < 2 ^ 63 then ⟨.ofInt a.middle, .ofInt a.radius⟩
  else unknown

theorem ofEnclosure_has {a : Enclosure} (ha : a.Has (unit * x)) : (ofEnclosure a).Has x := by
  unfold ofEnclosure
  split
  · intro _
    rwa [enclosure, Int64.toInt_ofInt_of_le (by omega) (by omega),
      Int64.toInt_ofInt_of_le (by omega) (by omega)]
  · exact unknown_has x

/-- The number `n / 2⁵²`. -/
def ofUnits (n : Nat) : Word := if n ≤ 2 ^ 57 then ⟨.ofNat n, word% 0⟩ else unknown

theorem ofUnits_has {n : Nat} (h : ((n : Int) : K) = unit * x) : (ofUnits n).Has x := by
  unfold ofUnits
  split
  · intro _
    rw [enclosure, Int64.toInt_ofNat_of_lt (by omega)]
    exact (Enclosure.has_exactly _).congr h
  · exact unknown_has x

@[inline] def sign (a : Word) : Sign :=
  if !a.isKnown then .unknown
  else if a.radius < a.middle then .positive
  else if a.middle < -a.radius then .negative
  else if a.radius = word% 0 then .zero else .unknown

theorem Has.sign (ha : a.Has x) : a.sign.Of x := by
  by_cases known : a.isKnown
  · have range := isKnown_iff.1 known
    have same : a.sign = a.enclosure.sign := by
      simp only [Word.sign, known, Enclosure.sign, enclosure, Int64.lt_iff_toInt_lt, Int64.toInt_neg,
        ← Int64.toInt_inj, fits (n := -a.radius.toInt) (by omega), Bool.not_true, Bool.false_eq_true,
        ↓reduceIte, show (word% 0).toInt = 0 by decide]
      congr
    exact same ▸ (ha known).sign.unscale unit_pos
  · simp [Word.sign, known, Sign.Of]

theorem Has.zero (ha : a.Has x) (zero : a.isZero) : x = 0 := by
  obtain ⟨middle, radius⟩ := a
  simp only [isZero, Bool.and_eq_true, decide_eq_true_eq] at zero
  obtain ⟨rfl, rfl⟩ := zero
  exact ha.sign

/-! ## Sums -/

@[inline] def add (a b : Word) : Word :=
  ⟨a.middle + b.middle, if a.isKnown && b.isKnown then a.radius + b.radius else unknown.radius⟩

@[inline] def sub (a b : Word) : Word :=
  ⟨a.middle - b.middle, if a.isKnown && b.isKnown then a.radius + b.radius else unknown.radius⟩

private theorem has_of_known {middle radius : Int64} {known : Bool}
    (h : known → Enclosure.Has ⟨middle.toInt, radius.toInt⟩ (unit * x)) :
    Has ⟨middle, if known then radius else unknown.radius⟩ x := by
  cases known
  · exact fun known => absurd (isKnown_iff.1 known).2.1 (by decide : ¬ unknown.radius.toInt ≤ 2 ^ 26)
  · exact fun _ => h rfl

theorem Has.add (ha : a.Has x) (hb : b.Has y) : (a.add b).Has (x + y) := by
  refine has_of_known fun known => ?_
  obtain ⟨first, second⟩ := Bool.and_eq_true_iff.1 known
  have := isKnown_iff.1 first
  have := isKnown_iff.1 second
  rw [Int64.toInt_add, Int64.toInt_add, fits (by omega), fits (by omega)]
  exact ((ha first).add (hb second)).congr (by grobner)

theorem Has.sub (ha : a.Has x) (hb : b.Has y) : (a.sub b).Has (x - y) := by
  refine has_of_known fun known => ?_
  obtain ⟨first, second⟩ := Bool.and_eq_true_iff.1 known
  have := isKnown_iff.1 first
  have := isKnown_iff.1 second
  rw [Int64.toInt_sub, Int64.toInt_add, fits (by omega), fits (by omega)]
  exact ((ha first).sub (hb second)).congr (by grobner)

/-- The one that is surely less, or else an enclosure of whichever is. -/
def least (a b : Word) : Word :=
  match (a.sub b).sign with
  | .negative | .zero => a
  | .positive => b
  | .unknown =>
    ⟨if a.middle ≤ b.middle then a.middle else b.middle,
      if a.isKnown && b.isKnown then (if a.radius ≤ b.radius then b.radius else a.radius)
      else unknown.radius⟩

theorem _root_.Rupert.least_scale {c : K} (positive : 0 < c) (x y : K) :
    Rupert.least (c * x) (c * y) = c * Rupert.least x y := by
  rcases least_cases x y with ⟨which, order⟩ | ⟨which, order⟩ <;> rw [which] <;>
    have := mul_le_mul (le_of_lt positive) order <;> have := least_cases (c * x) (c * y) <;> grind

theorem Has.least (ha : a.Has x) (hb : b.Has y) : (a.least b).Has (Rupert.least x y) := by
  have order := (ha.sub hb).sign
  have cases := least_cases x y
  unfold Word.least
  split <;> simp only [*, Sign.Of] at order
  · rwa [show Rupert.least x y = x by grind]
  · rwa [show Rupert.least x y = x by grind]
  · rwa [show Rupert.least x y = y by grind]
  · refine has_of_known fun known => ?_
    obtain ⟨first, second⟩ := Bool.and_eq_true_iff.1 known
    simp only [apply_ite Int64.toInt, Int64.le_iff_toInt_le, ← Int.min_def, ← Int.max_def]
    exact ((ha first).least (hb second)).congr (least_scale unit_pos x y)

/-! ## Products

Each middle is cut into a high half and a low one of 26 bits, whose products fit in a word. The
product of the low halves is below one unit, and is left to the radius. -/

@[inline] def high (n : Int64) : Int64 := n >>> word% 26
@[inline] def low (n : Int64) : Int64 := n - high n * word% 0x400_0000
/-- A bound on `|n| / 2²⁶`. -/
@[inline] def size (n : Int64) : Int64 := if n < word% 0 then -high n else high n + word% 1

@[inline] def productMiddle (a b : Word) : Int64 :=
  high a.middle * high b.middle + high (high a.middle * low b.middle + high b.middle * low a.middle)

@[inline] def productRadius (a b : Word) : Int64 :=
  high (size a.middle * b.radius + size b.middle * a.radius) + word% 4

@[inline] def mul (a b : Word) : Word :=
  let vanishes := a.isZero || b.isZero
  ⟨if vanishes then word% 0 else productMiddle a b,
    if vanishes then word% 0
    else if a.isKnown && b.isKnown then productRadius a b else unknown.radius⟩

private theorem high_toInt (n : Int64) : (high n).toInt = n.toInt / 2 ^ 26 := by
  have shifted : (high n).toBitVec = n.toBitVec.sshiftRight 26 := rfl
  rw [← Int64.toInt_toBitVec, shifted, BitVec.toInt_sshiftRight, Int.shiftRight_eq_div_pow]
  rfl

/-- The parts of a middle that is in range. -/
private theorem halves {n : Int64} (range : -2 ^ 57 ≤ n.toInt ∧ n.toInt ≤ 2 ^ 57) :
    n.toInt = 2 ^ 26 * (high n).toInt + (low n).toInt ∧ (high n).toInt.natAbs ≤ 2 ^ 31 ∧
      (low n).toInt.natAbs ≤ 2 ^ 26 ∧ (size n).toInt.natAbs ≤ 2 ^ 32 ∧
      n.toInt.natAbs ≤ 2 ^ 26 * (size n).toInt := by
  have constants : (word% 0x400_0000).toInt = 2 ^ 26 ∧ (word% 1).toInt = 1 ∧ (word% 0).toInt = 0 := by
    decide
  simp (disch := omega) only [low, size, apply_ite Int64.toInt, Int64.lt_iff_toInt_lt, Int64.toInt_sub,
    Int64.toInt_add, Int64.toInt_mul, Int64.toInt_neg, high_toInt, constants, fits]
  omega

private theorem product_size {m n : Int} {M N : Nat} (hm : m.natAbs ≤ M) (hn : n.natAbs ≤ N) :
    (m * n).natAbs ≤ M * N := Int.natAbs_mul m n ▸ Nat.mul_le_mul hm hn

private theorem product_has (first : a.isKnown) (second : b.isKnown) (ha : a.Has x) (hb : b.Has y) :
    Enclosure.Has ⟨(productMiddle a b).toInt, (productRadius a b).toInt⟩ (unit * (x * y)) := by
  obtain ⟨ra, ra', rangeA⟩ := isKnown_iff.1 first
  obtain ⟨rb, rb', rangeB⟩ := isKnown_iff.1 second
  obtain ⟨splitA, highA, lowA, sizeA, boundA⟩ := halves rangeA
  obtain ⟨splitB, highB, lowB, sizeB, boundB⟩ := halves rangeB
  have radiusA : a.radius.toInt.natAbs ≤ 2 ^ 26 := by omega
  have radiusB : b.radius.toInt.natAbs ≤ 2 ^ 26 := by omega
  have := product_size highA highB
  have := product_size highA lowB
  have := product_size highB lowA
  have := product_size lowA lowB
  have := product_size sizeA radiusB
  have := product_size sizeB radiusA
  have := product_size radiusA radiusB
  have errorA := Int.mul_le_mul_of_nonneg_right boundA rb
  have errorB := Int.mul_le_mul_of_nonneg_right boundB ra
  rw [Int.mul_assoc] at errorA errorB
  have expansion : a.middle.toInt * b.middle.toInt =
      2 ^ 52 * ((high a.middle).toInt * (high b.middle).toInt) +
      2 ^ 26 * ((high a.middle).toInt * (low b.middle).toInt +
        (high b.middle).toInt * (low a.middle).toInt) +
      (low a.middle).toInt * (low b.middle).toInt := by grobner
  have product := ((ha first).mul (hb second)).congr (y := unit * (unit * (x * y))) (by grobner)
  clear splitA splitB highA highB lowA lowB sizeA sizeB boundA boundB radiusA radiusB rangeA rangeB
  simp only [productMiddle, productRadius]
  generalize high a.middle = a₁, high b.middle = b₁, low a.middle = a₀, low b.middle = b₀ at *
  simp (disch := omega) only [Int64.toInt_add, Int64.toInt_mul, high_toInt, fits,
    show (word% 4).toInt = 4 by decide]
  apply product.shrink (by decide) <;> simp only [Enclosure.mul, enclosure, unit] <;> omega

theorem Has.mul (ha : a.Has x) (hb : b.Has y) : (a.mul b).Has (x * y) := by
  unfold Word.mul
  by_cases vanishes : (a.isZero || b.isZero) = true <;> simp only [vanishes, ↓reduceIte]
  · have zero : x = 0 ∨ y = 0 := (Bool.or_eq_true_iff.1 vanishes).imp ha.zero hb.zero
    exact ofUnits_has (n := 0) (by rcases zero with rfl | rfl <;> simp <;> grobner)
  · refine has_of_known fun known => ?_
    obtain ⟨first, second⟩ := Bool.and_eq_true_iff.1 known
    exact product_has first second ha hb

end Word
end Rupert
