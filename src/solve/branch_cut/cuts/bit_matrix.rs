//! Vectors and matrices modulo 2.

/// A table of bits.
pub struct BitMatrix {
    words: Vec<u64>,
    /// The words in a row.
    pub width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        Self { words: vec![0; rows * width], width }
    }

    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    pub fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    pub fn toggle(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] ^= 1 << (column % 64);
    }

    /// Adds one row to another, if it has no bit before a `column`.
    pub fn add_row(&mut self, from: usize, to: usize, column: usize) {
        let words = |row: usize| row * self.width + column / 64..(row + 1) * self.width;
        let [from, to] = self.words.get_disjoint_mut([words(from), words(to)]).expect("two rows");
        add(to, from);
    }
}

/// Adds `words` to `sum`.
pub fn add(sum: &mut [u64], words: &[u64]) {
    sum.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
}

/// The positions of the set bits.
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().filter(|&(_, &word)| word != 0).flat_map(|(index, &word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0)
            .map(move |word| 64 * index + word.trailing_zeros() as usize)
    })
}
