//! Kernels on arrays whose length is a multiple of eight, written so that they compile to SIMD.
//!
//! They use no fused multiply-add and fix the order of each sum, so every processor gives the same
//! bits and hence the same certificate.

use std::ops::{Deref, DerefMut};

/// An array that is stored so that no vector load straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<const M: usize>(pub [f64; M]);

impl<const M: usize> Deref for Aligned<M> {
    type Target = [f64; M];

    #[inline(always)]
    fn deref(&self) -> &[f64; M] {
        &self.0
    }
}

impl<const M: usize> DerefMut for Aligned<M> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64; M] {
        &mut self.0
    }
}

/// `y += factor · x`.
#[inline(always)]
pub fn axpy<const M: usize>(y: &mut [f64; M], factor: f64, x: &[f64; M]) {
    for lane in 0..M {
        y[lane] += factor * x[lane];
    }
}

/// Combines `value(lane)` over the lanes, in eight independent parts.
#[inline(always)]
fn reduce<const M: usize>(value: impl Fn(usize) -> f64, combine: impl Fn(f64, f64) -> f64) -> f64 {
    let mut parts = [0.0; 8];
    for (lane, part) in parts.iter_mut().enumerate() {
        *part = value(lane);
    }
    for block in 1..M / 8 {
        for (lane, part) in parts.iter_mut().enumerate() {
            *part = combine(*part, value(8 * block + lane));
        }
    }
    let mut halves = [0.0; 4];
    for (lane, half) in halves.iter_mut().enumerate() {
        *half = combine(parts[lane], parts[lane + 4]);
    }
    combine(combine(halves[0], halves[2]), combine(halves[1], halves[3]))
}

#[inline(always)]
pub fn dot<const M: usize>(x: &[f64; M], y: &[f64; M]) -> f64 {
    reduce::<M>(|lane| x[lane] * y[lane], |a, b| a + b)
}

/// The greatest of `value(lane)`.
#[inline(always)]
pub fn greatest<const M: usize>(value: impl Fn(usize) -> f64) -> f64 {
    reduce::<M>(value, |a, b| if a > b { a } else { b })
}
