import Rupert.Argument.Symmetry
import Rupert.Basic.Check
import Rupert.Number.Arithmetic
/-!
# The solid as the checker sees it

The checker works with a copy of the statement's points that is centred, and small enough for machine
words. It verifies that copy, a bound on its radius, and its symmetries.

An index that is out of range names the first vertex, or the identity. Like any other wrong index, that
can only make a test fail.
-/
namespace Rupert

structure SymmetryData where
  matrix : Matrix Algebraic
  /-- Two earlier symmetries whose product this is. Without them it is tested on every vertex. -/
  factors : Option (Nat × Nat)

structure BodyData where
  /-- Each point `p` of the statement becomes `factor • p + offset`. -/
  vertices : List (Vec Algebraic)
  factor : Algebraic
  offset : Vec Algebraic
  radius : Algebraic
  /-- Three independent vertices. -/
  frame : Vec Nat
  symmetries : List SymmetryData

variable [Roots]

structure Body where
  vertices : Array (Vec Number)
  radius : Number
  symmetries : Array (Matrix Number)
  /-- Whether `−I` is a symmetry, so that a passage needs no shift. -/
  isCentral : Bool

def Matrix.testOrthogonal (M : Matrix Number) : Bool := (M.transpose * M).isEqual 1

def BodyData.read (data : BodyData) : Body :=
  let symmetries := (data.symmetries.map (·.matrix.read)).toArray
  { vertices := (data.vertices.map Vec.read).toArray
    radius := .ofAlgebraic data.radius
    symmetries
    isCentral := symmetries.any (·.isEqual ((0 - 1 : Number) • 1)) }

namespace Body

def vertex (body : Body) (i : Nat) : Vec Number := body.vertices.getD i (body.vertices.getD 0 0)

def symmetry (body : Body) (i : Nat) : Matrix Number := body.symmetries.getD i 1

def isMappedBy (body : Body) (g : Matrix Number) : Bool :=
  body.vertices.all fun p => body.vertices.any (g.apply p).isEqual

def testSymmetry (body : Body) (i : Nat) : Option (Nat × Nat) → Bool
  | some (j, k) => j < i && k < i && (body.symmetry i).isEqual (body.symmetry j * body.symmetry k)
  | none =>
    let g := body.symmetry i
    g.testOrthogonal && body.isMappedBy g && body.isMappedBy g.transpose

end Body

def BodyData.check (data : BodyData) (points : List (Vec Algebraic)) : Check :=
  let body := data.read
  let (factor, offset) := (Number.ofAlgebraic data.factor, data.offset.read)
  let frame : Matrix Number := ⟨body.vertex data.frame.x, body.vertex data.frame.y, body.vertex data.frame.z⟩
  require (isPositive factor && data.vertices.length = points.length)
    "the centred vertices are not a copy of the points" >>
  each "point" (fun (p, copy) => require (copy.read.isEqual (factor • p.read + offset))
    "its centred vertex is not a copy of it") (points.zip data.vertices) >>
  require (body.vertices.toList.sum.isEqual 0) "the vertices are not centred" >>
  require (0 < body.vertices.size && isPositive (frame.det * frame.det))
    "the three vertices of the frame are not independent" >>
  require (isNonnegative body.radius &&
      body.vertices.all fun p => isNonnegative (body.radius * body.radius - p.dot p))
    "a vertex is beyond the radius" >>
  each "symmetry" (fun (symmetry, i) => require (body.testSymmetry i symmetry.factors)
    "it is no symmetry of the vertices") data.symmetries.zipIdx

variable [Model]

theorem Matrix.orthogonal_of_test {M : Matrix Number} (h : M.testOrthogonal) : M.value.IsOrthogonal :=
  isOrthogonal_iff.2 (by simpa using eq_of_test h)

namespace Body
variable {body : Body}

noncomputable def points (body : Body) : List (Vec K) := body.vertices.toList.map Vec.value

structure IsSound (body : Body) : Prop where
  nonempty : 0 < body.vertices.size
  spans : Spans body.points
  surrounds : Surrounds body.points
  radius : 0 ≤ ⟦body.radius⟧
  bounded : ∀ p ∈ body.points, p.dot p ≤ ⟦body.radius⟧ * ⟦body.radius⟧
  symmetry : ∀ i, IsSymmetry body.points (body.symmetry i).value
  central : body.isCentral → IsCentral body.points

theorem mem_points {p : Vec K} : p ∈ body.points ↔ ∃ v ∈ body.vertices, v.value = p := by
  simp [points]

theorem vertex_mem (nonempty : 0 < body.vertices.size) (i : Nat) : (body.vertex i).value ∈ body.points := by
  refine mem_points.2 ⟨_, ?_, rfl⟩
  simp only [vertex, Array.getD_eq_getD_getElem?]
  grind

