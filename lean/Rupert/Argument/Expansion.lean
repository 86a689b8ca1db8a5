import Rupert.Argument.Atom
/-!
# Expanding a form in the quaternions, and bounding the shift

A form is quadratic in `q = Σ b_k q_k`, so it has ten coefficients. Its one other term is `|q|² normal · t`.
That is at least `−size(normal) · T(b)`, for a polynomial `T` that bounds each coordinate of `|q|² t`. This is
the `E` of `docs/argument.md`.
-/
namespace Rupert

structure Tetrahedron (α : Type) where
  (q₀ q₁ q₂ q₃ : Quaternion α)

@[inline] def Tetrahedron.map {α β : Type} (f : α → β) (T : Tetrahedron α) : Tetrahedron β :=
  ⟨T.q₀.map f, T.q₁.map f, T.q₂.map f, T.q₃.map f⟩

@[inline] def Tetrahedron.at {α : Type} [Add α] [Mul α] (T : Tetrahedron α) (b : Quaternion α) : Quaternion α :=
  b.w • T.q₀ + b.x • T.q₁ + b.y • T.q₂ + b.z • T.q₃

variable [Roots] {α : Type} [Arithmetic α]

/-- The shift is no longer than `steady`, or else shorter than `growing · |Im q| / |q|`. -/
structure ShiftBound where
  (steady growing : Number)

/-- The second corner `q_l` of a pair, with the monomial `b_k b_l`. The quaternion is doubled if `k ≠ l`. -/
structure Partner (α : Type) where
  monomial : Monomial
  corner : Quaternion α
  /-- The pair's coefficient in the growing part of `T`. -/
  reach : α

/-- A corner, with bounds on `growing · |q|` and on `|Im q|`. -/
structure Corner (α : Type) where
  monomial : Monomial
  q : Quaternion α
  (length imaginary : α)

@[specialize] def Corner.of (growing : α) (monomial : Monomial) (q : Quaternion α) : Corner α :=
  let imaginary := q.imaginary.size
  ⟨monomial, q, growing * (absolute q.w + imaginary), imaginary⟩

/-- Each corner, with itself and the later ones as its partners. -/
@[specialize] def pairUp : List (Corner α) → List (Quaternion α × List (Partner α))
  | [] => []
  | k :: later =>
    (k.q, ⟨k.monomial * k.monomial, k.q, k.length * k.imaginary⟩ ::
      later.map fun l => ⟨k.monomial * l.monomial, l.q + l.q, k.length * l.imaginary + l.length * k.imaginary⟩) ::
    pairUp later

@[specialize] def Tetrahedron.pairs (T : Tetrahedron α) (growing : α) : List (Quaternion α × List (Partner α)) :=
  pairUp [.of growing {b₀ := 1} T.q₀, .of growing {b₁ := 1} T.q₁, .of growing {b₂ := 1} T.q₂,
    .of growing {b₃ := 1} T.q₃]

/-- The rows of the symmetric matrix of the form `⟨M, R̂(q) − |q|² I⟩ + slack |q|²`. -/
@[inline] def quadratic {α : Type} [Add α] [Sub α] (M : Matrix α) (slack : α) : Tetrahedron α :=
  let diagonal (a b : α) := slack - ((a + b) + (a + b))
  let (wx, wy, wz) := (M.z.y - M.y.z, M.x.z - M.z.x, M.y.x - M.x.y)
  let (xy, xz, yz) := (M.x.y + M.y.x, M.x.z + M.z.x, M.y.z + M.z.y)
  ⟨⟨slack, wx, wy, wz⟩, ⟨wx, diagonal M.y.y M.z.z, xy, xz⟩, ⟨wy, xy, diagonal M.x.x M.z.z, yz⟩,
    ⟨wz, xz, yz, diagonal M.x.x M.y.y⟩⟩

/-- The matrix of a form less the steady part of the shift's term, and the size of its normal. -/
@[specialize] def Form.prepare (form : Form α) (steady : α) : Tetrahedron α × α :=
  let residue := form.normal.size
  (quadratic form.matrix (form.slack - residue * steady), residue)

/-- The coefficient of a pair, given the image of its first corner under the form's matrix. -/
@[inline] def Partner.coefficient (partner : Partner α) (image : Quaternion α) (residue : α) : α :=
  image.dot partner.corner - residue * partner.reach

/-- A polynomial in `b` that is at most the form, times a monomial. -/
@[specialize] def Form.expand (steady : α) (pairs : List (Quaternion α × List (Partner α)))
    (term : Monomial × Form α) : List (Monomial × α) :=
  let prepared := term.2.prepare steady
  pairs.flatMap fun (q, partners) =>
    let image := prepared.1.at q
    partners.map fun partner => (term.1 * partner.monomial, partner.coefficient image prepared.2)

