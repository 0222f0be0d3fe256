//! Regions within regions.

use super::{Blossom, GROWING, Petal, Regions, STILL, Shape};
use crate::graph::NONE;
use crate::graph::t_join::dual::{Dual, OddSet};

impl Regions {
    /// Makes a growing blossom of an odd cycle of regions, and returns its number.
    pub fn wrap(&mut self, cycle: Vec<Petal>) -> u32 {
        let regions = cycle.iter().map(|petal| petal.region);
        let heir = regions.clone().max_by_key(|&r| self.shapes[r as usize].size).expect("a cycle");
        let largest = self.shapes[heir as usize];
        let floor = self.level(heir);
        let Shape { mut top, mut size, .. } = largest;
        for region in regions.clone().filter(|&region| region != heir) {
            let petal = self.shapes[region as usize];
            self.relabel(petal, heir, self.level(region) - floor);
            self.vertices[petal.seed as usize].below = top;
            (top, size) = (petal.top, size + petal.size);
        }
        let heir_rate = self.set_rate(heir, GROWING);
        for region in regions {
            let rate = if region == heir { heir_rate } else { self.set_rate(region, STILL) };
            if rate != GROWING {
                let Shape { top, size, .. } = self.shapes[region as usize];
                self.schedule_stack(top, size);
            }
        }
        let blossom = self.store(Blossom { cycle, largest });
        self.shapes[heir as usize] = Shape { floor, core: top, top, size, blossom, ..largest };
        heir
    }

    /// Undoes [`wrap`](Self::wrap). The petals move as the blossom did.
    pub fn unwrap(&mut self, heir: u32) -> Vec<Petal> {
        let Shape { floor, blossom, .. } = self.shapes[heir as usize];
        self.spare_blossoms.push(blossom);
        let Blossom { cycle, largest } = &mut self.blossoms[blossom as usize];
        self.shapes[heir as usize] = *largest;
        let cycle = std::mem::take(cycle);
        for region in cycle.iter().map(|petal| petal.region).filter(|&region| region != heir) {
            self.relabel(self.shapes[region as usize], region, floor - self.level(region));
            self.set_rate(region, self.rate(heir));
        }
        cycle
    }

    /// The radii of all regions, at every depth.
    pub fn dual(&self) -> Dual {
        let mut dual = Dual { sets: Vec::new(), innermost: vec![NONE; self.vertices.len()] };
        let petal = |region: u32, parent| {
            (region, self.shapes[region as usize], self.level(region), parent)
        };
        let outermost = self.numbers().filter(|&region| self.is_outermost(region));
        let mut pending: Vec<_> = outermost.map(|region| petal(region, NONE)).collect();
        while let Some((region, shape, level, parent)) = pending.pop() {
            let set = dual.sets.len() as u32;
            dual.sets.push(OddSet { parent, doubled_radius: level - shape.floor });
            let mut vertex = shape.top;
            while vertex != shape.core {
                dual.innermost[vertex as usize] = set;
                vertex = self.vertices[vertex as usize].below;
            }
            if let Some(Blossom { cycle, largest }) = self.blossoms.get(shape.blossom as usize) {
                pending.push((region, *largest, shape.floor, set));
                let others = cycle.iter().filter(|other| other.region != region);
                pending.extend(others.map(|other| petal(other.region, set)));
            } else {
                dual.innermost[shape.seed as usize] = set;
            }
        }
        dual
    }

    fn store(&mut self, blossom: Blossom) -> u32 {
        if let Some(place) = self.spare_blossoms.pop() {
            self.blossoms[place as usize] = blossom;
            return place;
        }
        self.blossoms.push(blossom);
        self.blossoms.len() as u32 - 1
    }

    fn relabel(&mut self, shape: Shape, region: u32, shift: i64) {
        let mut next = shape.top;
        for _ in 0..shape.size {
            let vertex = &mut self.vertices[next as usize];
            vertex.region = region;
            vertex.offset += shift;
            next = vertex.below;
        }
    }
}
