//! The descent of the tree. Everything here is inlined into a function that enables an
//! instruction set, so vector code uses loops and no closures.

use calvaria_geometry::{Point, Ray, Vector};
use calvaria_system::simd::{Row, Rows, Simd, WIDTH};

use super::bundle::{Block, Bundle};
use super::tree::{Bounds, ENTRY_BITS, Tree};
use super::view::View;

/// Rays go down this many blocks at a time, which keeps them in the first-level cache.
const BATCH: usize = 16;
/// Stands in for one over zero, so that no product is infinite.
const STEEPEST: f32 = 1e20;

/// Rays as the box test wants them: along each axis, coordinate x lies at distance
/// x × `inverse` + `start`.
#[derive(Clone, Copy, Default)]
struct Slopes {
    inverse: [Row; 3],
    start: [Row; 3],
    span: [Row; 2],
}

/// A block of rays in the piece's frame.
#[derive(Clone, Copy, Default)]
struct Local {
    slopes: Slopes,
    /// Plücker coordinates: moment, then direction.
    line: [Row; 6],
}

/// The triangles of one leaf that a ray may cross, and those it surely does.
#[derive(Clone, Copy, Default)]
struct Lead {
    task: u32,
    possible: u16,
    certain: u16,
}

/// Working memory that one cast leaves to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    rays: Box<[Local; BATCH]>,
    tasks: Vec<u32>,
    next: Vec<u32>,
    leads: Vec<Lead>,
}

#[derive(Clone, Copy)]
pub(super) struct Cast<'a> {
    pub(super) bundle: &'a Bundle,
    pub(super) tree: &'a Tree,
    pub(super) view: &'a View,
}

impl Cast<'_> {
    #[inline(always)]
    pub(super) fn run(self, simd: Simd, scratch: &mut Scratch, mut found: impl FnMut(usize, f64)) {
        let Scratch { rays, tasks, next, leads } = scratch;
        let probes = self.bundle.order.chunks(BATCH * WIDTH);
        for (blocks, probes) in self.bundle.blocks.chunks(BATCH).zip(probes) {
            let room = at_least(tasks, BATCH * WIDTH * self.tree.roots.len());
            let mut count = self.enter(simd, blocks, rays, room);
            for level in &self.tree.levels {
                count = descend(simd, level, rays, &tasks[..count], at_least(next, count * WIDTH));
                std::mem::swap(tasks, next);
            }
            count = self.sift(simd, rays, &tasks[..count], at_least(leads, count));
            for lead in &leads[..count] {
                self.decide(lead, probes, &mut found);
            }
        }
    }

    /// Moves rays into the piece's frame, and lists the top boxes that each meets.
    #[inline(always)]
    fn enter(
        self,
        simd: Simd,
        blocks: &[Block],
        rays: &mut [Local; BATCH],
        tasks: &mut [u32],
    ) -> usize {
        let mut count = 0;
        for (index, (block, local)) in blocks.iter().zip(rays).enumerate() {
            let mut origin = [Row::ZERO; 3];
            let mut direction = [Row::ZERO; 3];
            let mut slopes = Slopes { span: block.span, ..Slopes::default() };
            for (axis, row) in self.view.rows.iter().enumerate() {
                origin[axis] = row[3].into();
                for (from, &factor) in row[..3].iter().enumerate() {
                    origin[axis] =
                        simd.plus_product(origin[axis], factor.into(), block.origin[from]);
                    direction[axis] =
                        simd.plus_product(direction[axis], factor.into(), block.direction[from]);
                }
                slopes.inverse[axis] =
                    (Row::from(1.0) / direction[axis]).min(STEEPEST).max(-STEEPEST);
                slopes.start[axis] =
                    simd.minus_product(Row::ZERO, origin[axis], slopes.inverse[axis]);
            }
            for (axis, (one, other)) in [(1, 2), (2, 0), (0, 1)].into_iter().enumerate() {
                let moment = origin[one] * direction[other];
                local.line[axis] = simd.minus_product(moment, origin[other], direction[one]);
                local.line[axis + 3] = direction[axis];
            }
            local.slopes = slopes;
            for (entry, root) in self.tree.roots.iter().enumerate() {
                let bounds =
                    Bounds { middle: Rows::splat(root.middle).0, half: Rows::splat(root.half).0 };
                let first = (entry << 8 | (index * WIDTH)) as u32;
                count = push(simd, meets(simd, &slopes, &bounds), first, tasks, count);
            }
        }
        // Here the lanes were rays; from now on they are children, so the two fields swap.
        for task in &mut tasks[..count] {
            *task = task.rotate_left(ENTRY_BITS);
        }
        count
    }

    /// A line crosses a triangle if it passes all three edges on the same side.
    #[inline(always)]
    fn sift(self, simd: Simd, rays: &[Local; BATCH], tasks: &[u32], leads: &mut [Lead]) -> usize {
        let margin = self.tree.margin;
        let mut count = 0;
        for &task in tasks {
            let (ray, entry) = unpack(task);
            let line = &rays[ray / WIDTH].line;
            let mut sides = [Row::ZERO; 3];
            for (side, edge) in sides.iter_mut().zip(&self.tree.leaves[entry].0) {
                for (of_edge, of_ray) in edge.iter().zip(line) {
                    *side = simd.plus_product(*side, *of_edge, of_ray.0[ray % WIDTH].into());
                }
            }
            let least = sides[0].min(sides[1]).min(sides[2]);
            let most = sides[0].max(sides[1]).max(sides[2]);
            let depth = least.max(most * -1.0);
            let used = u16::MAX >> ((entry + 1) * WIDTH).saturating_sub(self.tree.facets.len());
            let possible = simd.at_most((-margin).into(), depth) & used;
            leads[count] = Lead { task, possible, certain: simd.at_most(margin.into(), depth) };
            count += usize::from(possible != 0);
        }
        count
    }

    #[inline(always)]
    fn decide(self, lead: &Lead, probes: &[usize], found: &mut impl FnMut(usize, f64)) {
        let (ray, entry) = unpack(lead.task);
        let probe = &self.bundle.probes[probes[ray]];
        let origin = self.view.rotation * probe.ray.origin().coords + self.view.shift;
        let direction = self.view.rotation * probe.ray.direction();
        let mut rest = lead.possible;
        while rest != 0 {
            let lane = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let triangle = entry * WIDTH + lane;
            if lead.certain >> lane & 1 == 1
                || grazes(origin, direction, &self.tree.corners[triangle])
            {
                let facet = &self.tree.facets[triangle];
                let distance =
                    (facet.offset - facet.normal.dot(&origin)) / facet.normal.dot(&direction);
                if probe.span.contains(&distance) && distance.is_finite() {
                    found(probes[ray], distance);
                }
            }
        }
    }
}

