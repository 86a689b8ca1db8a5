import Rupert.Argument.Cover
/-!
# The views of a claim

A claim is about all views, one view, or those with one silhouette. The checker wants an example of such a
view, so that the claim is not empty, and the view of a pose has to be among them.
-/
namespace Rupert
variable [Roots]

/-- Applies a test to each edge of the cycle, with how far each point is to its left in the view `u`. -/
def testEdges (points : List (Vec Algebraic)) (cycle : List Nat) (u : Vec Number) (test : List Number → Bool) : Bool :=
  let V := points.map Vec.read
  (cycle.zip cycle.rotateLeft).all fun (i, j) => V[i]?.any fun v => V[j]?.any fun w =>
    let normal := (w - v).cross u
    test (V.map fun p => 0 - normal.dot (p - v))

def Views.testHas (points : List (Vec Algebraic)) (view : Vec Algebraic) : Views → Bool
  | all => true
  | along own => view = own
  | withSilhouette cycle => testEdges points cycle view.read (·.all isNonnegative)

def Views.testExist (points : List (Vec Algebraic)) (sample : Vec Algebraic) : Views → Bool
  | all => true
  | along view => isPositive (view.read.dot view.read)
  | withSilhouette cycle => 3 ≤ cycle.length && cycle.Nodup &&
    (withSilhouette cycle).testHas points sample && testEdges points cycle sample.read (·.any isPositive)

variable [Model] {points : List (Vec Algebraic)}

/-- The statement's points, in the field. -/
def solidOf (points : List (Vec Algebraic)) : List (Vec K) := points.map (·.map (·.value θ))

theorem testEdges_sound {cycle : List Nat} {u : Vec Number} {test : List Number → Bool} {edge : Nat × Nat}
    (passes : testEdges points cycle u test) (member : edge ∈ cycle.zip cycle.rotateLeft) :
    ∃ v ∈ (solidOf points)[edge.1]?, ∃ w ∈ (solidOf points)[edge.2]?, ∃ distance : Vec Algebraic → Number,
      test (points.map distance) ∧ ∀ p, ⟦distance p⟧ = 0 - ((w - v).cross u.value).dot (p.map (·.value θ) - v) := by
  have own := List.all_eq_true.1 passes edge member
  simp only [Option.any_eq_true, List.getElem?_map, Option.map_eq_some_iff, List.map_map] at own
  obtain ⟨_, ⟨v, first, rfl⟩, _, ⟨w, second, rfl⟩, own⟩ := own
  exact ⟨v.read.value, by simp [solidOf, first], w.read.value, by simp [solidOf, second], _, own, by simp⟩

theorem Views.testHas_sound {views : Views} {view : Vec Algebraic} (passes : views.testHas points view) :
    views.Has θ (solidOf points) view.read.value := by
  cases views with
  | all => trivial
  | along own => simp [Has, of_decide_eq_true passes]
  | withSilhouette cycle =>
    rw [testHas] at passes
    intro edge member v first w second
    obtain ⟨_, start, _, finish, distance, test, same⟩ := testEdges_sound passes member
    cases Option.mem_unique first start
    cases Option.mem_unique second finish
    exact List.forall_mem_map.2 fun p listed =>
      le_of_same (same p ▸ nonneg_of_test (List.all_eq_true.1 test _ (List.mem_map_of_mem listed))) (by grobner)

theorem Views.testExist_sound {views : Views} {sample : Vec Algebraic} (passes : views.testExist points sample) :
    views.Exist θ (solidOf points) := by
  cases views with
  | all => trivial
  | along view =>
    intro zero
    have positive := pos_of_test passes
    rw [Vec.value_dot, Vec.value_read, zero] at positive
    exact Std.lt_irrefl (lt_of_same (a := (0 : K)) positive (by identity))
  | withSilhouette cycle =>
    simp only [testExist, Bool.and_eq_true, decide_eq_true_eq] at passes
    obtain ⟨⟨⟨three, distinct⟩, has⟩, strict⟩ := passes
    refine ⟨three, distinct, _, testHas_sound has, fun edge member => ?_⟩
    obtain ⟨v, first, w, second, distance, test, same⟩ := testEdges_sound strict member
    obtain ⟨p, listed, positive⟩ := List.any_eq_true.1 (List.any_map ▸ test)
    exact ⟨v, first, w, second, _, List.mem_map_of_mem listed, lt_of_same (same p ▸ pos_of_test positive) (by grobner)⟩

end Rupert
