import Rupert.Statement
/-!
# Reading words and numbers

Nothing here is trusted: the program prints the values that it has read and checked, whatever the text was.
-/
namespace Rupert

/-- Reads bytes from a position. -/
abbrev Parser := ReaderT ByteArray (EStateM String Nat)

namespace Parser

@[inline] def byteAt (bytes : ByteArray) (i : Nat) : UInt8 := if h : i < bytes.size then bytes[i] else 0

/-- The first position from `i` on whose byte fails the test. -/
@[specialize] def skip (test : UInt8 → Bool) (bytes : ByteArray) (i : Nat) : Nat :=
  if h : i < bytes.size then (if test bytes[i] then skip test bytes (i + 1) else i) else i

def skipSpace (bytes : ByteArray) (i : Nat) : Nat := skip (· ≤ ' '.toUInt8) bytes i

def skipDigits (bytes : ByteArray) (i : Nat) : Nat := skip (· - '0'.toUInt8 < 10) bytes i

def shortValue (bytes : ByteArray) (start stop : Nat) (sum : UInt64) : UInt64 :=
  if start < stop then shortValue bytes (start + 1) stop (10 * sum + (byteAt bytes start - '0'.toUInt8).toUInt64)
  else sum

/-- The value of some digits. Long ones are read by halves, which is far quicker than one by one. -/
def digitsValue (bytes : ByteArray) (start stop : Nat) : Nat :=
  if stop - start ≤ 18 then (shortValue bytes start stop 0).toNat else
  let middle := (start + stop) / 2
  digitsValue bytes start middle * 10 ^ (stop - middle) + digitsValue bytes middle stop
termination_by stop - start

def expected {α : Type} (what : String) : Parser α := fun bytes position =>
  let ending := if skipSpace bytes position < bytes.size then "" else ", but the line ends"
  .error s!"expected {what}{ending}" position

/-- Digits, right here. -/
@[inline] def digits : Parser Nat := fun bytes start =>
  let stop := skipDigits bytes start
  if start < stop then .ok (digitsValue bytes start stop) stop else expected "a number" bytes start

@[inline] def space : Parser Unit := fun bytes position => .ok () (skipSpace bytes position)

/-- Takes the character if it comes next. -/
@[inline] def takes (c : Char) : Parser Bool := fun bytes position =>
  if byteAt bytes position = c.toUInt8 then .ok true (position + 1) else .ok false position

def natural : Parser Nat := space *> digits

def integer : Parser Int := do
  space
  if ← takes '-' then return -(← digits : Nat) else return (← digits : Nat)

def word : Parser String := fun bytes position =>
  let start := skipSpace bytes position
  let stop := skip (' '.toUInt8 < ·) bytes start
  .ok ((String.fromUTF8? (bytes.extract start stop)).getD "") stop

def keyword (name : String) : Parser Unit := do
  unless (← word) = name do expected s!"the word `{name}`"

/-- A count, and that many items. -/
@[specialize] def list {α : Type} (item : Parser α) : Parser (List α) := do
  let rec more : Nat → List α → Parser (List α)
    | 0, found => return found.reverse
    | count + 1, found => do more count ((← item) :: found)
  more (← natural) []

/-- A count of 0 or 1, and that many items. -/
def optional {α : Type} (item : Parser α) : Parser (Option α) := do
  match ← list item with
  | [] => return none
  | [one] => return one
  | _ => expected "at most one item"

@[inline] def pair {α β : Type} (first : Parser α) (second : Parser β) : Parser (α × β) :=
  return (← first, ← second)

def vector {α : Type} (item : Parser α) : Parser (Vec α) := return ⟨← item, ← item, ← item⟩

/-- A certificate's field has a degree of at most 128. The bound keeps a short file from taking long. -/
def mostCoefficients : Nat := 129

/-- `c₀,c₁,…/denominator@root`, where the denominator 1 and the root 0 may be left out. -/
def algebraic : Parser Algebraic := do
  let mut numerator := #[← integer]
  while ← takes ',' do
    if numerator.size = mostCoefficients then expected s!"at most {mostCoefficients} coefficients"
    numerator := numerator.push (← integer)
  let denominator ← if ← takes '/' then digits else pure 1
  if denominator = 0 then expected "a denominator other than 0"
  let root ← if ← takes '@' then digits else pure 0
  return ⟨root, numerator.toList, denominator⟩

def point : Parser (Vec Algebraic) := vector algebraic

def matrix : Parser (Matrix Algebraic) := return ⟨← point, ← point, ← point⟩

/-- Reads all of a text. An error names its line, where the first has the number `line`. -/
def all {α : Type} (parser : Parser α) (text : ByteArray) (line : Nat) : Except String α :=
  let whole : Parser α := do
    let result ← parser
    space
    if (← getThe Nat) < text.size then expected "the end of the line" else return result
  match whole text 0 with
  | .ok result _ => .ok result
  | .error message position =>
    let breaks := (text.extract 0 position).foldl (fun count byte => count + (byte == '\n'.toUInt8).toNat) 0
    .error s!"line {line + breaks}: {message}"

end Parser
end Rupert
