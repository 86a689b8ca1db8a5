import Rupert.Program.Format
import Rupert.Program.Queue
/-!
# Checking a file as it is read

After the header comes a line for each patch, after each of those a line for each of its parts, and after
each of those a line for each of its small trees. The trees are checked on all cores, a few at a time. All
that is kept of one is the proof that the checker has accepted it.
-/
namespace Rupert
open Verifier

def magic : String := "rupert-elaborated 1"

structure Verified where
  header : Header
  accepted : header.IsAccepted
  /-- The file's own word on whether its claims answer all that was asked. It proves nothing. -/
  isComplete : Bool

def says (line words : String) : Bool := line.utf8ByteSize < 64 && line.trimAscii.copy = words

def readHeader : Verifier Header := do
  unless says (← nextLine).1 magic do
    throw s!"it does not begin with `{magic}`, as the output of `rupert elaborate` does"
  let mut text := ""
  repeat
    let (line, _) ← nextLine
    if says line "patches" then break
    text := text ++ line
  liftExcept (Parser.header.all text.toUTF8 2)

/-- Whether only blank lines are left. -/
def isExhausted : Verifier Bool := do
  repeat
    let line ← (← get).input.getLine
    if line.isEmpty then break
    unless says line "" do return false
  return true

def readLine {α : Type} (parser : Parser α) : Verifier (α × Nat) := do
  let (line, number) ← nextLine
  return (← liftExcept (parser.all line.toUTF8 number), number)

def Check.onLine (check : Check) (number : Nat) : Except String (PLift check.Passes) :=
  check.proof.mapError (s!"line {number}: {·}")

section
variable [Roots]

def clearPart (site : Site) (triangle : Matrix Number) : Verifier (Pending (site.IsCleared triangle)) := do
  let (part, partLine) ← readLine Parser.part
  let problem := Thunk.mk fun _ => site.problem triangle part
  let trees ← forAll (site.regions triangle part)
    (P := fun region => ∃ tree : Tree, (tree.check problem.get region).Passes) fun region => do
      let (line, number) ← nextLine
      start fun _ => do
        let tree ← (Parser.tree Parser.deepest).all line.toUTF8 number
        unless problem.get.atoms.size = part.atoms.length do
          throw s!"line {partLine}: a vertex is beyond the leaders of an edge, or an atom is false"
        return ⟨tree, (← (tree.check problem.get region).onLine number).down⟩
  return trees.imp (⟨part, ·⟩)

def closeGoal (body : Body) (goal : Goal) : Verifier (Pending (goal.IsClosed body)) := do
  let (patch, number) ← readLine Parser.patch
  let passes ← start fun _ => (patch.check goal).onLine number
  let parts ← forAll ((patch.stage body goal).sites [] patch.layers) fun part => clearPart part.1 part.2
  return passes.both parts (⟨patch, ·, ·⟩)

def checkAll (header : Header) :
    Verifier (Pending (header.check.Passes ∧ ∀ goal ∈ header.goals.toList, goal.IsClosed header.body.read)) := do
  let passes ← start fun _ => header.check.proof
  return passes.both (← forAll header.goals.toList (closeGoal header.body.read)) And.intro
end

def verify : Verifier Verified := do
  let header ← readHeader
  let ⟨roots⟩ ← liftExcept header.checkRoots.proof
  let ⟨rest, patches⟩ ← wait (← @checkAll (header.verifiedRoots roots) header)
  let (last, number) ← nextLine
  let isComplete := says last "end complete"
  unless (isComplete || says last "end incomplete") && (← isExhausted) do
    throw s!"line {number}: it does not end after the patch of its last goal"
  return ⟨header, ⟨roots, rest, patches⟩, isComplete⟩

end Rupert
