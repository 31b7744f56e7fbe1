//! A table's names, as its record gives them.

pub struct Layout {
    /// The schema, if there is one, and the table.
    pub names: &'static [&'static str],
    pub columns: &'static [Column],
    /// The wire name of each member that a view may show, with its place in `columns`.
    pub shown: &'static [(&'static str, usize)],
}

pub struct Column {
    pub name: &'static str,
    /// The member's name in pointers.
    pub wire: &'static str,
    pub is_json: bool,
    pub is_key: bool,
    pub is_read_only: bool,
    pub is_version: bool,
}

impl Column {
    /// Whether a patch can give a new row its value, so that a lack of one is the patch's fault.
    pub(crate) fn is_sent(&self) -> bool {
        !self.is_key && !self.is_read_only
    }
}

impl Layout {
    pub(crate) fn key(&self) -> &Column {
        self.columns.iter().find(|column| column.is_key).expect("the derive asks for a key")
    }

    pub(crate) fn version(&self) -> Option<usize> {
        self.columns.iter().position(|column| column.is_version)
    }
}
