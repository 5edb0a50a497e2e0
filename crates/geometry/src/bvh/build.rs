//! Builds the tree by sorting triangles along a Morton curve.

use super::node::{Content, Node};
use crate::{Mesh, Vector};

const LEAF_SIZE: usize = 4;
const BITS: u32 = 21;
/// A level uses up a bit of the code or, among equal codes, halves a 32-bit count.
pub(super) const MAX_DEPTH: usize = 3 * BITS as usize + 33;

/// The triangles in leaf order, and the nodes.
pub(super) fn tree(mesh: &Mesh) -> (Vec<u32>, Vec<Node>) {
    let Some([low, high]) = mesh.bounds().filter(|_| !mesh.triangles().is_empty()) else {
        return Default::default();
    };
    let last_cell = (1 << BITS) - 1;
    let scale = last_cell as f64 / (high - low).max();
    let code = |triangle: usize| {
        let cell = (mesh.face_centre(triangle) - low) * scale;
        cell.iter().fold(0, |code, &x| code << 1 | spread((x as u64).min(last_cell)))
    };
    let mut coded: Vec<_> = (0..mesh.triangles().len()).map(|t| (code(t), t as u32)).collect();
    coded.sort_unstable_by_key(|&(code, _)| code);
    // Boxes are a little too large, so that rounding cannot lose a ray that grazes one.
    let margin = Vector::repeat(1e-11 * low.coords.amax().max(high.coords.amax()));
    let mut builder = Builder { mesh, margin, nodes: Vec::with_capacity(coded.len() * 3 / 4) };
    builder.add(&coded, 0);
    (coded.iter().map(|&(_, triangle)| triangle).collect(), builder.nodes)
}

/// Puts two zeros between each two bits.
fn spread(mut bits: u64) -> u64 {
    bits = (bits | bits << 32) & 0x001f_0000_0000_ffff;
    bits = (bits | bits << 16) & 0x001f_0000_ff00_00ff;
    bits = (bits | bits << 8) & 0x100f_00f0_0f00_f00f;
    bits = (bits | bits << 4) & 0x10c3_0c30_c30c_30c3;
    (bits | bits << 2) & 0x1249_2492_4924_9249
}

struct Builder<'a> {
    mesh: &'a Mesh,
    margin: Vector,
    nodes: Vec<Node>,
}

impl Builder<'_> {
    /// Adds the subtree over some triangles, which begin at `start` in the order.
    fn add(&mut self, coded: &[(u64, u32)], start: u32) -> usize {
        let index = self.nodes.len();
        let any = self.mesh.corners(coded[0].1 as usize)[0];
        let content = Content::Leaf(start..start + coded.len() as u32);
        self.nodes.push(Node { low: any, high: any, content });
        if coded.len() <= LEAF_SIZE {
            let node = &mut self.nodes[index];
            for corner in coded.iter().flat_map(|&(_, t)| self.mesh.corners(t as usize)) {
                node.low = node.low.inf(&(corner - self.margin));
                node.high = node.high.sup(&(corner + self.margin));
            }
            return index;
        }
        let middle = match (coded[0].0 ^ coded[coded.len() - 1].0).checked_ilog2() {
            Some(bit) => coded.partition_point(|(code, _)| code >> bit & 1 == 0),
            None => coded.len() / 2,
        };
        let first = self.add(&coded[..middle], start);
        let second = self.add(&coded[middle..], start + middle as u32);
        self.nodes[index] = Node {
            low: self.nodes[first].low.inf(&self.nodes[second].low),
            high: self.nodes[first].high.sup(&self.nodes[second].high),
            content: Content::Inner { second: second as u32 },
        };
        index
    }
}
