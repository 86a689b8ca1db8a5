import Rupert.Argument.Gap
import Rupert.Argument.Rival
import Rupert.Argument.Tree
/-!
# The trees of one anchor

Suppose that `R A` is the best orientation of a layer: of those near one of its anchors, the one whose `R`
has the largest trace. Then the quaternion of `R` lies in one of eight **cones** around 1, which
`docs/argument.md` calls roots. Once it has moved a little towards 1, every atom is negative there. So trees
that clear the cones leave no such `R`.
-/
namespace Rupert

inductive AtomData
  | gap (edge vertex : Nat)
  /-- An anchor of the same layer. -/
  | rival (anchor symmetry : Nat)
  /-- An anchor of a prior layer, counted through all of those. -/
  | deferral (anchor symmetry : Nat)

/-- What the trees of one anchor and one triangle of views share. -/
structure Part where
  edges : List EdgeData
  atoms : List AtomData
  /-- For each cone, a tree with no leaves. It cuts the cone into regions whose own trees are small. -/
  outlines : List Tree

variable [Roots]

/-- What the trees of an anchor may use. -/
structure Site where
  body : Body
  /-- `1 / μ`. -/
  shrink : Number
  /-- A view at which no edge is seen end on, and no rival is the anchor itself. -/
  probe : Vec Number
  anchor : Matrix Number
  /-- The anchors of the layer. -/
  peers : List (Matrix Number)
  /-- The anchors of the prior layers, each with its layer's threshold. -/
  prior : List (Matrix Number × Number)
  /-- How far the cones reach from the anchor. -/
  width : Number

namespace Site

def relative (site : Site) (other : Matrix Number) (symmetry : Nat) : Matrix Number :=
  site.anchor * site.body.symmetry symmetry * other.transpose

def atom (site : Site) (edges : Array Edge) : AtomData → Option Atom
  | .gap edge vertex => do some ((← edges[edge]?).gap (site.anchor.apply (site.body.vertex vertex)))
  | .rival anchor symmetry => do
    let Z := site.relative (← site.peers[anchor]?) symmetry
    let reflects ← Z.reflects?
    if Z.differsAt reflects site.probe then some (rivalAtom Z reflects 1 0) else none
  | .deferral anchor symmetry => do
    let other ← site.prior[anchor]?
    let Z := site.relative other.1 symmetry
    some (rivalAtom Z (← Z.reflects?) 0 other.2)

def shiftBound (site : Site) : ShiftBound :=
  let radius := site.body.radius
  if site.body.isCentral then ⟨0, 0⟩
  else if site.anchor.isEqual 1 && isNonnegative (1 - site.shrink) then ⟨0, radius + radius⟩
  else ⟨site.shrink * radius, 0⟩

/-- The eight cones on `1` and `(1 − width) ± width · i`, `j`, `k`. -/
def cones (site : Site) : List (Tetrahedron Number) :=
  let (rest, both) := (1 - site.width, [site.width, 0 - site.width])
  both.flatMap fun z => both.flatMap fun y => both.map fun x =>
    ⟨⟨1, 0, 0, 0⟩, ⟨rest, x, 0, 0⟩, ⟨rest, 0, y, 0⟩, ⟨rest, 0, 0, z⟩⟩

/-- A false edge or atom is left out. -/
def problem (site : Site) (triangle : Matrix Number) (part : Part) : Problem :=
  let edges := (part.edges.filterMap (·.build site.body site.shrink triangle site.probe)).toArray
  ⟨(part.atoms.filterMap (site.atom edges)).toArray, site.shiftBound⟩

def regions (site : Site) (triangle : Matrix Number) (part : Part) : List Region :=
  site.cones.zipIdx.flatMap fun (cone, i) => ((part.outlines.getD i .absent).ends ⟨triangle, cone⟩).map (·.1)

/-- The checker has accepted trees for all cones of this anchor and triangle. -/
def IsCleared (site : Site) (triangle : Matrix Number) : Prop :=
  ∃ part, ∀ region ∈ site.regions triangle part,
    ∃ tree : Tree, (tree.check (site.problem triangle part) region).Passes

variable [Model]

