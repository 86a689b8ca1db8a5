import Rupert.Program.Report
import Rupert.Program.Stream
/-!
# `rupert-verify`

It prints a claim only with a proof of `Header.IsAccepted` in hand, which is what `accepted_is_true` asks for.
-/
open Rupert

def usage : String := "usage: rupert-verify FILE\n\
  Verifies the output of `rupert elaborate`, and prints what it proves. `-` is standard input.\n\
  Exit status: 0 valid, 1 rejected, 2 bad input, 3 sound but incomplete.\n\
  Only the lines that begin `proved:` are theorems. Whether they answer all that was asked is the file's word."

/-- Prints some lines. The status stands even if nobody reads them. -/
def finish (output : IO.FS.Stream) (lines : List String) (status : UInt8) : IO UInt32 := do
  try
    lines.forM output.putStrLn
    output.flush
  catch _ => pure ()
  -- Patches may still be at work after a rejection.
  IO.Process.forceExit status

def main (arguments : List String) : IO UInt32 := do
  let (output, errors) := (← IO.getStdout, ← IO.getStderr)
  let [path] := arguments | finish errors [usage] 2
  if path = "--help" || path = "-h" then return ← finish output [usage] 0
  try
    let input ← if path = "-" then IO.getStdin else .ofHandle <$> IO.FS.Handle.mk path .read
    match ← (verify.run' { input }).run with
    | .error reason => finish output [s!"rejected: {reason}"] 1
    | .ok ⟨header, _, isComplete⟩ =>
      let lines := report (header.roots.map (·.root)) header.points header.claims
      if isComplete && !header.claims.isEmpty then finish output ("valid" :: lines) 0
      else finish output ("incomplete" :: lines) 3
  catch error => finish errors [s!"error: {path}: {error}"] 2