/-- Whether that polynomial has no negative coefficient. Not to list them is much quicker. -/
@[specialize] def Form.testCoefficients (steady : α) (pairs : List (Quaternion α × List (Partner α)))
    (term : Monomial × Form α) : Bool :=
  let prepared := term.2.prepare steady
  pairs.all fun (q, partners) =>
    let image := prepared.1.at q
    partners.all fun partner => isNonnegative (partner.coefficient image prepared.2)

theorem Form.testCoefficients_eq (steady : α) (pairs : List (Quaternion α × List (Partner α))) :
    testCoefficients steady pairs = fun term => (expand steady pairs term).all (isNonnegative ·.2) := by
  funext term
  simp only [testCoefficients, expand, List.all_flatMap, List.all_map]
  rfl

variable [Model]

noncomputable def Tetrahedron.value (T : Tetrahedron α) : Tetrahedron K :=
  ⟨T.q₀.value, T.q₁.value, T.q₂.value, T.q₃.value⟩

@[simp] theorem Tetrahedron.value_ofNumber (T : Tetrahedron Number) :
    (T.map ofNumber : Tetrahedron α).value = T.value := by
  simp [Tetrahedron.value, map]

structure ShiftBound.Holds (bound : ShiftBound) (q : Quaternion K) (t : Vec K) : Prop where
  steady : 0 ≤ ⟦bound.steady⟧
  growing : 0 ≤ ⟦bound.growing⟧
  either : t.dot t ≤ ⟦bound.steady⟧ * ⟦bound.steady⟧ ∨
    q.dot q * t.dot t < ⟦bound.growing⟧ * ⟦bound.growing⟧ * q.imaginary.dot q.imaginary

theorem ShiftBound.Holds.nearby {bound : ShiftBound} {q t} (h : bound.Holds q t) (p : Quaternion K) :
    ForSmall fun ε : K => bound.Holds (q + ε • p) t := by
  rcases h.either with short | growing
  · exact .always fun _ _ => ⟨h.steady, h.growing, .inl short⟩
  · refine ForSmall.imp (.lt ?_ ?_ ?_) fun ε _ less => ⟨h.steady, h.growing, .inr less⟩
    · polynomial
    · polynomial
    · rwa [show q + (0 : K) • p = q by identity]

/-- Bounds on the coordinates of `Σ b_k q_k`. -/
noncomputable def Tetrahedron.reach (T : Tetrahedron K) (b : Quaternion K) : Quaternion K :=
  (T.map magnitude).at b

/-- The growing part of `T(b)`, for `growing = 1`. -/
noncomputable def Tetrahedron.growth (T : Tetrahedron K) (b : Quaternion K) : K :=
  let r := T.reach b
  (r.w + (r.x + r.y + r.z)) * (r.x + r.y + r.z)

theorem Tetrahedron.growth_bounds (T : Tetrahedron K) {b : Quaternion K} (weights : b.IsNonnegative) :
    0 ≤ T.growth b ∧
      (T.at b).dot (T.at b) * (T.at b).imaginary.dot (T.at b).imaginary ≤ T.growth b * T.growth b := by
  have coordinate (a₀ a₁ a₂ a₃ : K) := ((((within_magnitude a₀).scale weights.1).add
    ((within_magnitude a₁).scale weights.2.1)).add ((within_magnitude a₂).scale weights.2.2.1)).add
    ((within_magnitude a₃).scale weights.2.2.2)
  have within : Within (T.at b).w (T.reach b).w ∧ Within (T.at b).x (T.reach b).x ∧
      Within (T.at b).y (T.reach b).y ∧ Within (T.at b).z (T.reach b).z :=
    ⟨coordinate .., coordinate .., coordinate .., coordinate ..⟩
  -- A sum of squares is at most the square of the sum.
  have base {a r : K} (h : Within a r) : 0 ≤ r ∧ a * a ≤ r * r :=
    ⟨by clear coordinate within; grind [Within], square_le_square h.1 h.2⟩
  have step {A B r s : K} (first : 0 ≤ r ∧ A ≤ r * r) (second : 0 ≤ s ∧ B ≤ s * s) :
      0 ≤ r + s ∧ A + B ≤ (r + s) * (r + s) := by
    have := mul_nonneg first.1 second.1
    clear coordinate within base
    grind
  have turn := step (step (base within.2.1) (base within.2.2.1)) (base within.2.2.2)
  have length := step (base within.1) turn
  refine ⟨mul_nonneg length.1 turn.1, ?_⟩
  clear coordinate within base step
  unfold growth
  generalize T.at b = q, T.reach b = r at *
  exact le_trans (mul_le_mul q.square_nonneg turn.2)
    (le_of_same (mul_le_mul (square_nonneg (r.x + r.y + r.z)) length.2) (by identity))

