//! The tree of nodes: checked, ordered, and placed at rest.

use glam::{DMat4, DVec3, Mat4, Quat, Vec3, Vec4};

use super::document::item;
use super::json;
use crate::animation::{Node, Skeleton, Transform};
use crate::limits;
use crate::load::budget::{Budget, check_range};
use crate::load::error::{Result, Warnings, Within, bail};

/// Every node of the file, since a joint need not be in the scene that is shown.
pub(super) fn skeleton(root: &json::Root, budget: &Budget) -> Result<Skeleton> {
    let most_targets = |mesh: &json::Mesh| mesh.primitives.iter().map(|each| each.targets.len()).max();
    let of_mesh: Vec<Option<usize>> = root.meshes.iter().map(most_targets).collect();
    let targets = |node: &json::Node| node.mesh.and_then(|mesh| *of_mesh.get(mesh)?).unwrap_or(0);
    budget.bytes.spend(root.nodes.iter().map(targets).fold(0, usize::saturating_add), size_of::<f32>())?;

    let mut nodes: Vec<Node> = root.nodes.iter().map(|node| at_rest(root, node, targets(node))).collect();
    let mut shared = None;
    for (index, node) in root.nodes.iter().enumerate() {
        for &child in &node.children {
            item(&root.nodes, child, "child node").within(format_args!("node {index}"))?;
            if nodes[child].parent.replace(index).is_some_and(|earlier| earlier != index) {
                shared = Some(child);
            }
        }
    }
    if let Some(node) = shared {
        bail!("node {node} has two parents; the nodes must form a tree, with no cycle and no shared child");
    }

    // Level by level from the roots. With one parent each, the nodes never reached are those under a cycle.
    let mut order: Vec<usize> = (0..nodes.len()).filter(|&node| nodes[node].parent.is_none()).collect();
    let mut depths = vec![None; nodes.len()];
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        let depth = *depths[node].get_or_insert(1);
        if depth > limits::NESTING {
            bail!("its nodes are nested past the limit of {} levels; flatten the hierarchy", limits::NESTING);
        }
        let children = root.nodes[node].children.iter();
        order.extend(children.filter(|&&child| depths[child].replace(depth + 1).is_none()));
        next += 1;
    }
    if let Some(node) = depths.iter().position(Option::is_none) {
        bail!("node {node} descends from a cycle of nodes; the nodes must form a tree");
    }
    Ok(Skeleton { nodes, order, world_from_file: DMat4::IDENTITY })
}

/// The nodes of a `scene`, in the file's order. A file with no scenes shows them all.
pub(super) fn shown(root: &json::Root, scene: usize, skeleton: &Skeleton) -> Result<Vec<usize>> {
    let mut shown = vec![root.scenes.is_empty(); root.nodes.len()];
    if !root.scenes.is_empty() {
        for &node in &item(&root.scenes, scene, "scene")?.nodes {
            item(&root.nodes, node, "node")?;
            shown[node] = true;
        }
    }
    skeleton.pass_down(&mut shown);
    Ok((0..shown.len()).filter(|&node| shown[node]).collect())
}

/// The `shown` nodes that `KHR_node_visibility` does not hide, by themselves or through an ancestor.
pub(super) fn visible(
    root: &json::Root,
    skeleton: &Skeleton,
    shown: &[usize],
    warnings: &mut Warnings,
) -> Vec<usize> {
    let mut hidden = vec![false; root.nodes.len()];
    for &node in shown {
        let Some(declared) = &root.nodes[node].extensions.visibility else { continue };
        let read = warnings.forgive(format_args!("node {node}: KHR_node_visibility"), declared.whole());
        hidden[node] = read.is_some_and(|it| it.visible == Some(false));
    }
    skeleton.pass_down(&mut hidden);
    shown.iter().copied().filter(|&node| !hidden[node]).collect()
}

/// A rotation from a file's four numbers, which are seldom of exactly unit length.
pub(super) fn rotation(xyzw: [f32; 4]) -> Quat {
    Quat::from_vec4(Vec4::from(xyzw).normalize_or(Vec4::W))
}

/// A node whose mesh has that many morph `targets`.
fn at_rest(root: &json::Root, node: &json::Node, targets: usize) -> Node {
    let mesh = node.mesh.and_then(|mesh| root.meshes.get(mesh));
    let given = node.weights.as_ref().or(mesh.map(|mesh| &mesh.weights));
    let weights =
        (0..targets).map(|target| given.and_then(|all| all.get(target).copied()).unwrap_or(0.0)).collect();

    // A flawed transform spreads to all that is under it, where `checked` finds it.
    Node { parent: None, transform: transform(node).unwrap_or(Transform::Matrix(DMat4::NAN)), weights }
}

fn transform(node: &json::Node) -> Result<Transform> {
    fn field<T: Copy>(part: Option<&json::Part<T>>, name: &str) -> Result<Option<T>> {
        part.map(|part| part.whole().copied().within(name)).transpose()
    }
    // Some exporters write an identity matrix beside the real translation, rotation and scale.
    let matrix = field(node.matrix.as_deref(), "matrix")?.as_ref().map(DMat4::from_cols_array);
    Ok(match matrix.filter(|&matrix| matrix != DMat4::IDENTITY) {
        Some(matrix) => Transform::Matrix(glam::DAffine3::from_mat4(matrix).into()),
        None => Transform::Parts {
            translation: field(node.translation.as_ref(), "translation")?.map_or(DVec3::ZERO, DVec3::from),
            rotation: field(node.rotation.as_ref(), "rotation")?.map_or(Quat::IDENTITY, rotation),
            scale: field(node.scale.as_ref(), "scale")?.map_or(Vec3::ONE, Vec3::from),
        },
    })
}

/// A node's transform among those to the `world`, unless it or an ancestor's is flawed or out of range.
pub(super) fn checked(root: &json::Root, skeleton: &Skeleton, world: &[DMat4], node: usize) -> Result<Mat4> {
    let world_from_node = world[node].as_mat4();
    let in_range = check_range(world_from_node.as_ref(), "its transform").within(format_args!("node {node}"));
    if in_range.is_err() {
        for at in std::iter::successors(Some(node), |&at| skeleton.nodes[at].parent) {
            transform(&root.nodes[at]).within(format_args!("node {at}"))?;
        }
    }
    in_range.map(|()| world_from_node)
}