#[cold]
#[inline(never)]
fn grazes(origin: Vector, direction: Vector, corners: &[Point; 3]) -> bool {
    Ray::new(origin.into(), direction).crossing(corners).is_some()
}

/// Replaces each task by one for each child whose box its ray meets.
#[inline(always)]
fn descend(
    simd: Simd,
    level: &[Bounds<Row>],
    rays: &[Local; BATCH],
    tasks: &[u32],
    next: &mut [u32],
) -> usize {
    let mut count = 0;
    for &task in tasks {
        let (ray, entry) = unpack(task);
        let rows = &rays[ray / WIDTH].slopes;
        let lane = ray % WIDTH;
        let span = [rows.span[0].0[lane].into(), rows.span[1].0[lane].into()];
        let mut slopes = Slopes { span, ..Slopes::default() };
        for axis in 0..3 {
            slopes.inverse[axis] = rows.inverse[axis].0[lane].into();
            slopes.start[axis] = rows.start[axis].0[lane].into();
        }
        let first = (ray << ENTRY_BITS | (entry * WIDTH)) as u32;
        count = push(simd, meets(simd, &slopes, &level[entry]), first, next, count);
    }
    count
}

/// The slab test, lane by lane.
#[inline(always)]
fn meets(simd: Simd, ray: &Slopes, bounds: &Bounds<Row>) -> u16 {
    let [mut enter, mut leave] = ray.span;
    for axis in 0..3 {
        let middle = simd.plus_product(ray.start[axis], bounds.middle[axis], ray.inverse[axis]);
        let steepness = ray.inverse[axis].abs();
        enter = enter.max(simd.minus_product(middle, bounds.half[axis], steepness));
        leave = leave.min(simd.plus_product(middle, bounds.half[axis], steepness));
    }
    simd.at_most(enter, leave)
}

/// Appends a task for each lane of `mask` to the `count` in a list, and returns the new count.
#[inline(always)]
fn push(simd: Simd, mask: u16, first: u32, tasks: &mut [u32], count: usize) -> usize {
    let room = tasks[count..].first_chunk_mut().expect("a list has room for every lane");
    simd.list(mask, first, room);
    count + mask.count_ones() as usize
}

#[inline(always)]
fn unpack(task: u32) -> (usize, usize) {
    ((task >> ENTRY_BITS) as usize, (task & ((1 << ENTRY_BITS) - 1)) as usize)
}

#[inline(always)]
fn at_least<T: Clone + Default>(list: &mut Vec<T>, length: usize) -> &mut [T] {
    if list.len() < length {
        list.resize(length, T::default());
    }
    list
}