/-- `T(b)` bounds each coordinate of `|q|² t`. -/
theorem ShiftBound.Holds.within {bound : ShiftBound} {T : Tetrahedron K} {b t}
    (h : bound.Holds (T.at b) t) (weights : b.IsNonnegative) {x : K} (coordinate : x * x ≤ t.dot t) :
    Within ((T.at b).dot (T.at b) * x)
      ((T.at b).dot (T.at b) * ⟦bound.steady⟧ + ⟦bound.growing⟧ * T.growth b) := by
  obtain ⟨growth, squares⟩ := T.growth_bounds weights
  generalize T.at b = q at *
  have first := mul_nonneg q.square_nonneg h.steady
  have second := mul_nonneg h.growing growth
  rcases h.either with short | less
  · have within := (Within.of_square h.steady (le_trans coordinate short)).scale q.square_nonneg
    clear squares short coordinate
    grind [Within]
  · have within : Within (q.dot q * x) (⟦bound.growing⟧ * T.growth b) := .of_square second <|
      calc q.dot q * x * (q.dot q * x)
        _ ≤ q.dot q * (q.dot q * t.dot t) :=
          le_of_same (mul_le_mul (square_nonneg (q.dot q)) coordinate) (by grobner)
        _ ≤ q.dot q * (⟦bound.growing⟧ * ⟦bound.growing⟧ * q.imaginary.dot q.imaginary) :=
          mul_le_mul q.square_nonneg (le_of_lt less)
        _ ≤ _ := le_of_same (mul_le_mul (square_nonneg ⟦bound.growing⟧) squares) (by grobner)
    clear squares less coordinate
    grind [Within]

theorem Form.total_expand (steady growing : α) (T : Tetrahedron α) (m : Monomial) (f : Form α)
    (c : Coordinates K) :
    total c Rupert.value (Form.expand steady (T.pairs growing) (m, f)) =
      let q := T.value.at c.b
      m.at c * (f.value.at q 0 -
        ⟦f.normal.size⟧ * (q.dot q * ⟦steady⟧ + ⟦growing⟧ * T.value.growth c.b)) := by
  simp only [expand, prepare, Partner.coefficient]
  generalize f.normal.size = residue
  simp only [Tetrahedron.pairs, pairUp, Corner.of, Vec.size, List.flatMap_cons, List.flatMap_nil, List.map,
    List.cons_append, List.nil_append, total, Monomial.at_mul]
  generalize m.at c = factor
  simp only [Monomial.at, Form.at, Form.value, Tetrahedron.growth, Tetrahedron.reach, Tetrahedron.at,
    Tetrahedron.map, Tetrahedron.value, quadratic, Quaternion.value, Matrix.value, Vec.value]
  coordinates
  simp only [value_add, value_sub, value_mul, value_absolute]
  grobner

theorem Form.expand_le {bound : ShiftBound} {T : Tetrahedron α} {c : Coordinates K} {t : Vec K}
    (positive : c.ArePositive) (holds : bound.Holds (T.value.at c.b) t) (forms : List (Monomial × Form α)) :
    total c Rupert.value (forms.flatMap (expand (ofNumber bound.steady) (T.pairs (ofNumber bound.growing)))) ≤
      total c (fun f : Form α => f.value.at (T.value.at c.b) t) forms := by
  induction forms with
  | nil => exact Std.le_refl _
  | cons term rest ih =>
    obtain ⟨m, f⟩ := term
    rw [List.flatMap_cons, total_append, total_expand, total]
    refine Lean.Grind.OrderedAdd.add_le_add (mul_le_mul (le_of_lt (m.at_pos positive)) ?_) ih
    obtain ⟨x, y, z⟩ := t.coordinates_le
    have part (n : α) {x : K} (h : x * x ≤ t.dot t) := (within_magnitude ⟦n⟧).mul (holds.within positive.nonneg.2 h)
    refine le_of_same (((part f.normal.x x).add (part f.normal.y y)).add (part f.normal.z z)).1 ?_
    clear part ih x y z holds
    simp only [Form.at, Form.value, Vec.size, value_add, value_absolute, value_ofNumber, Vec.value, Vec.map,
      Vec.dot, Vec.zero_def]
    grobner

end Rupert
