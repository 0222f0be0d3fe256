//! The priority queue of Dijkstra's algorithm.

/// A radix heap of vertices: keys are not negative, and none is below the last one popped.
///
/// Bucket `i` holds the keys whose highest bit that differs from the last key is bit `i - 1`. Equal
/// keys leave in the order they came, so a plateau of zero costs is searched breadth first.
#[derive(Clone, Debug)]
pub struct RadixHeap {
    last: i64,
    buckets: [Vec<(i64, u32)>; 64],
    /// How many entries of bucket 0 are already popped.
    popped: usize,
    /// A bit for each bucket that is not empty.
    occupied: u64,
}

impl Default for RadixHeap {
    fn default() -> Self {
        Self { last: 0, buckets: [const { Vec::new() }; 64], popped: 0, occupied: 0 }
    }
}

impl RadixHeap {
    pub fn clear(&mut self) {
        while self.occupied != 0 {
            self.buckets[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
        (self.last, self.popped) = (0, 0);
    }

    #[inline]
    pub fn push(&mut self, key: i64, vertex: u32) {
        debug_assert!(key >= self.last);
        let bucket = (64 - (key ^ self.last).leading_zeros() as usize) & 63;
        self.buckets[bucket].push((key, vertex));
        self.occupied |= 1 << bucket;
    }

    /// Removes an entry with the least key.
    #[inline]
    pub fn pop(&mut self) -> Option<(i64, u32)> {
        if self.popped == self.buckets[0].len() {
            self.refill()?;
        }
        self.popped += 1;
        Some(self.buckets[0][self.popped - 1])
    }

    /// Spreads the lowest bucket over those below it.
    fn refill(&mut self) -> Option<()> {
        self.buckets[0].clear();
        self.popped = 0;
        self.occupied &= !1;
        let lowest = self.occupied.trailing_zeros() as usize;
        let mut entries = std::mem::take(self.buckets.get_mut(lowest)?);
        self.occupied &= self.occupied - 1;
        self.last = entries.iter().map(|&(key, _)| key).min()?;
        entries.drain(..).for_each(|(key, vertex)| self.push(key, vertex));
        self.buckets[lowest] = entries;
        Some(())
    }
}
