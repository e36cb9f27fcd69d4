//! The names of materials and files, and the nodes that objects and groups make.

use std::collections::HashMap;
use std::sync::Arc;

use crate::load::statement::Statement;

/// What exporters call the group of faces that are in none.
const NO_GROUP: [&str; 4] = ["", "default", "(null)", "off"];

/// A name that may or may not end in a comment.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub whole: Arc<str>,
    pub uncommented: Arc<str>,
}

impl Name {
    pub fn of(statement: &Statement) -> Self {
        Self { whole: statement.whole().into(), uncommented: statement.name().into() }
    }
}

/// What the faces of one part have in common.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Label {
    object: Arc<str>,
    group: Arc<str>,
    pub material: Option<Name>,
}

impl Label {
    /// Follows an `o`, `g` or `usemtl` statement. Returns false for any other.
    pub fn follow(&mut self, statement: &Statement) -> bool {
        match statement.keyword {
            "o" => (self.object, self.group) = (statement.name().into(), Arc::default()),
            "g" if !self.object.is_empty() && NO_GROUP.contains(&statement.name()) => {
                self.group = Arc::default()
            }
            "g" => self.group = statement.name().into(),
            "usemtl" => self.material = Some(Name::of(statement)),
            _ => return false,
        }
        true
    }
}

/// For each label, the index and name of its node. Each group of each object is a node.
///
/// It takes the group's name, unless other objects have such a group too. Then the object's name tells them apart.
pub(super) fn nodes(labels: &[Label]) -> Vec<(usize, Arc<str>)> {
    let mut indices = HashMap::new();
    let (mut objects_with, mut groups_in) = (HashMap::<&str, usize>::new(), HashMap::<&str, usize>::new());
    for Label { object, group, .. } in labels {
        let unseen = indices.len();
        indices.entry((object, group)).or_insert_with(|| {
            *objects_with.entry(group).or_default() += 1;
            *groups_in.entry(object).or_default() += 1;
            unseen
        });
    }
    let node = |Label { object, group, .. }: &Label| {
        let name = if object.is_empty() || !group.is_empty() && objects_with[&**group] == 1 {
            group.clone()
        } else if group.is_empty() || groups_in[&**object] == 1 {
            object.clone()
        } else {
            format!("{object}/{group}").into()
        };
        (indices[&(object, group)], name)
    };
    labels.iter().map(node).collect()
}
