//! The priority queue of Dijkstra's algorithm.

use super::NONE;

/// Keys that agree with the last one in all higher bits have a bucket each.
const NEAR_BITS: u32 = 10;
const NEAR: usize = 1 << NEAR_BITS;

/// A radix heap of vertices: keys are not negative, and none is below the last one popped.
///
/// A key near the last one goes straight to its own bucket, as in Dial's algorithm. The others wait
/// by the highest bit in which they differ from it. Keys equal to the last leave in the order they
/// came, so a plateau of zero costs is searched breadth first.
#[derive(Clone, Debug)]
pub struct RadixHeap {
    last: i64,
    /// The vertices whose key is `last`, and how many of them are already popped.
    ready: Vec<u32>,
    popped: usize,
    /// The near buckets, as chains of `(vertex, next)` in `links`.
    near: Box<[u32; NEAR]>,
    links: Vec<(u32, u32)>,
    far: [Vec<(i64, u32)>; 64],
    /// A bit for each bucket that is not empty.
    near_used: [u64; NEAR / 64],
    far_used: u64,
}

impl Default for RadixHeap {
    fn default() -> Self {
        Self {
            last: 0,
            ready: Vec::new(),
            popped: 0,
            near: Box::new([NONE; NEAR]),
            links: Vec::new(),
            far: [const { Vec::new() }; 64],
            near_used: [0; NEAR / 64],
            far_used: 0,
        }
    }
}

impl RadixHeap {
    pub fn clear(&mut self) {
        while let Some(bucket) = take_lowest(&mut self.far_used) {
            self.far[bucket].clear();
        }
        self.near_used = [0; NEAR / 64];
        self.links.clear();
        self.ready.clear();
        (self.last, self.popped) = (0, 0);
    }

    #[inline]
    pub fn push(&mut self, key: i64, vertex: u32) {
        debug_assert!(key >= self.last);
        let difference = key ^ self.last;
        if difference == 0 {
            self.ready.push(vertex);
        } else if difference < NEAR as i64 {
            let bucket = key as usize % NEAR;
            let used = &mut self.near_used[bucket / 64];
            // All ones, which is NONE, if the bucket is empty.
            let next = self.near[bucket] | ((*used >> (bucket % 64) & 1) as u32).wrapping_sub(1);
            *used |= 1 << (bucket % 64);
            self.near[bucket] = self.links.len() as u32;
            self.links.push((vertex, next));
        } else {
            let bucket = difference.ilog2() as usize;
            self.far[bucket].push((key, vertex));
            self.far_used |= 1 << bucket;
        }
    }

    /// Removes an entry with the least key.
    #[inline]
    pub fn pop(&mut self) -> Option<(i64, u32)> {
        if self.popped == self.ready.len() {
            self.advance()?;
        }
        self.popped += 1;
        Some((self.last, self.ready[self.popped - 1]))
    }

    /// Moves on to the next key.
    fn advance(&mut self) -> Option<()> {
        self.ready.clear();
        self.popped = 0;
        let place = self.last as usize % NEAR;
        for word in place / 64..NEAR / 64 {
            if let Some(bit) = take_lowest(&mut self.near_used[word]) {
                self.last += (64 * word + bit - place) as i64;
                let mut link = self.near[64 * word + bit];
                while let Some(&(vertex, next)) = self.links.get(link as usize) {
                    self.ready.push(vertex);
                    link = next;
                }
                return Some(());
            }
        }
        self.links.clear();
        let bucket = take_lowest(&mut self.far_used)?;
        let mut entries = std::mem::take(&mut self.far[bucket]);
        self.last = entries.iter().map(|&(key, _)| key).min()?;
        entries.drain(..).for_each(|(key, vertex)| self.push(key, vertex));
        self.far[bucket] = entries;
        Some(())
    }
}

/// Clears the lowest set bit, and returns its position.
fn take_lowest(bits: &mut u64) -> Option<usize> {
    let lowest = (*bits != 0).then(|| bits.trailing_zeros() as usize)?;
    *bits &= *bits - 1;
    Some(lowest)
}
