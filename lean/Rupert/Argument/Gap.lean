import Rupert.Argument.Atom
import Rupert.Argument.Scene
/-!
# Gaps

An **edge** is a pair of vertices, with the normal `n(u) = direction × u`. At a passage, a plug vertex
reaches less far along `n(u)` than the furthest hole vertex. The edge's **leaders** are the vertices that may
be the furthest, in one triangle of views. For an edge of a silhouette that is just one of its ends.
-/
namespace Rupert

structure EdgeData where
  (start finish : Nat)
  /-- The first leader, and the others. -/
  furthest : Nat
  others : List Nat

variable [Roots] {α : Type} [Arithmetic α]

structure Edge where
  direction : Vec Number
  /-- The leaders, scaled down as the hole is. -/
  furthest : Vec Number
  others : List (Vec Number)

/-- Whether each vertex is behind some leader, at all three corners. The ends of the edge are level. -/
@[specialize] def EdgeData.testLeaders (α : Type) [Arithmetic α] (data : EdgeData) (body : Body)
    (triangle : Matrix Number) (direction : Vec Number) : Bool :=
  let d : Vec α := direction.map ofNumber
  let normals : Matrix α :=
    ⟨d.cross (triangle.x.map ofNumber), d.cross (triangle.y.map ofNumber), d.cross (triangle.z.map ofNumber)⟩
  let heights (v : Nat) := normals.apply ((body.vertex v).map ofNumber)
  let leaders := data.furthest :: data.others
  let leading := leaders.map heights
  (List.range body.vertices.size).all fun p =>
    p ∈ leaders || (p = data.start && data.finish ∈ leaders) || (p = data.finish && data.start ∈ leaders) ||
      let own := heights p
      leading.any fun other => (other - own).testNonnegative

/-- The edge, if its leaders are right and its normal is not zero at the view `probe`. -/
def EdgeData.build (data : EdgeData) (body : Body) (shrink : Number) (triangle : Matrix Number)
    (probe : Vec Number) : Option Edge :=
  let direction := body.vertex data.finish - body.vertex data.start
  let normal := direction.cross probe
  if isPositive (normal.dot normal) &&
      (data.testLeaders Ball body triangle direction || data.testLeaders Number body triangle direction) then
    some ⟨direction, shrink • body.vertex data.furthest, data.others.map (shrink • body.vertex ·)⟩
  else none

/-- The gap of a plug point. If that lies on the first leader, the offset is exactly zero. -/
def Edge.gap (edge : Edge) (point : Vec Number) : Atom :=
  let offset := point - edge.furthest
  let isSurelyApart := isPositive (offset.map Number.ball).size
  .gap edge.direction point (if isSurelyApart then offset else offset.map Number.sharpen)
    (edge.others.map (point - ·))

variable [Model] {body : Body} {u : Vec K}

/-- What `EdgeData.build` verifies, for one view. -/
structure Edge.IsSound (edge : Edge) (V : List (Vec K)) (shrink : K) (u : Vec K) : Prop where
  nonzero : 0 < (edge.direction.value.cross u).dot (edge.direction.value.cross u)
  leaders : ∀ h ∈ V, ∃ v ∈ edge.furthest :: edge.others,
    shrink * (edge.direction.value.cross u).dot h ≤ (edge.direction.value.cross u).dot v.value

/-- No pair of vertices is seen end on from `u`, unless it is from `probe` too. -/
def SeesEdges (V : List (Vec K)) (probe u : Vec K) : Prop :=
  ∀ v ∈ V, ∀ w ∈ V, 0 < ((w - v).cross probe).dot ((w - v).cross probe) →
    0 < ((w - v).cross u).dot ((w - v).cross u)

theorem seesEdges_nearby (V : List (Vec K)) (probe u : Vec K) :
    ForSmall fun ε : K => SeesEdges V probe (u + ε • probe) := by
  refine .all fun v _ => .all fun w _ => .given fun nonzero => ?_
  generalize w - v = d at *
  have form (x : Vec K) : x.dot ((d.dot d • 1 - d.outer d : Matrix K).apply x) = (d.cross x).dot (d.cross x) := by
    identity
  refine (ForSmall.form_ne_zero (d.dot d • 1 - d.outer d) u (probe := probe) ?_).imp fun ε _ h => ?_
  · exact form probe ▸ (Std.ne_of_lt nonzero).symm
  · exact Std.lt_of_le_of_ne (Vec.square_nonneg _) (form _ ▸ h).symm

