import Rupert.Number.Root
/-!
# Numbers for when machine words cannot tell

They are exact as long as they stay in one field. Numbers of two layers meet only where one defers to
the other, and the inequality has room to spare. There 256 bits are enough.
-/
namespace Rupert

/-- The roots of a certificate, once they are verified. -/
class Roots where
  data : Array RootData
  checked : ∀ (i : Nat) (own first : RootData), data[i]? = some own → data[0]? = some first →
    own.check first.root

/-- An ordered field with those roots in it. The checker computes without one, and what it accepts is
true in each. -/
class Model [Roots] where
  K : Type
  [field : OrderedField K]
  θ : Nat → K
  areRoots : AreRoots (Roots.data.toList.map (·.root)) θ

export Model (K θ)
attribute [implicit_reducible, instance] Model.field

variable [Roots]

theorem Roots.describes [Model] {i : Nat} {own : RootData} (found : data[i]? = some own) :
    own.Describes (θ i) (θ 0) := by
  have first : data[0]? = some (data[0]'(by grind)) := by grind
  exact RootData.check_sound (checked i _ _ found first)
    (Model.areRoots i _ (by simp [found])) (Model.areRoots 0 _ (by simp [first]))

/-- A polynomial that is zero at root `i`. -/
def Roots.modulus (i : Nat) : List Int := (data[i]?.map (·.root.polynomial)).getD []

def Roots.digits (i : Nat) : List Digits := (data[i]?.map (·.digits)).getD []

theorem Roots.modulus_zero [Model] (i : Nat) : evaluate (θ i) (modulus i) = 0 := by
  unfold modulus
  cases found : data[i]? with
  | none => rfl
  | some own => exact (describes found).zero

theorem Roots.digits_of [Model] (i : Nat) : Digits.Of (digits i) (θ i) := by
  unfold digits
  cases found : data[i]? with
  | none => simp [Digits.Of]
  | some own => exact (describes found).digits

/-- A number in root `source`, written in root `target`, if that is known to be possible. -/
def Fraction.rewrite (a : Fraction) (source target : Nat) : Option Fraction :=
  if source = target ∨ a.isRational then some a
  else if source = 0 then do
    let image ← (← Roots.data[target]?).firstRoot
    let value := image.substitute (Roots.modulus target) a.numerator
    some ⟨value.numerator, value.denominator * a.denominator⟩
  else none

theorem Fraction.Is.rewrite [Model] {a b : Fraction} {source target : Nat} {x : K}
    (ha : a.Is (θ source) x) (found : a.rewrite source target = some b) : b.Is (θ target) x := by
  unfold Fraction.rewrite at found
  split at found
  next easy =>
    cases found
    exact easy.elim (· ▸ ha) (ha.anywhere · _)
  next =>
    simp only [Option.ite_none_right_eq_some, Option.bind_eq_bind, Option.bind_eq_some_iff,
      Option.some.injEq] at found
    obtain ⟨rfl, own, known, image, embedded, rfl⟩ := found
    have value := ((Roots.describes known).firstRoot image embedded).substitute
      (Roots.modulus_zero target) a.numerator
    refine ⟨Int.mul_pos value.positive ha.positive, ?_⟩
    simp only [value.value, ha.value, cast_mul]
    grobner

inductive Precise
  | exact (root : Nat) (value : Fraction)
  /-- An enclosure of `2²⁵⁶` times the number. -/
  | close (enclosure : Enclosure)
  | unknown

namespace Precise

def unit : Int := 2 ^ 256

def Has [Model] (x : K) : Precise → Prop
  | exact root value => value.Is (θ root) x
  | close enclosure => enclosure.Has (unit * x)
  | unknown => True

def ofAlgebraic (a : Algebraic) : Precise :=
  if 0 < a.denominator then exact a.root ⟨Polynomial.trim a.numerator, a.denominator⟩ else unknown

def sign : Precise → Sign
  | exact root value => value.sign (Roots.digits root)
  | close enclosure => enclosure.sign
  | unknown => .unknown

def enclosure : Precise → Option Enclosure
  | exact root value => value.enclose (Roots.digits root) unit
  | close enclosure => enclosure
  | unknown => none

/-- Two numbers, written in one root. -/
def inOneRoot : Precise → Precise → Option (Nat × Fraction × Fraction)
  | exact i a, exact j b =>
    match b.rewrite j i with
    | some b => some (i, a, b)
    | none => (a.rewrite i j).map fun a => (j, a, b)
  | _, _ => none

/-- Applies an operation exactly if possible, and otherwise to enclosures. -/
@[inline] def combine (exactly : Nat → Fraction → Fraction → Fraction)
    (closely : Enclosure → Enclosure → Enclosure) (a b : Precise) : Precise :=
  match inOneRoot a b with
  | some (root, a, b) => exact root (exactly root a b)
  | none => match a.enclosure, b.enclosure with
    | some a, some b => close (closely a b)
    | _, _ => unknown

def add := combine (fun _ => Fraction.add 1) Enclosure.add
def sub := combine (fun _ => Fraction.add (-1)) Enclosure.sub
def mul := combine (fun root => Fraction.mul (Roots.modulus root)) fun a b => (a.mul b).divide unit

def least (a b : Precise) : Precise :=
  match (a.sub b).sign with
  | .negative | .zero => a
  | .positive => b
  | .unknown => unknown

variable [Model] {a b : Precise} {x y : K}

theorem ofAlgebraic_has (a : Algebraic) : (ofAlgebraic a).Has (a.value θ) := by
  unfold ofAlgebraic
  split
  next positive =>
    have := cast_pos (K := K) positive
    exact ⟨positive, by simp only [Polynomial.evaluate_trim, Algebraic.value]; grind⟩
  next => trivial

theorem Has.sign (ha : a.Has x) : a.sign.Of x :=
  match a with
  | exact root _ => Fraction.Is.sign ha (Roots.digits_of root)
  | close _ => (Enclosure.Has.sign ha).unscale (cast_pos (by decide))
  | unknown => trivial

theorem Has.enclosure {e : Enclosure} (ha : a.Has x) (found : a.enclosure = some e) : e.Has (unit * x) :=
  match a with
  | exact root _ => Fraction.Is.enclose ha (Roots.digits_of root) found
  | close _ => Option.some.inj found ▸ ha

theorem Has.inOneRoot {root : Nat} {p q : Fraction} (ha : a.Has x) (hb : b.Has y)
    (found : inOneRoot a b = some (root, p, q)) : p.Is (θ root) x ∧ q.Is (θ root) y := by
  unfold Precise.inOneRoot at found
  split at found
  · split at found
    next rewritten =>
      cases found
      exact ⟨ha, Fraction.Is.rewrite hb rewritten⟩
    next =>
      obtain ⟨_, rewritten, same⟩ := Option.map_eq_some_iff.1 found
      cases same
      exact ⟨Fraction.Is.rewrite ha rewritten, hb⟩
  · cases found

theorem Has.combine {exactly closely} {z : K} (ha : a.Has x) (hb : b.Has y)
    (exact : ∀ root p q, Fraction.Is p (θ root) x → Fraction.Is q (θ root) y →
      Fraction.Is (exactly root p q) (θ root) z)
    (close : ∀ p q : Enclosure, p.Has (unit * x) → q.Has (unit * y) →
      Enclosure.Has (closely p q) (unit * z)) : (combine exactly closely a b).Has z := by
  unfold Precise.combine
  split
  next found => exact exact _ _ _ (ha.inOneRoot hb found).1 (ha.inOneRoot hb found).2
  next =>
    split
    next first second => exact close _ _ (ha.enclosure first) (hb.enclosure second)
    next => trivial

theorem Has.add (ha : a.Has x) (hb : b.Has y) : (a.add b).Has (x + y) :=
  ha.combine hb (fun _ _ _ p q => (by rw [cast_one]; grobner : x + (1 : Int) * y = x + y) ▸ p.add 1 q)
    fun _ _ p q => (p.add q).congr (by grobner)

theorem Has.sub (ha : a.Has x) (hb : b.Has y) : (a.sub b).Has (x - y) :=
  ha.combine hb
    (fun _ _ _ p q => (by rw [cast_neg, cast_one]; grobner : x + (-1 : Int) * y = x - y) ▸ p.add (-1) q)
    fun _ _ p q => (p.sub q).congr (by grobner)

theorem Has.mul (ha : a.Has x) (hb : b.Has y) : (a.mul b).Has (x * y) :=
  ha.combine hb (fun root _ _ p q => p.mul (Roots.modulus_zero root) q)
    fun _ _ p q => p.mulIn (by decide) q

theorem Has.least (ha : a.Has x) (hb : b.Has y) : (a.least b).Has (Rupert.least x y) := by
  have order := (ha.sub hb).sign
  have cases := least_cases x y
  unfold Precise.least
  split <;> simp only [*, Sign.Of] at order
  · rwa [show Rupert.least x y = x by grind]
  · rwa [show Rupert.least x y = x by grind]
  · rwa [show Rupert.least x y = y by grind]
  · trivial

end Precise
end Rupert
