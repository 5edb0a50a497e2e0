//! Duplicate vertices and faces, faces without area, and non-manifold edges.

use calvaria_geometry::Mesh;

use crate::Finding;

/// The same surface with each vertex and face once.
pub(super) fn tidied(mesh: &Mesh, repairs: &mut Vec<Finding>) -> Mesh {
    // Adding zero makes -0 and +0 the same bits.
    let places = mesh.vertices().iter().map(|v| [v.x, v.y, v.z].map(|x| (x + 0.0).to_bits()));
    let vertex = first_equal(places);
    let duplicate_vertices = (0..).zip(&vertex).filter(|&(index, &first)| index != first).count();

    let faces = mesh.triangles().len();
    let solid: Vec<[u32; 3]> = (0..faces)
        .filter(|&face| has_area(mesh, face))
        .map(|face| mesh.triangles()[face].map(|corner| vertex[corner as usize]))
        .collect();
    let first = first_equal(solid.iter().copied().map(|mut corners| {
        corners.sort_unstable();
        corners
    }));
    let distinct: Vec<[u32; 3]> =
        (0..solid.len()).filter(|&face| first[face] as usize == face).map(|f| solid[f]).collect();

    let mut report = |count: usize, finding: fn(usize) -> Finding| {
        repairs.extend((count > 0).then(|| finding(count)));
    };
    report(duplicate_vertices, Finding::DuplicateVertices);
    report(faces - solid.len(), Finding::ZeroAreaFaces);
    report(solid.len() - distinct.len(), Finding::DuplicateFaces);
    report(non_manifold_edges(&distinct), Finding::NonManifoldEdges);
    Mesh::new(mesh.vertices().to_vec(), distinct).expect("the vertices of a valid mesh")
}

/// Judged by the angle, so that the units do not matter.
fn has_area(mesh: &Mesh, face: usize) -> bool {
    let [a, b, c] = mesh.corners(face);
    mesh.area_vector(face).amax() > 1e-12 * (b - a).amax() * (c - a).amax()
}

/// For each item, the index of the first that equals it.
fn first_equal<Key: Ord>(items: impl Iterator<Item = Key>) -> Vec<u32> {
    let mut sorted: Vec<(Key, u32)> = items.zip(0..).collect();
    sorted.sort_unstable();
    let mut first = vec![0; sorted.len()];
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|item| first[item.1 as usize] = equal[0].1);
    }
    first
}

fn non_manifold_edges(faces: &[[u32; 3]]) -> usize {
    let key = |a: u32, b: u32| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    let mut edges: Vec<u64> =
        faces.iter().flat_map(|&[a, b, c]| [key(a, b), key(b, c), key(c, a)]).collect();
    edges.sort_unstable();
    edges.chunk_by(|a, b| a == b).filter(|uses| uses.len() > 2).count()
}
