/-!
# Checks that say why they fail

`simp` turns the fact that a check passes into the conjunction of all that it requires.
-/
namespace Rupert

inductive Check
  | pass
  | fail (reason : String)

namespace Check

def Passes (check : Check) : Prop := check = pass

@[macro_inline] def require (condition : Bool) (reason : String) : Check :=
  if condition then pass else fail reason

/-- `first >> second` runs one check after the other. -/
instance : AndThen Check := ⟨fun first second => match first with
  | pass => second ()
  | failure => failure⟩

/-- Checks each member of a list, and names the one that fails by its number. -/
@[specialize] def each {α : Type} (noun : String) (check : α → Check) (list : List α)
    (number : Nat := 0) : Check :=
  match list with
  | [] => pass
  | first :: rest => match check first with
    | pass => each noun check rest (number + 1)
    | fail reason => fail s!"{noun} {number}: {reason}"

@[simp] theorem pass_passes : pass.Passes := rfl

@[simp] theorem fail_passes {reason : String} : ¬ (fail reason).Passes := nofun

@[simp] theorem require_passes {condition : Bool} {reason : String} :
    (require condition reason).Passes ↔ condition := by
  cases condition <;> simp [require]

@[simp] theorem andThen_passes {first second : Check} :
    (first >> second).Passes ↔ first.Passes ∧ second.Passes := by
  cases first <;> simp [HAndThen.hAndThen, AndThen.andThen]

@[simp] theorem each_passes {α : Type} {noun : String} {check : α → Check} {list : List α} {number : Nat} :
    (each noun check list number).Passes ↔ ∀ a ∈ list, (check a).Passes := by
  fun_induction each noun check list number <;> simp_all

end Check

export Check (require each)

end Rupert
