import Rupert.Basic.Check
/-!
# Proofs that other threads are working on

A `Pending P` is a task that ends with a proof of `P`, or with a reason to reject. Since nothing else can
give that proof, no fault in the reading or the scheduling can make `verify` return for a false file.
-/
namespace Rupert

abbrev Pending (P : Prop) := Task (Except String (PLift P))

def Check.proof (check : Check) : Except String (PLift check.Passes) :=
  match check with
  | pass => .ok ⟨rfl⟩
  | fail reason => .error reason

namespace Pending
variable {P Q R : Prop}

def done (proof : P) : Pending P := .pure (.ok ⟨proof⟩)

def imp (first : Pending P) (step : P → Q) : Pending Q :=
  first.map (sync := true) (·.map fun ⟨p⟩ => ⟨step p⟩)

def both (first : Pending P) (second : Pending Q) (step : P → Q → R) : Pending R :=
  first.bind fun
    | .ok ⟨p⟩ => second.imp (step p)
    | .error reason => .pure (.error reason)

end Pending

/-- The input, and the tasks that may not have ended, oldest first. -/
structure Queue where
  input : IO.FS.Stream
  linesRead : Nat := 0
  tasks : Array (Task (Except String Unit)) := #[]
  started : Nat := 0

/-- Reads and schedules, or fails with the reason for a rejection. -/
abbrev Verifier := StateRefT Queue (ExceptT String IO)

namespace Verifier

/-- At most this many tasks are unfinished. Reading waits for the oldest. -/
def mostTasks : Nat := 256

/-- The next line and its number. -/
def nextLine : Verifier (String × Nat) := do
  let line ← (← get).input.getLine
  if line.isEmpty then throw "it is cut short"
  modifyGet fun queue => ((line, queue.linesRead + 1), { queue with linesRead := queue.linesRead + 1 })

def wait {α : Type} (task : Task (Except String α)) : Verifier α := do
  match ← IO.wait task with
  | .ok result => return result
  | .error reason => throw reason

/-- Hands work to another thread. Its task takes the place of the oldest, which has to end first. -/
def start {P : Prop} (work : Unit → Except String (PLift P)) : Verifier (Pending P) := do
  let slot := (← get).started % mostTasks
  if let some oldest := (← get).tasks[slot]? then wait oldest
  let task := Task.spawn work
  let outcome := task.map (sync := true) (·.map fun _ => ())
  modify fun queue => { queue with
    started := queue.started + 1
    tasks := if slot < queue.tasks.size then queue.tasks.set! slot outcome else queue.tasks.push outcome }
  return task

/-- Starts on a proof for each member of a list, in order. -/
def forAll {α : Type} {P : α → Prop} (list : List α) (each : (a : α) → Verifier (Pending (P a))) :
    Verifier (Pending (∀ a ∈ list, P a)) :=
  let rec more {Goal : Prop} : (rest : List α) → Pending ((∀ a ∈ rest, P a) → Goal) → Verifier (Pending Goal)
    | [], earlier => return earlier.imp (· nofun)
    | a :: rest, earlier => do
      more rest (earlier.both (← each a) fun finish own others => finish (List.forall_mem_cons.2 ⟨own, others⟩))
  more list (.done id)

end Verifier
end Rupert