theorem exists_index {p : Vec K} (member : p ∈ body.points) :
    ∃ i < body.vertices.size, (body.vertex i).value = p := by
  obtain ⟨v, listed, rfl⟩ := mem_points.1 member
  obtain ⟨i, bound, rfl⟩ := Array.getElem_of_mem listed
  exact ⟨i, bound, by simp [vertex, bound]⟩

theorem mapped_of_test {g : Matrix Number} (h : body.isMappedBy g) :
    ∀ p ∈ body.points, g.value.apply p ∈ body.points := fun p member => by
  obtain ⟨v, listed, rfl⟩ := mem_points.1 member
  obtain ⟨image, member, same⟩ := Array.any_eq_true'.1 (Array.all_eq_true'.1 h v listed)
  exact mem_points.2 ⟨image, member, by simpa using (Vec.eq_of_test same).symm⟩

theorem symmetry_of_tests (tests : ∀ i < body.symmetries.size, ∃ factors, body.testSymmetry i factors)
    (i : Nat) : IsSymmetry body.points (body.symmetry i).value := by
  induction i using Nat.strongRecOn with | _ i earlier =>
  by_cases listed : i < body.symmetries.size
  · obtain ⟨_ | ⟨j, k⟩, test⟩ := tests i listed <;>
      simp only [testSymmetry, Bool.and_eq_true, decide_eq_true_eq] at test
    · exact ⟨Matrix.orthogonal_of_test test.1.1, mapped_of_test test.1.2, mapped_of_test test.2⟩
    · rw [Matrix.eq_of_test test.2, Matrix.value_mul]
      exact (earlier j test.1.1).mul (earlier k test.1.2)
  · simpa [symmetry, listed] using IsSymmetry.one

end Body

theorem BodyData.check_sound {data : BodyData} {points : List (Vec Algebraic)}
    (passes : (data.check points).Passes) : data.read.IsSound := by
  simp only [check, Check.andThen_passes, Check.each_passes, Check.require_passes, Bool.and_eq_true,
    decide_eq_true_eq] at passes
  obtain ⟨-, -, centred, ⟨nonempty, independent⟩, ⟨radius, bounded⟩, symmetries⟩ := passes
  have spans : Spans data.read.points := by
    refine ⟨_, Body.vertex_mem nonempty data.frame.x, _, Body.vertex_mem nonempty data.frame.y,
      _, Body.vertex_mem nonempty data.frame.z, fun zero => ?_⟩
    have positive := pos_of_test independent
    simp only [value_mul, Matrix.value_det] at positive
    erw [zero] at positive
    exact Std.lt_irrefl (lt_of_same (a := (0 : K)) positive (by grobner))
  have sum (list : List (Vec Number)) : (list.map Vec.value).sum = list.sum.value := by
    induction list <;> simp [*]
  have symmetry := Body.symmetry_of_tests (body := data.read) fun i listed =>
    have listed : i < data.symmetries.length := by simpa [read] using listed
    ⟨_, symmetries (data.symmetries[i], i) (by simp [List.mem_zipIdx_iff_getElem?])⟩
  refine ⟨nonempty, spans, surrounds ((sum _).trans (by simpa using Vec.eq_of_test centred)) spans,
    nonneg_of_test radius, fun p member => ?_, symmetry, fun central p member => ?_⟩
  · obtain ⟨v, listed, rfl⟩ := Body.mem_points.1 member
    simpa using le_of_test (Array.all_eq_true'.1 bounded v listed)
  · obtain ⟨i, listed, same⟩ := Array.any_eq_true.1 (show data.read.symmetries.any _ from central)
    have image := (symmetry i).forth p member
    rw [show data.read.symmetry i = data.read.symmetries[i] by simp [Body.symmetry, listed],
      Matrix.eq_of_test same] at image
    exact cast (congrArg (· ∈ _) (by simp; identity)) image

/-- The body is the statement's solid, moved and resized. -/
theorem BodyData.check_copy {data : BodyData} {points : List (Vec Algebraic)}
    (passes : (data.check points).Passes) : ∃ (c : K) (m : Vec K), 0 < c ∧
      data.read.points = (points.map (·.map (·.value θ))).map (c • · + m) := by
  simp only [check, Check.andThen_passes, Check.each_passes, Check.require_passes, Bool.and_eq_true,
    decide_eq_true_eq] at passes
  obtain ⟨⟨positive, count⟩, copies, -⟩ := passes
  refine ⟨_, data.offset.read.value, pos_of_test positive,
    List.ext_getElem (by simp [Body.points, read, count]) fun i _ bound => ?_⟩
  simp only [List.length_map] at bound
  have copy := copies (points[i], data.vertices[i]) (List.mem_iff_getElem.2 ⟨i, by simp [count, bound], by simp⟩)
  simpa [Body.points, read] using Vec.eq_of_test copy

end Rupert
