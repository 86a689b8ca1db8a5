import Rupert.Program.Format
/-!
# Checking a file as it is read

The patches are checked on all cores, a few at a time, and then forgotten. All that is kept of one is the
proof that its goal is closed. So whatever the reading and the threads do, `verify` cannot return without a
proof that its header is accepted.
-/
namespace Rupert

def magic : String := "rupert-elaborated 1"

/-- Reading waits while this many patches, or this many bytes of them, are not yet checked. -/
def mostPatchesAhead : Nat := 256
def mostBytesAhead : Nat := 2 ^ 25

structure Verified where
  header : Header
  accepted : header.IsAccepted
  /-- The file's own word on whether its claims answer all that was asked. It proves nothing. -/
  isComplete : Bool

/-- Fails with the reason for a rejection. -/
abbrev Verifier := ExceptT String IO

def Check.proof (check : Check) : Except String (PLift check.Passes) :=
  match check with
  | pass => .ok ⟨rfl⟩
  | fail reason => .error reason

/-- The next line, which has to be whole. -/
def nextLine (input : IO.FS.Stream) : Verifier String := do
  let line ← input.getLine
  if line.isEmpty then throw "it is cut short" else return line

def isWord (line word : String) : Bool := line.utf8ByteSize < 64 && line.trimAscii.copy = word

/-- The header, and the number of the line after it. -/
def readHeader (input : IO.FS.Stream) : Verifier (Header × Nat) := do
  unless isWord (← input.getLine) magic do
    throw s!"it does not begin with `{magic}`, as the output of `rupert elaborate` does"
  let mut (text, count) := ("", 2)
  repeat
    let line ← nextLine input
    count := count + 1
    if isWord line "patches" then break
    text := text ++ line
  return (← Parser.header.all text.toUTF8 2, count)

section
variable [Roots] (header : Header)

abbrev ClosedGoal := { i : Nat // header.IsClosed i }

def closeGoal (body : { body : Body // body = header.body.read }) (i : Nat) (line : String) (lineNumber : Nat) :
    Except String (ClosedGoal header) := do
  let patch ← Parser.patch.all line.toUTF8 lineNumber
  match listed : header.goals[i]? with
  | none => throw "there is a patch too many"
  | some goal =>
    let ⟨passes⟩ ← (patch.check body.val goal).proof.mapError (s!"patch {i}: {·}")
    return ⟨i, goal, patch, listed, body.property ▸ passes⟩

/-- Checks one line for each goal. `stop` may end that early. -/
def closeGoals (input : IO.FS.Stream) (firstLine : Nat) (stop : Verifier Unit) :
    Verifier (Array (ClosedGoal header)) := do
  let body := ⟨header.body.read, rfl⟩
  let mut closed := #[]
  let mut pending : List (Nat × Task (Except String (ClosedGoal header))) := []
  for i in [:header.goals.size] do
    let line ← nextLine input
    pending := pending ++ [(line.utf8ByteSize, .spawn fun _ => closeGoal header body i line (firstLine + i))]
    stop
    -- Two patches may always be at work, however long they are.
    while pending.length > mostPatchesAhead || (pending.length > 2 && (pending.map (·.1)).sum > mostBytesAhead) do
      if let (_, oldest) :: others := pending then
        closed := closed.push (← (← IO.wait oldest))
        pending := others
  for (_, task) in pending do
    closed := closed.push (← (← IO.wait task))
    stop
  return closed
end

def verify (input : IO.FS.Stream) : Verifier Verified := do
  let (header, firstLine) ← readHeader input
  let ⟨roots⟩ ← header.checkRoots.proof
  let verified := header.verifiedRoots roots
  let rest := Task.spawn fun _ => (@Header.check verified header).proof
  let closed ← @closeGoals verified header input firstLine do
    if ← IO.hasFinished rest then discard <| (rest.get : Verifier _)
  let ⟨passes⟩ ← (← IO.wait rest)
  let last ← nextLine input
  let isComplete := isWord last "end complete"
  unless (isComplete || isWord last "end incomplete") && (← input.getLine).isEmpty do
    throw "it does not end after the patch of its last goal"
  if all : closed.toList.map (·.val) = List.range header.goals.size then
    have patches (i) (bound : i < header.goals.size) : @Header.IsClosed verified header i := by
      obtain ⟨goal, -, rfl⟩ := List.mem_map.1 (all ▸ List.mem_range.2 bound)
      exact goal.property
    return ⟨header, ⟨roots, passes, patches⟩, isComplete⟩
  else throw "a goal has no patch"

end Rupert
