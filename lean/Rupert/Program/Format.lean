import Rupert.Certificate
import Rupert.Program.Parser
/-!
# The text that `rupert elaborate` writes

Each structure is its fields in order, and each list is a count and its items. Nothing here is trusted.
-/
namespace Rupert.Parser

/-- Bounds the nesting of trees, and so the stack. -/
def deepest : Nat := 2000

def tooDeep {α : Type} : Parser α := expected s!"a tree no deeper than {deepest}"

/-! ## Patches -/

/-- `npe` is `n / 2ᵉ`. Any other weight is an algebraic number. -/
def weight : Parser Weight := do
  space
  let start ← getThe Nat
  if byteAt (← read) (skipDigits (← read) start) ≠ 'p'.toUInt8 then return .exact (← algebraic)
  let n ← digits
  let _ ← takes 'p'
  let exponent ← digits
  if exponent > 52 then expected "an exponent up to 52"
  return .units (n <<< (52 - exponent))

/-- The seven exponents, with four bits each and the lowest first. -/
def monomial : Parser Monomial := do
  let code := (← natural).toUInt64
  let exponent (place : UInt64) := ((code >>> (4 * place)) &&& 15).toNat
  return ⟨exponent 0, exponent 1, exponent 2, exponent 3, exponent 4, exponent 5, exponent 6⟩

def polynomial : Parser (List (Monomial × Weight)) := list (pair monomial weight)

def leaf : Parser Leaf :=
  return ⟨← list (return ⟨← natural, ← polynomial⟩), ← list (return ⟨← weight, ← monomial, ← polynomial⟩)⟩

def tree : (depth : Nat) → Parser Tree
  | 0 => tooDeep
  | depth + 1 => do
    space
    if ← takes 'l' then return .leaf (← leaf)
    if ← takes '.' then return .absent
    if ← takes 'v' then return .view (← vector weight) (← tree depth) (← tree depth) (← tree depth)
    if ← takes 't' then
      return .turn ⟨← weight, ← weight, ← weight, ← weight⟩
        (← tree depth) (← tree depth) (← tree depth) (← tree depth)
    expected "a node of a tree"

def atom : Parser AtomData := do
  space
  if ← takes 'g' then return .gap (← natural) (← natural)
  if ← takes 'r' then return .rival (← natural) (← natural)
  if ← takes 'd' then return .deferral (← natural) (← natural)
  expected "an atom"

def cover : (depth : Nat) → Parser Cover
  | 0 => tooDeep
  | depth + 1 => do
    match ← word with
    | "cut" => return .cut (← point) (← cover depth) (← cover depth)
    | "within" => return .within (← natural) (← natural) (← vector (vector natural))
    | _ => expected "a node of a cover"

def part : Parser Part := do
  keyword "part"
  return ⟨← list (return ⟨← natural, ← natural, ← natural, ← list natural⟩), ← list atom, ← list (tree deepest)⟩

def anchor : Parser Anchor := do
  keyword "anchor"
  return ⟨← matrix, ← list matrix, ← optional (cover deepest)⟩

def layer : Parser Layer := do
  keyword "layer"
  return ⟨← algebraic, ← algebraic, ← list anchor⟩

def patch : Parser Patch := do
  keyword "patch"
  return ⟨← point, ← list layer⟩

/-! ## The header -/

def root : Parser RootData := do
  keyword "root"
  let polynomial ← list integer
  if polynomial.length > mostCoefficients then expected s!"at most {mostCoefficients} coefficients"
  return ⟨⟨polynomial, ← integer, ← integer, ← integer⟩, ← list (return ⟨← integer, ← integer⟩),
    (← optional algebraic).map fun image => ⟨image.numerator, image.denominator⟩⟩

def views : Parser Views := do
  match ← word with
  | "all" => return .all
  | "along" => return .along (← point)
  | "silhouette" => return .withSilhouette (← list natural)
  | _ => expected "some views"

def claim : Parser Claim := do
  keyword "claim"
  match ← word with
  | "rupert" => return .rupert
  | "not-rupert" => return .notRupert
  | "passage" => return .passage (← views) (← algebraic)
  | "no-passage" => return .noPassage (← views) (← algebraic)
  | "at-least" => return .nieuwlandAtLeast (← views) (← algebraic)
  | "at-most" => return .nieuwlandAtMost (← views) (← algebraic)
  | "exactly" => return .nieuwlandIs (← views) (← algebraic)
  | _ => expected "a claim"

def body : Parser BodyData := do
  keyword "body"
  return ⟨← list (keyword "vertex" *> point), ← algebraic, ← point, ← algebraic, ← vector natural,
    ← list (keyword "symmetry" *> return ⟨← matrix, ← optional (pair natural natural)⟩)⟩

def goal : Parser Goal := do
  keyword "goal"
  return ⟨← matrix, ← algebraic⟩

def pose : Parser Pose := do
  keyword "pose"
  return ⟨← views, ← algebraic, ← point, ← matrix, ← point, ← list (vector natural)⟩

def reason : Parser Reason := do
  match ← word with
  | "slice" => return .slice (← point) (← natural) (← algebraic)
  | "silhouette" => return .silhouette (← list natural) (← list (pair natural natural)) (← cover deepest)
  | "everywhere" => return .everywhere (← point) (← cover deepest)
  | "chords" =>
    return .chords ⟨← algebraic, ← list (return ⟨← matrix, ← natural, ← natural⟩), ← point, ← cover deepest⟩
  | _ => expected "the reason for an exclusion"

def exclusion : Parser Exclusion := do
  keyword "exclusion"
  return ⟨← algebraic, ← reason⟩

def header : Parser Header :=
  return ⟨← list root, ← list (keyword "point" *> point), ← list (pair claim point), ← body, (← list goal).toArray,
    ← list pose, ← list exclusion⟩

end Rupert.Parser
