//! The schemas that build on one with a discriminator.

use std::collections::HashSet;

use super::Lowering;
use crate::Result;
use crate::roots::Roots;
use crate::schema::only_refers;
use crate::source::Node;

impl<'a> Lowering<'_, 'a> {
    /// Finds those that have a name, in whatever file they lie.
    pub(super) fn find_heirs(&mut self, roots: &Roots<'a>) {
        let mut seen = HashSet::new();
        for (_, node) in &roots.schemas {
            // A fault is reported when its schema is needed, which `only` may never do.
            let Ok(parts) = self.schemas.parts(std::slice::from_ref(node)) else { continue };
            let mut nodes = parts.nodes().skip_while(|it| only_refers(it));
            let Some(heir) = nodes.next().filter(|it| seen.insert(it.address())) else { continue };
            for base in nodes.filter(|base| base.has("discriminator")) {
                self.heirs.entry(base.address()).or_default().push(heir.clone());
            }
        }
    }

    /// An heir in another file may be named by the mapping alone, and is added at first asking.
    pub(super) fn has_heirs(&mut self, base: &Node<'a>) -> Result<bool> {
        if base.has("discriminator") && self.searched.insert(base.address()) {
            let named = self.heirs.get(&base.address()).into_iter().flatten();
            let mut seen = HashSet::<_>::from_iter(named.chain([base]).map(Node::address));
            for (_, heir) in self.mapping(base) {
                if seen.insert(heir.address())
                    && self.schemas.parts(std::slice::from_ref(&heir))?.contains(base)
                {
                    self.heirs.entry(base.address()).or_default().push(heir);
                }
            }
        }
        Ok(self.heirs.contains_key(&base.address()))
    }
}