/-- No orientation has a rotation from `anchor` whose trace reaches the threshold. -/
def _root_.Rupert.IsFar (Orientation : Matrix K → Prop) (anchor : Matrix K) (threshold : K) : Prop :=
  ∀ R : Matrix K, R.IsRotation → Orientation (R * anchor) → R.trace < threshold

/-- What the proof supposes at an anchor. -/
structure Supposes (site : Site) (u t : Vec K) (Orientation : Matrix K → Prop) (R : Matrix K) : Prop where
  body : site.body.IsSound
  scene : Scene site.body.points ⟦site.shrink⟧ u t Orientation
  shrink : 0 ≤ ⟦site.shrink⟧
  anchor : site.anchor.value.IsOrthogonal
  rotation : R.IsRotation
  orientation : Orientation (R * site.anchor.value)
  best : ∀ B ∈ site.peers, B.value.IsOrthogonal ∧
    ∀ R' : Matrix K, R'.IsRotation → Orientation (R' * B.value) → R'.trace ≤ R.trace
  far : ∀ B ∈ site.prior, B.1.value.IsOrthogonal ∧ IsFar Orientation B.1.value ⟦B.2⟧
  edges : SeesEdges site.body.points site.probe.value u
  ties : ∀ B ∈ site.peers, ∀ i, let form := tieForm (site.relative B i).value
    site.probe.value.dot (form.apply site.probe.value) ≠ 0 → u.dot (form.apply u) ≠ 0

variable {site : Site} {u t : Vec K} {Orientation : Matrix K → Prop} {R : Matrix K} {q : Quaternion K}

/-- The rival's rotation, and its trace in terms of the quaternion. -/
theorem Supposes.rival (h : site.Supposes u t Orientation R) (of : q.Of R) {B : Matrix Number} {i : Nat}
    {reflects : Bool} (other : B.value.IsOrthogonal) (found : (site.relative B i).reflects? = some reflects) :
    let Q := proper (site.relative B i).value u reflects
    Q.IsRotation ∧ ∃ R' : Matrix K, R'.IsRotation ∧ Orientation (R' * B.value) ∧
      (q.rotation * Q).trace = q.dot q * R'.trace := by
  have same : (site.relative B i).value = site.anchor.value * (site.body.symmetry i).value * B.value.transpose := by
    simp [relative]
  have orthogonal := same ▸ (h.anchor.mul (h.body.symmetry i).orthogonal).mul other.transpose
  have det := Matrix.det_of_reflects orthogonal found
  obtain ⟨R', rotation, orientation, trace⟩ :=
    h.scene.exists_rival h.rotation h.orientation (h.body.symmetry i) other same orthogonal det
  refine ⟨proper_isRotation h.scene.view orthogonal det, R', rotation, orientation, ?_⟩
  rw [trace, of.rotation]
  clear same det trace
  generalize proper _ u reflects = Q, q.dot q = length
  identity

theorem Supposes.atom (h : site.Supposes u t Orientation R) (of : q.Of R) (forward : 0 ≤ q.w)
    {edges : Array Edge} (sound : ∀ edge ∈ edges, edge.IsSound site.body.points ⟦site.shrink⟧ u)
    {data : AtomData} {atom : Atom} (found : site.atom edges data = some atom) :
    ForSmall fun ε : K => atom.IsNegative u (q + ε • ⟨1, 0, 0, 0⟩) t := by
  have stays (negative : atom.IsNegative u q t) :
      ForSmall fun ε : K => atom.IsNegative u (q + ε • ⟨1, 0, 0, 0⟩) t :=
    (negative.nearby 0 _).imp fun ε _ moved => (by identity : u + ε • (0 : Vec K) = u) ▸ moved
  cases data <;> simp only [Site.atom, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.some.injEq,
    Option.ite_none_right_eq_some] at found
  case gap =>
    obtain ⟨edge, listed, rfl⟩ := found
    refine stays (Edge.gap_negative (sound _ (Array.mem_of_getElem? listed)) of ?_)
    simpa [Matrix.mul_apply] using h.scene.fits h.orientation _ (Body.vertex_mem h.body.nonempty _)
  case deferral =>
    obtain ⟨B, listed, reflects, found, rfl⟩ := found
    obtain ⟨other, far⟩ := h.far B (List.mem_of_getElem? listed)
    obtain ⟨-, R', rotation, orientation, trace⟩ := h.rival of other found
    exact stays (rivalAtom_negative h.scene.view t
      (lt_of_same (mul_lt_mul of.nonzero (far R' rotation orientation)) (by rw [trace, value_zero]; grobner)))
  case rival =>
    obtain ⟨B, listed, reflects, found, differs, rfl⟩ := found
    replace listed := List.mem_of_getElem? listed
    obtain ⟨other, best⟩ := h.best B listed
    obtain ⟨proper, R', rotation, orientation, trace⟩ := h.rival of other found
    have weak := mul_le_mul (le_of_lt of.nonzero) (best R' rotation orientation)
    rw [← trace, show q.dot q * R.trace = q.rotation.trace by
      rw [of.rotation]; generalize q.dot q = length; clear trace; identity] at weak
    refine .always fun ε positive => rivalAtom_negative h.scene.view t (lt_of_same
      (breaks_tie proper (Matrix.trace_of_differs h.scene.view differs (h.ties B listed _)) forward weak positive) ?_)
    rw [value_zero, value_one]
    grobner

theorem Supposes.shift (h : site.Supposes u t Orientation R) (of : q.Of R) : site.shiftBound.Holds q t := by
  have zero : (0 : K) ≤ ⟦(0 : Number)⟧ := Std.le_of_eq value_zero.symm
  have still (h : t = 0) : t.dot t ≤ ⟦(0 : Number)⟧ * ⟦(0 : Number)⟧ :=
    Std.le_of_eq (by rw [h, value_zero]; identity)
  simp only [shiftBound]
  split
  next central => exact ⟨zero, zero, .inl (still (h.scene.central (h.body.central central)))⟩
  split
  next test =>
    obtain ⟨identity, small⟩ := Bool.and_eq_true_iff.1 test
    have orientation := h.orientation
    rw [Matrix.eq_of_test identity, Matrix.value_one, Matrix.mul_one] at orientation
    refine ⟨zero, by simpa using add_nonneg h.body.radius h.body.radius, t.zero_or_pos.imp still fun nonzero => ?_⟩
    simpa using h.scene.shift_growing h.body.surrounds.centre h.body.bounded h.shrink
      (by simpa using le_of_test small) orientation of nonzero
  next =>
    exact ⟨by simpa using mul_nonneg h.shrink h.body.radius, zero,
      .inl (by simpa using h.scene.shift_steady h.body.surrounds.centre h.body.bounded)⟩

/-- The cones hold the quaternions with `(1 − width) √3 |Im q| ≤ width · w`. -/
theorem exists_cone (positive : 0 < ⟦site.width⟧) (forward : 0 ≤ q.w)
    (near : 3 * ((1 - ⟦site.width⟧) * (1 - ⟦site.width⟧)) * q.imaginary.dot q.imaginary ≤
      ⟦site.width⟧ * ⟦site.width⟧ * (q.w * q.w)) :
    ∃ cone ∈ site.cones, cone.value.q₀ = ⟨1, 0, 0, 0⟩ ∧
      ∃ b : Quaternion K, b.IsNonnegative ∧ q = cone.value.at b := by
  have split (c : K) : ∃ side ∈ [site.width, 0 - site.width], ∃ b : K, 0 ≤ b ∧ c = b * ⟦side⟧ ∧
      ⟦side⟧ * ⟦side⟧ = ⟦site.width⟧ * ⟦site.width⟧ := by
    have inverse := mul_inv positive
    have share := le_of_lt (inv_pos positive)
    rcases Std.le_total (a := 0) (b := c) with sign | sign
    · exact ⟨site.width, by simp, _, mul_nonneg sign share, by grobner, rfl⟩
    · exact ⟨0 - site.width, by simp, _, mul_nonneg (a := -c) (le_of_same sign (by grobner)) share,
        by rw [value_sub, value_zero]; and_intros <;> grobner⟩
  obtain ⟨x, hx, b₁, sign₁, _, _⟩ := split q.x
  obtain ⟨y, hy, b₂, sign₂, _, _⟩ := split q.y
  obtain ⟨z, hz, b₃, sign₃, _, _⟩ := split q.z
  clear split
  refine ⟨_, List.mem_flatMap.2 ⟨z, hz, List.mem_flatMap.2 ⟨y, hy, List.mem_map.2 ⟨x, hx, rfl⟩⟩⟩,
    by simp [Tetrahedron.value, Quaternion.value, Quaternion.map],
    ⟨q.w - (1 - ⟦site.width⟧) * (b₁ + b₂ + b₃), b₁, b₂, b₃⟩, ⟨?_, sign₁, sign₂, sign₃⟩, ?_⟩
  · have spread := mul_le_mul (square_nonneg (1 - ⟦site.width⟧)) (Vec.dot_square_le ⟨1, 1, 1⟩ ⟨b₁, b₂, b₃⟩)
    exact le_of_same (le_of_square_le (a := (1 - ⟦site.width⟧) * (b₁ + b₂ + b₃)) forward
      (le_trans (b := 3 * ((1 - ⟦site.width⟧) * (1 - ⟦site.width⟧)) * (b₁ * b₁ + b₂ * b₂ + b₃ * b₃))
        (le_of_same spread (by identity)) (le_of_scaled near (mul_pos positive positive) (by identity))))
      (by grobner)
  · simp only [Tetrahedron.at, Tetrahedron.value, Quaternion.value, Quaternion.map, value_sub, value_one, value_zero]
    identity

theorem IsCleared.excludes {triangle : Matrix Number} (cleared : site.IsCleared triangle)
    (h : site.Supposes u t Orientation R) (inside : InTriangle triangle.value u)
    (positive : 0 < ⟦site.width⟧) (of : q.Of R) (forward : 0 ≤ q.w)
    (near : 3 * ((1 - ⟦site.width⟧) * (1 - ⟦site.width⟧)) * q.imaginary.dot q.imaginary ≤
      ⟦site.width⟧ * ⟦site.width⟧ * (q.w * q.w)) : False := by
  obtain ⟨part, trees⟩ := cleared
  have clear (cone) (member : cone ∈ site.cones) : Region.IsClear ⟨triangle, cone⟩ (site.problem triangle part) := by
    obtain ⟨i, listed⟩ := List.getElem?_of_mem member
    refine (part.outlines.getD i .absent).ends_cover fun region inOutline => ?_
    obtain ⟨tree, passes⟩ := trees region.1
      (List.mem_flatMap.2 ⟨(cone, i), List.mem_zipIdx_iff_getElem?.2 listed, List.mem_map_of_mem inOutline⟩)
    exact Tree.check_sound passes
  simp only [problem] at clear
  generalize built : (part.edges.filterMap _).toArray = edges at clear
  have sound : ∀ edge ∈ edges, edge.IsSound site.body.points ⟦site.shrink⟧ u := fun edge member => by
    obtain ⟨data, -, found⟩ := List.mem_filterMap.1 (List.mem_toArray.1 (built ▸ member))
    exact EdgeData.build_sound h.body found h.shrink inside h.edges
  obtain ⟨ε, small, atoms, shift⟩ := ((ForSmall.all (list := part.atoms.filterMap (site.atom edges))
    fun atom member => (List.mem_filterMap.1 member).elim fun _ found => h.atom of forward sound found.2).and
    ((h.shift of).nearby ⟨1, 0, 0, 0⟩)).some
  obtain ⟨cone, member, first, b, turns, rfl⟩ := exists_cone positive forward near
  obtain ⟨a, views, rfl⟩ := inside
  refine clear cone member ⟨a, { b with w := b.w + ε }⟩ t views ⟨add_nonneg turns.1 (le_of_lt small), turns.2⟩ ?_
  have moved : cone.value.at { b with w := b.w + ε } = cone.value.at b + ε • ⟨1, 0, 0, 0⟩ := by
    simp only [Tetrahedron.at, first]
    identity
  simp only [Region.Admits, moved]
  exact ⟨fun atom member => atoms atom (List.mem_toArray.1 member), shift⟩

end Site
end Rupert
