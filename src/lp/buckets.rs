//! The order in which pivots are looked for.

/// Rows or columns by their number of entries, in circular lists whose heads follow the items.
#[derive(Debug, Default)]
pub struct Buckets {
    /// The previous and the next.
    links: Vec<[u32; 2]>,
    first_head: usize,
    /// No count has been higher.
    pub most: usize,
}

impl Buckets {
    pub fn reset(&mut self, item_count: usize, max_count: usize) {
        self.links.clear();
        self.links.extend((0..=(item_count + max_count) as u32).map(|own| [own; 2]));
        (self.first_head, self.most) = (item_count, 0);
    }

    pub fn with(&self, count: usize) -> impl Iterator<Item = usize> {
        let head = self.first_head + count;
        let next = move |&item: &usize| self.links.get(item).map(|links| links[1] as usize);
        std::iter::successors(next(&head), next).take_while(move |&item| item != head)
    }

    #[inline]
    pub fn remove(&mut self, item: usize) {
        let [previous, next] = self.links[item];
        (self.links[previous as usize][1], self.links[next as usize][0]) = (next, previous);
    }

    /// Moves an item, which must not have been removed, to the list of this count.
    #[inline]
    pub fn file(&mut self, item: usize, count: usize) {
        self.remove(item);
        let head = self.first_head + count;
        let next = std::mem::replace(&mut self.links[head][1], item as u32);
        (self.links[item], self.links[next as usize][0]) = ([head as u32, next], item as u32);
        self.most = self.most.max(count);
    }
}
