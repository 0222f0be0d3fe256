//! Reflected Halpern iterations, which speed up a first-order method, as in Lu and Yang (2024).

/// The weights of a reflected Halpern iteration: of the plain step, the old value and the anchor.
#[derive(Clone, Copy)]
pub struct Halpern {
    of_step: f32,
    of_value: f32,
    of_anchor: f32,
}

impl Halpern {
    /// The last iteration before a restart is plain, which leaves every variable within its bounds.
    pub fn new(index: usize, is_last: bool) -> Self {
        let of_anchor = 1.0 / (index + 2) as f32;
        match is_last {
            true => Self { of_step: 1.0, of_value: 0.0, of_anchor: 0.0 },
            false => Self { of_step: 2.0 - 2.0 * of_anchor, of_value: of_anchor - 1.0, of_anchor },
        }
    }

    /// The next value of a variable.
    #[inline]
    pub fn of(self, step: f32, value: f32, anchor: f32) -> f32 {
        self.of_step * step + self.of_value * value + self.of_anchor * anchor
    }
}
