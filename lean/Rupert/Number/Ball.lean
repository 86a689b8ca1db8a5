import Rupert.Number.Precise
import Rupert.Number.Word
/-!
# Machine words that know what they enclose

A ball is a `Word` together with the formula that it came from. The formula is kept in a proposition,
which the compiler erases: it costs nothing, and lets the proofs speak of *the* value of a ball.
-/
namespace Rupert

inductive Formula
  | number (a : Algebraic)
  | add (a b : Formula)
  | sub (a b : Formula)
  | mul (a b : Formula)
  | least (a b : Formula)

variable [Roots]

noncomputable def Formula.value [Model] : Formula → K
  | number a => a.value θ
  | add a b => a.value + b.value
  | sub a b => a.value - b.value
  | mul a b => a.value * b.value
  | least a b => Rupert.least a.value b.value

structure Ball where
  word : Word
  isFormula : Formula → Prop
  encloses : ∃ formula, isFormula = (· = formula) ∧ ∀ [Model], word.Has formula.value

namespace Ball

noncomputable def formula (a : Ball) : Formula := a.encloses.choose

noncomputable def value [Model] (a : Ball) : K := a.formula.value

theorem has [Model] (a : Ball) : a.word.Has a.value := a.encloses.choose_spec.2

theorem value_mk [Model] (word : Word) (formula : Formula) (encloses) :
    (mk word (· = formula) encloses).value = formula.value :=
  congrArg Formula.value (Eq.mp (congrFun encloses.choose_spec.1 formula) rfl).symm

@[inline] def add (a b : Ball) : Ball :=
  ⟨a.word.add b.word, (· = .add a.formula b.formula), _, rfl, a.has.add b.has⟩

@[inline] def sub (a b : Ball) : Ball :=
  ⟨a.word.sub b.word, (· = .sub a.formula b.formula), _, rfl, a.has.sub b.has⟩

@[inline] def mul (a b : Ball) : Ball :=
  ⟨a.word.mul b.word, (· = .mul a.formula b.formula), _, rfl, a.has.mul b.has⟩

@[inline] def least (a b : Ball) : Ball :=
  ⟨a.word.least b.word, (· = .least a.formula b.formula), _, rfl, a.has.least b.has⟩

/-- The number `n / 2⁵²`. -/
def _root_.Rupert.Algebraic.ofUnits (n : Nat) : Algebraic := ⟨0, [n], Word.unit⟩

theorem _root_.Rupert.Algebraic.ofUnits_value [Model] (n : Nat) :
    Word.unit * (Algebraic.ofUnits n).value θ = ((n : Int) : K) := by
  have := Word.unit_pos (K := K)
  simp only [Algebraic.ofUnits, Algebraic.value, evaluate]
  generalize (Word.unit : K) = unit at *
  grind

@[inline] def ofUnits (n : Nat) : Ball :=
  ⟨.ofUnits n, (· = .number (.ofUnits n)), _, rfl, Word.ofUnits_has (Algebraic.ofUnits_value n).symm⟩

def wordOf : Precise → Word
  | .exact _ ⟨[], _⟩ => .ofUnits 0
  | .exact root value => ((value.enclose (Roots.digits root) Word.unit).map .ofEnclosure).getD .unknown
  | _ => .unknown

theorem wordOf_has [Model] {a : Precise} {x : K} (ha : a.Has x) : (wordOf a).Has x := by
  unfold wordOf
  split
  · have zero : x = 0 := Sign.Of.unscale (sign := .zero) ha.value.symm (cast_pos ha.positive)
    exact Word.ofUnits_has (by rw [zero, Int.natCast_zero, cast_zero]; grobner)
  next root value _ =>
    cases found : value.enclose (Roots.digits root) Word.unit with
    | none => exact Word.unknown_has x
    | some e => exact Word.ofEnclosure_has (Fraction.Is.enclose ha (Roots.digits_of root) found)
  · exact Word.unknown_has x

def ofAlgebraic (a : Algebraic) : Ball :=
  ⟨wordOf (.ofAlgebraic a), (· = .number a), _, rfl, wordOf_has (Precise.ofAlgebraic_has a)⟩

variable [Model] (a b : Ball)

theorem value_add : (a.add b).value = a.value + b.value := value_mk ..
theorem value_sub : (a.sub b).value = a.value - b.value := value_mk ..
theorem value_mul : (a.mul b).value = a.value * b.value := value_mk ..
theorem value_least : (a.least b).value = Rupert.least a.value b.value := value_mk ..
theorem value_ofAlgebraic (a : Algebraic) : (ofAlgebraic a).value = a.value θ := value_mk ..
theorem value_ofUnits (n : Nat) : (ofUnits n).value = (Algebraic.ofUnits n).value θ := value_mk ..

theorem value_zero : (ofUnits 0).value = 0 := (ofUnits 0).has.zero rfl

theorem value_one : (ofUnits (2 ^ 52)).value = 1 := by
  have scaled : Word.unit * (ofUnits (2 ^ 52)).value = (Word.unit : K) :=
    value_ofUnits _ ▸ Algebraic.ofUnits_value _
  have := mul_inv (Word.unit_pos (K := K))
  generalize (Word.unit : K) = unit, (ofUnits (2 ^ 52)).value = one at *
  grobner

end Ball
end Rupert
