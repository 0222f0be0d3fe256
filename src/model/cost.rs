//! Exact costs and loads.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

/// A cost as a whole number of the problem's smallest unit, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i64);

impl Cost {
    /// No cost.
    pub const ZERO: Self = Self(0);

    /// The most that all costs of one problem may add up to. It leaves the solvers room to add
    /// paths and potentials in 64 bits.
    pub const LIMIT: Self = Self(100_000_000_000_000_000);

    /// A cost of so many units.
    pub const fn new(units: i64) -> Self {
        Self(units)
    }

    /// The number of units.
    pub const fn units(self) -> i64 {
        self.0
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Cost {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

/// The greatest common divisor of two amounts that are not negative.
pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A demand or a capacity, as a whole number of units of the network's
/// [`load_scale`](super::Network::load_scale).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Load(i64);

impl Load {
    /// No load.
    pub const ZERO: Self = Self(0);

    /// The most that all demands of one network may add up to.
    pub const LIMIT: Self = Self(Cost::LIMIT.units() / 2);

    /// A load of so many units.
    pub const fn new(units: i64) -> Self {
        Self(units)
    }

    /// The number of units.
    pub const fn units(self) -> i64 {
        self.0
    }
}
