//! Exact inputs from inside balls give an exact result inside the ball that is computed.

use super::*;
use crate::algebra::number::Field;
use crate::algebra::number::vector::Scalar;
use crate::kernel::check::Arithmetic;
use crate::kernel::check::ball::{Ball, Cloud};
use itertools::Itertools;
use rand::RngExt;

/// A ball that is not finite holds everything, and so must have no sign.
#[track_caller]
fn assert_holds(ball: Ball, value: &Real) {
    assert!(ball.known_sign().is_none_or(|sign| sign == value.sign()), "{ball:?}");
    assert!(!ball.is_positive() || value.sign().is_gt(), "{ball:?}");
    if ball.middle.is_finite() && ball.radius.is_finite() {
        let distance = (value - Real::from_f64(ball.middle)).abs();
        assert!(distance <= Real::from_f64(ball.radius), "{ball:?}");
    } else {
        assert!(!ball.radius.is_finite() && ball.known_sign().is_none(), "{ball:?}");
    }
}

/// A ball, and one of its two ends. Every other one is as large or as small as floats get.
fn sample(random: &mut Random) -> (Ball, Real) {
    let sizes = [-1074, -1040, -540, -500, 500, 511, 1000, 1021];
    let size = if random.random() { 0 } else { sizes[random.random_range(0..sizes.len())] };
    let middle = random.random_range(-2.0..2.0) * f64::exp2(size.into());
    let share = [0.0, 1e-17, 1e-9, 0.7, 1.0 - 1e-15, 1.0, 1.9][random.random_range(0..7)];
    let ball = Ball { middle, radius: share * middle.abs() };
    let end = if random.random() { ball.radius } else { -ball.radius };
    (ball, Real::from_f64(middle) + Real::from_f64(end))
}

#[test]
fn each_operation_holds_its_exact_result() {
    let mut random = random(6);
    for _ in 0..5000 {
        let [(a, x), (b, y), (c, z)] = [0; 3].map(|_| sample(&mut random));
        assert_holds(a.plus(&b), &(&x + &y));
        assert_holds(a.minus(&b), &(&x - &y));
        assert_holds(a.times(&b), &(&x * &y));
        assert_holds(a.negated(), &-&x);
        assert_holds(a.magnitude(), &x.abs());
        // What has overflowed stays in doubt.
        assert_holds(a.times(&b).minus(&b.times(&c)).times(&c), &((&x - &z) * &y * &z));
        assert_holds(Ball::of(&(&x * &y / Real::from(3))), &(&x * &y / Real::from(3)));
        if let Some(reciprocal) = a.reciprocal() {
            assert_holds(reciprocal, &x.recip().unwrap());
        }
    }
}

#[test]
fn whole_and_algebraic_numbers_are_enclosed() {
    for weight in [1, (1 << 53) - 1, (1 << 53) + 1, (1 << 62) + 1, u64::MAX] {
        assert_holds(Ball::whole(weight), &Real::whole(weight));
    }
    let field = Field::new([-2, 0, 1].map(Into::into).into(), 1.into(), 2.into()).unwrap();
    let small = Real::generator(&field) - Real::one();
    for power in std::iter::successors(Some(small.clone()), |x| Some(x * &small)).take(900) {
        assert_holds(Ball::of(&power), &power);
    }
}

#[test]
fn the_support_holds_the_largest_product() {
    let mut random = random(7);
    for round in 0..1500 {
        let mut vector = || {
            // Most rounds are of ordinary size, so that rounding decides which point is furthest.
            let is_wanted = |(ball, _): &(Ball, _)| {
                round % 3 == 0 || (0.5..2.0).contains(&ball.middle.abs()) && ball.radius < 1e-8
            };
            let samples = std::iter::repeat_with(|| sample(&mut random)).filter(is_wanted);
            let samples: [_; 3] = samples.take(3).collect_array().unwrap();
            (samples.each_ref().map(|(ball, _)| *ball), samples.map(|(_, value)| value))
        };
        let (normal, exact) = vector();
        let (balls, points): (Vec<_>, Vec<_>) = (0..=round % 19).map(|_| vector()).unzip();
        let largest = points.iter().map(|point| dot(&exact, point)).max().unwrap();
        assert_holds(Cloud::new(&balls).support(&normal), &largest);
    }
    let (one, unknown) = ([Ball::integer(1); 3], [Ball { middle: f64::NAN, radius: f64::NAN }; 3]);
    assert!(Cloud::new(&[one]).support(&one).is_positive());
    assert_eq!(Cloud::new(&[one, unknown, one]).support(&one).known_sign(), None);
}

#[test]
fn a_magnitude_bounds_both_ends_and_keeps_a_nan() {
    for (middle, radius, size) in
        [(-0.5, 2.5, 3.0), (0.5, 1.5, 2.0), (-2.5, 0.5, 3.0), (2.0, 0.0, 2.0)]
    {
        let magnitude = Ball { middle, radius }.magnitude();
        assert_eq!(magnitude.middle + magnitude.radius, size);
    }
    assert_eq!(Ball { middle: f64::NAN, radius: 1.0 }.magnitude().known_sign(), None);
    assert_eq!(Real::from(-3).magnitude(), Real::from(3));
}