theorem EdgeData.testLeaders_sound {data : EdgeData} {triangle : Matrix Number} {direction : Vec Number}
    (passes : data.testLeaders α body triangle direction) (inside : InTriangle triangle.value u)
    (along : direction.value = (body.vertex data.finish).value - (body.vertex data.start).value)
    {h : Vec K} (member : h ∈ body.points) : ∃ v ∈ data.furthest :: data.others,
      (direction.value.cross u).dot h ≤ (direction.value.cross u).dot (body.vertex v).value := by
  obtain ⟨p, bound, rfl⟩ := Body.exists_index member
  have test := List.all_eq_true.1 passes p (List.mem_range.2 bound)
  simp only [Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, List.any_map, List.any_eq_true,
    Function.comp] at test
  rcases test with ((listed | ⟨rfl, listed⟩) | ⟨rfl, listed⟩) | ⟨v, listed, test⟩
  · exact ⟨_, listed, Std.le_refl _⟩
  · exact ⟨_, listed, Std.le_of_eq (by rw [along]; identity)⟩
  · exact ⟨_, listed, Std.le_of_eq (by rw [along]; identity)⟩
  · refine ⟨v, listed, le_of_same
      (inside.nonneg (w := ((body.vertex v).value - (body.vertex p).value).cross direction.value) ?_) (by identity)⟩
    refine cast (congrArg Vec.IsNonnegative ?_) (Vec.nonneg_of_test test)
    simp only [Vec.value_sub, Matrix.value_apply, Vec.value_ofNumber]
    simp only [Matrix.value_rows, Vec.value_cross, Vec.value_ofNumber]
    clear along
    identity

theorem EdgeData.build_sound {data : EdgeData} {shrink triangle probe edge} (sound : body.IsSound)
    (found : data.build body shrink triangle probe = some edge) (positive : 0 ≤ ⟦shrink⟧)
    (inside : InTriangle triangle.value u) (generic : SeesEdges body.points probe.value u) :
    edge.IsSound body.points ⟦shrink⟧ u := by
  simp only [build, Option.ite_none_right_eq_some, Bool.and_eq_true, Bool.or_eq_true, Option.some.injEq] at found
  obtain ⟨⟨nonzero, leaders⟩, rfl⟩ := found
  constructor
  · simpa using generic _ (Body.vertex_mem sound.nonempty data.start) _
      (Body.vertex_mem sound.nonempty data.finish) (by simpa using pos_of_test nonzero)
  · intro h member
    obtain ⟨v, listed, behind⟩ := leaders.elim (testLeaders_sound · inside (Vec.value_sub ..) member)
      (testLeaders_sound · inside (Vec.value_sub ..) member)
    exact ⟨_, List.mem_map_of_mem (f := (shrink • body.vertex ·)) listed,
      le_of_same (mul_le_mul positive behind) (by rw [Vec.value_smul]; identity)⟩

theorem Edge.gap_negative {edge : Edge} {V : List (Vec K)} {s : K} {t : Vec K} {point : Vec Number}
    {R : Matrix K} {q : Quaternion K} (sound : edge.IsSound V s u) (of : q.Of R)
    (fits : Fits V s u (R.apply point.value + t)) : (edge.gap point).IsNegative u q t := by
  obtain ⟨h, member, less⟩ := fits _ sound.nonzero (by identity)
  obtain ⟨v, listed, behind⟩ := sound.leaders h member
  have negative := mul_lt_mul of.nonzero (Std.lt_of_lt_of_le less behind)
  suffices ∀ o : Vec Number, o.value = point.value - v.value →
      Form.at ⟨(edge.direction.value.cross u).outer point.value, (edge.direction.value.cross u).dot o.value,
        edge.direction.value.cross u⟩ q t < 0 by
    rcases List.mem_cons.1 listed with rfl | listed
    · exact ⟨_, List.mem_cons_self, this _ (by split <;> simp)⟩
    · exact ⟨_, List.mem_cons_of_mem _ (List.mem_map_of_mem listed), this _ (by simp)⟩
  intro o same
  rw [same, Form.at, of.rotation]
  clear less behind same
  generalize edge.direction.value.cross u = n, q.dot q = length at *
  exact lt_of_same negative (by identity)

end Rupert
