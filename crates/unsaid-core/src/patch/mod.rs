//! Typed patches: the public traits. The work is done by each type's [`Strategy`].

pub(crate) mod document;
pub(crate) mod dynamic;
mod gate;
pub(crate) mod guard;
pub(crate) mod list;
pub(crate) mod map;
mod members;
pub(crate) mod nested;
mod newtype;
mod option;
mod own_reader;
pub(crate) mod reread;
mod selection;
mod slot;
pub(crate) mod std_types;
pub(crate) mod strategy;
mod touched;
mod upsert;
mod wrappers;

/// What expansions of the derive need.
pub(crate) mod hidden {
    pub use super::gate::{Checked, keyed_list, map, map_member, member};
    pub use super::guard::find::Search;
    pub use super::guard::{
        Guard, Guarded, HasReadOnly, Intent, Scalar, Sought, Visited, needs_record,
    };
    pub use super::list::Keyed as KeyedRecord;
    pub use super::members::*;
    pub use super::newtype::{Lens, Merged, Mode, Through, Whole};
    pub use super::option::{ByKey, ReplaceValues};
    pub use super::own_reader::Reader;
    pub use super::reread::{Outcome, Trip};
    pub use super::selection::Selection;
    pub use super::slot::compare::ReadBack;
    pub use super::slot::each::{EachMember, Listed, Visit};
    pub use super::slot::read_only::ReadOnly;
    pub use super::slot::{Role, Slot};
    pub use super::strategy::{Delta, Differ, Identify, Onto, Replace, Strategy};
    pub use super::touched::Touched;
    pub use super::upsert::{has_key, refuse_key, upsert_found};
    pub use super::wrappers::{HoldsNone, Inside};
    pub use super::{dry_run_over, vet, vet_for_assignments};

    /// The traits by which an expansion has the compiler choose what to do for a member's type.
    pub mod probes {
        pub use crate::patch::guard::find::{
            AsGuarded as _, AsHolder as _, AsPatchable as _, AsSpelled as _, AsUnseen as _,
            ByClone as _, ByDiff as _, ByNothing as _, ByPartialEq as _, Join as _,
        };
        pub use crate::patch::own_reader::{AsReadable as _, AsUnreadable as _};
        pub use crate::patch::reread::{NoTrip as _, Unread as _};
        pub use crate::patch::slot::state::{AsUnwritable as _, AsWritable as _};
        pub use crate::patch::wrappers::{AsOption as _, AsOther as _, AsWrapper as _};
        pub use crate::wire::with::{AsKind as _, AsPlain as _};
    }
}

use alloc::string::String;
use alloc::vec::Vec;

use self::guard::{Guard, Intent, Unseen};
pub use self::list::{ElementPatch, ListPatch};
pub use self::map::MapPatch;
use self::selection::Selection;
use self::strategy::{Delta, Differ, Onto, Strategy};
use self::touched::Touched;
pub use self::upsert::{Upsert, Upserted};
use crate::{Error, ErrorKind, Field};

/// A type that a merge patch (RFC 7396) can change.
///
/// Implement it with `#[derive(Patchable)]`, which also generates the patch type: `UserPatch` for
/// `User`. It cannot be implemented by hand. The struct that gets patched is called the *record*.
///
/// What a value in a patch does depends on the type of the field:
///
/// - Structs, maps and dynamic values such as `unsaid::Value` are *merged*. The parts that the
///   patch does not name stay as they are.
/// - Scalars, strings, lists, sets, tuples and enums of unit variants are *replaced whole*. Such a
///   type is its own patch.
/// - `Option`, [`Field`], [`Omittable`](crate::Omittable) and [`Nullable`](crate::Nullable) have
///   the patch of the type inside them.
///
/// Null sets a `Field` or a `Nullable` to `Null`, and removes an entry from a map. Any other field
/// gets what serde would give it for a missing key, such as its default or `None`. If there is no
/// such value, null is an error.
///
/// # Example
///
/// ```
/// use unsaid::Patchable;
///
/// #[derive(Patchable)]
/// struct User {
///     name: String,
///     email: Option<String>,
///     tags: Vec<String>,
/// }
///
/// let mut user = User {
///     name: "Ada".into(),
///     email: Some("ada@example.com".into()),
///     tags: vec!["new".into()],
/// };
/// user.apply(unsaid::from_str(r#"{"email":null,"tags":["admin"]}"#)?)?;
///
/// assert_eq!(user.name, "Ada");
/// assert_eq!(user.email, None);
/// assert_eq!(user.tags, ["admin"]);
/// # Ok::<(), unsaid::Error>(())
/// ```
#[doc(alias("Partial", "MergePatch"))]
#[diagnostic::on_unimplemented(
    message = "a patch does not know whether to merge `{Self}` or to replace it",
    label = "this type is not `Patchable`",
    note = "put `#[patch(replace)]` on the member to replace it whole, or derive `Patchable` for its type",
    note = "for a map of such values, put `#[patch(replace_values)]` there, so that its entries are still merged",
    note = "the types of chrono, jiff, time, uuid, url and some other crates need unsaid's feature of that name"
)]
pub trait Patchable: Sized {
    /// The type of a patch of `Self`, such as `UserPatch` for `User`.
    type Patch;
    #[doc(hidden)]
    type Strategy: Strategy<Self, Self::Patch>;
    #[doc(hidden)]
    type Guard: Guard<Self>;

    /// Applies a patch, either completely or not at all.
    ///
    /// It checks the whole patch first, and then moves its values into `self`, so the record does
    /// not have to be `Clone`.
    ///
    /// # Errors
    ///
    /// The error lists every problem, and `self` is left as it was. The usual kinds are:
    ///
    /// - [`Null`](ErrorKind::Null), if the patch has null for a field that cannot be cleared.
    /// - [`ReadOnly`](ErrorKind::ReadOnly), if it sets a read-only field.
    /// - [`KeyMismatch`](ErrorKind::KeyMismatch), if it has the key of another record.
    /// - [`Missing`](ErrorKind::Missing), if it creates a nested value but lacks one of that
    ///   value's required fields.
    /// - [`Invalid`](ErrorKind::Invalid), if a hand-written `Deserialize` rejects the result.
    /// - [`Type`](ErrorKind::Type), if the patch of an enum has a value that does not fit the
    ///   variant.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::{ErrorKind, Field, Patchable};
    ///
    /// #[derive(Patchable)]
    /// struct Pet { name: String, age: u8 }
    ///
    /// let mut pet = Pet { name: "Rex".into(), age: 3 };
    /// pet.apply(PetPatch::default().with_age(4))?;
    ///
    /// let error = pet.apply(PetPatch::default().with_age(5).with_name(Field::Null)).unwrap_err();
    /// assert_eq!((error.kind(), error.pointer()), (ErrorKind::Null, "/name"));
    /// assert_eq!(pet.age, 4);
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("merge", "merge_patch", "update"))]
    #[inline]
    fn apply(&mut self, mut patch: Self::Patch) -> Result<(), Error> {
        let screened = screen(Some(self), &mut patch);
        both(screened, Self::Strategy::dry_run(Some(self), &patch))?;
        Self::Strategy::commit(self, patch);
        Ok(())
    }

    /// Builds a new value from a patch. A field that the patch leaves out gets what serde would
    /// give it for a missing key.
    ///
    /// # Errors
    ///
    /// The error lists every required field that the patch lacks, with the kind
    /// [`Missing`](ErrorKind::Missing). As in [`apply`](Self::apply), read-only fields, nulls that
    /// cannot clear and values that the type rejects are errors too.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::Patchable;
    ///
    /// #[derive(Debug, Patchable)]
    /// struct Pet { name: String, age: Option<u8> }
    ///
    /// let pet = Pet::create(PetPatch::default().with_name("Rex"))?;
    /// assert_eq!((pet.name.as_str(), pet.age), ("Rex", None));
    /// assert_eq!(Pet::create(PetPatch::default()).unwrap_err().pointer(), "/name");
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    fn create(mut patch: Self::Patch) -> Result<Self, Error> {
        let screened = screen::<Self>(None, &mut patch);
        both(screened, Self::Strategy::dry_run(None, &patch))?;
        Ok(Self::Strategy::build(patch))
    }

    /// Builds a new value from a client's patch and from values that your program supplies, such as
    /// the key.
    ///
    /// `supplied` may set read-only fields. Where both patches set a field, `supplied` wins.
    ///
    /// # Errors
    ///
    /// It fails as [`create`](Self::create) does. It also fails if [`Patch::then`] cannot combine
    /// the two patches, for example because they have different keys.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::Patchable;
    ///
    /// #[derive(Patchable)]
    /// struct Post {
    ///     #[patch(read_only)]
    ///     author: u32,
    ///     title: String,
    /// }
    ///
    /// let sent = unsaid::from_str(r#"{"title":"Notes"}"#)?;
    /// let post = Post::create_with(sent, PostPatch::default().with_author(7))?;
    /// assert_eq!((post.author, post.title.as_str()), (7, "Notes"));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    fn create_with(mut patch: Self::Patch, supplied: Self::Patch) -> Result<Self, Error> {
        let screened = screen::<Self>(None, &mut patch);
        let patch = Self::Strategy::then(patch, supplied, Onto::Anything)?;
        both(screened, Self::Strategy::dry_run(None, &patch))?;
        Ok(Self::Strategy::build(patch))
    }

    /// Builds a value from several patches, such as defaults, a file and the environment. A later
    /// layer overrides an earlier one.
    ///
    /// No layer has to be complete, and neither does a nested struct inside one. A null discards
    /// what the earlier layers said about that field, so an object in a still later layer starts
    /// from nothing.
    ///
    /// Layers may set read-only fields, because they are assumed to come from you. Call
    /// [`vet`](Patch::vet) on a layer that a client sent.
    ///
    /// # Errors
    ///
    /// It fails if no layer gives a required field, if the last word on such a field is null, or if
    /// the type rejects the result. It also fails if two layers cannot be combined, for example
    /// because they have different keys. The message then names the layer.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::Patchable;
    ///
    /// #[derive(Patchable)]
    /// struct Config { server: Server }
    ///
    /// #[derive(Patchable)]
    /// struct Server { host: String, port: u16 }
    ///
    /// let file = unsaid::from_str(r#"{"server":{"host":"example.com","port":80}}"#)?;
    /// let flags = ConfigPatch::default().with_server(ServerPatch::default().with_port(8080));
    /// let config = Config::from_layers([file, flags])?;
    /// assert_eq!((&*config.server.host, config.server.port), ("example.com", 8080));
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("overlay"))]
    fn from_layers(layers: impl IntoIterator<Item = Self::Patch>) -> Result<Self, Error>
    where
        Self::Patch: Patch<Target = Self>,
    {
        let mut all = Self::Patch::default();
        for (index, layer) in layers.into_iter().enumerate() {
            all = Self::Strategy::then(all, layer, Onto::Nothing)
                .map_err(|error| error.note(format_args!("this is in layer {}", index + 1)))?;
        }
        Self::Strategy::dry_run(None, &all)?;
        Ok(Self::Strategy::build(all))
    }

    /// Returns the smallest patch that turns `self` into `new`.
    ///
    /// # Errors
    ///
    /// Returns an error of the kind [`Inexpressible`](ErrorKind::Inexpressible) if no patch can
    /// make the change. For example:
    ///
    /// - A [`Field`] has to become absent. In a patch, absent means "leave it".
    /// - A key or a read-only field differs.
    /// - A new value would be read back as another one after the patch is serialized.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::Patchable;
    ///
    /// #[derive(Patchable)]
    /// struct Pet { name: String, age: Option<u8> }
    ///
    /// let old = Pet { name: "Rex".into(), age: Some(3) };
    /// let new = Pet { name: "Rex".into(), age: None };
    /// assert_eq!(unsaid::to_string(&old.diff(&new)?)?, r#"{"age":null}"#);
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("create_merge_patch"))]
    fn diff(&self, new: &Self) -> Result<Self::Patch, Error>
    where
        Self: Compare,
        Self::Patch: Patch<Target = Self>,
    {
        match Self::delta(self, new)? {
            Delta::Set(mut patch) => {
                let guarded =
                    Self::Strategy::guard::<Unseen>(Some(self), &mut patch, Intent::Verify);
                guarded.map(|()| patch).map_err(|error| slot::compare::unsendable(&error))
            }
            Delta::Same => Ok(Self::Patch::default()),
            Delta::Empty => Err(strategy::unreachable_state()),
        }
    }

    /// Copies the fields at the given JSON Pointers into a patch, in which all other fields are
    /// absent. Use it to answer a request for only some fields.
    ///
    /// The result may hold keys and read-only fields, but never a field that serde skips when
    /// writing. The empty pointer selects everything. A pointer to a map entry that does not exist
    /// selects nothing.
    ///
    /// # Errors
    ///
    /// - [`Pointer`](ErrorKind::Pointer), if a pointer is malformed.
    /// - [`Unknown`](ErrorKind::Unknown), if it names no field of the type, or leads into a value
    ///   that is replaced whole, such as a list.
    /// - [`Limit`](ErrorKind::Limit), if it has more than 512 names.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::Patchable;
    ///
    /// #[derive(Patchable)]
    /// struct Pet { name: String, age: u8 }
    ///
    /// let pet = Pet { name: "Rex".into(), age: 3 };
    /// assert_eq!(unsaid::to_string(&pet.select(["/age"])?)?, r#"{"age":3}"#);
    /// assert!(pet.select(["/colour"]).is_err());
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("pick", "projection", "field_mask"))]
    fn select(&self, pointers: impl IntoIterator<Item: AsRef<str>>) -> Result<Self::Patch, Error>
    where
        Self: Compare,
        Self::Patch: Patch<Target = Self>,
    {
        Ok(self.view(&Selection::parse(pointers)?)?.unwrap_or_default())
    }
}

/// Refuses each way in which the patch would set a read-only member.
#[inline]
fn screen<T: Patchable>(target: Option<&T>, patch: &mut T::Patch) -> Result<(), Error> {
    let named = T::Strategy::screen(patch, false);
    both(named, T::Strategy::guard::<Unseen>(target, patch, Intent::Apply))
}

#[inline]
fn both(first: Result<(), Error>, second: Result<(), Error>) -> Result<(), Error> {
    match (first, second) {
        (Err(first), Err(second)) => Err(first.and(second).without_needless_nulls()),
        (first, second) => first.and(second),
    }
}

/// The patch of a struct, an enum or a map. Its `Default` changes nothing.
///
/// `#[derive(Patchable)]` implements it for the patch type that it generates. Its methods need only
/// the patch, so you can call them before you load the record.
///
/// # Example
///
/// ```
/// use unsaid::{Patch, Patchable};
///
/// #[derive(Patchable)]
/// struct User { name: String, role: String }
///
/// fn needs_admin(patch: &impl Patch) -> bool {
///     patch.touched().iter().any(|pointer| pointer == "/role")
/// }
///
/// assert!(needs_admin(&UserPatch::default().with_role("owner")));
/// assert!(!needs_admin(&UserPatch::default().with_name("Ada")));
/// ```
pub trait Patch: Default {
    /// The type that it patches.
    type Target: Patchable<Patch = Self>;

    /// Returns the JSON Pointers of everything that the patch sets or clears. Use them for
    /// permission checks.
    ///
    /// A pointer also stands for everything below it: a patch that touches `/address` may change
    /// `/address/city`. Pointers use the main name of a field, even if the patch used a serde
    /// alias. The record's key is not listed, because it never changes. If the patch may change the
    /// variant of an enum, the fields that would come or go with that change are listed too.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::{Patch, Patchable};
    ///
    /// #[derive(Patchable)]
    /// struct User { name: String, address: Option<Address> }
    ///
    /// #[derive(Patchable)]
    /// struct Address { city: String }
    ///
    /// let moved: UserPatch = unsaid::from_str(r#"{"address":{"city":"Leeds"}}"#)?;
    /// assert_eq!(moved.touched(), ["/address/city"]);
    ///
    /// let cleared: UserPatch = unsaid::from_str(r#"{"address":null}"#)?;
    /// assert_eq!(cleared.touched(), ["/address"]);
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("changed_fields", "dirty"))]
    fn touched(&self) -> Vec<String> {
        let mut touched = Touched::default();
        if StrategyOf::<Self>::replaces(self) {
            touched.here();
        } else {
            StrategyOf::<Self>::touched(self, &mut touched);
        }
        touched.into_pointers()
    }

    /// Returns true if the patch sets and clears nothing. A patch that holds only the record's key
    /// is empty.
    fn is_empty(&self) -> bool {
        self.touched().is_empty()
    }

    /// Combines two patches into one that has the effect of `self` followed by `second`.
    ///
    /// # Errors
    ///
    /// It fails if no single patch has that effect:
    ///
    /// - `self` clears a nested struct or a map, and `second` puts an object there. A single patch
    ///   would merge that object into the old value.
    /// - The two patches have different keys.
    /// - `second` sets the tag of an enum, unless `self` is empty or sets the same tag.
    /// - Both patches change a list of objects inside an enum that contains a `by_key` list.
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::{Field, Patch, Patchable};
    ///
    /// #[derive(Patchable)]
    /// struct Pet { name: String, age: Option<u8> }
    ///
    /// let first = PetPatch::default().with_name("Rex").with_age(3);
    /// let second = PetPatch::default().with_age(Field::Null);
    /// assert_eq!(unsaid::to_string(&first.then(second)?)?, r#"{"name":"Rex","age":null}"#);
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    #[doc(alias("compose", "merge", "combine", "squash"))]
    fn then(self, second: Self) -> Result<Self, Error> {
        StrategyOf::<Self>::then(self, second, Onto::Anything)
    }

    /// Checks a patch when you have no record to apply it to.
    ///
    /// [`apply`](Patchable::apply) makes these checks too, so call `vet` only where you use the
    /// fields of a patch yourself. If the record has `#[patch(ignore_read_only)]`, it removes the
    /// read-only fields from the patch. It does not run validation rules; [`Check`](crate::Check)
    /// does that.
    ///
    /// # Errors
    ///
    /// The error lists each read-only field that the patch names, with the kind
    /// [`ReadOnly`](ErrorKind::ReadOnly), and each null for a field that cannot be cleared, with
    /// the kind [`Null`](ErrorKind::Null).
    ///
    /// # Example
    ///
    /// ```
    /// use unsaid::{Patch, Patchable};
    ///
    /// #[derive(Patchable)]
    /// struct User {
    ///     #[patch(read_only)]
    ///     karma: u32,
    ///     name: String,
    /// }
    ///
    /// let mut patch: UserPatch = unsaid::from_str(r#"{"karma":9,"name":null}"#)?;
    /// let error = patch.vet().unwrap_err();
    /// let places = Vec::from_iter(error.problems().iter().map(|problem| problem.pointer()));
    /// assert_eq!(places, ["/karma", "/name"]);
    /// # Ok::<(), unsaid::Error>(())
    /// ```
    fn vet(&mut self) -> Result<(), Error> {
        vet(self)
    }
}

/// Does the work of [`Patch::vet`]: rejects read-only members, and nulls that cannot clear.
pub fn vet<P: Patch>(patch: &mut P) -> Result<(), Error> {
    let screened = StrategyOf::<P>::screen(patch, false);
    if !StrategyOf::<P>::may_refuse_null(patch) {
        return screened;
    }
    let nulls =
        StrategyOf::<P>::dry_run(None, patch).err().and_then(|error| error.only(ErrorKind::Null));
    both(screened, nulls.map_or(Ok(()), Err))
}

/// Makes every check that needs no record, before a patch is turned into assignments. It also fails
/// if a check would need the record.
pub fn vet_for_assignments<P: Patch>(patch: &mut P) -> Result<(), Error> {
    vet(patch)?;
    StrategyOf::<P>::guard::<Unseen>(None, patch, Intent::Ask).map_err(|error| {
        slot::assign::needs_row(error.problems()[0].message()).under(error.pointer())
    })
}

/// Makes every check that [`Patchable::apply`] makes, but does not change the record.
pub fn dry_run_over<P: Patch>(record: &P::Target, patch: &mut P) -> Result<(), Error> {
    both(screen(Some(record), patch), StrategyOf::<P>::dry_run(Some(record), patch))
}

type StrategyOf<P> = <<P as Patch>::Target as Patchable>::Strategy;

/// A [`Patchable`] type whose values can be compared and copied into a patch.
/// [`diff`](Patchable::diff) and [`select`](Patchable::select) need this.
///
/// You do not implement it. A type has it if every field that a patch replaces whole is `Clone` and
/// `PartialEq`. You only name it as a bound in generic code.
///
/// # Example
///
/// ```
/// use unsaid::{Compare, Error, Patch, Patchable};
///
/// fn changed<T>(old: &T, new: &T) -> Result<Vec<String>, Error>
/// where
///     T: Compare,
///     T::Patch: Patch<Target = T>,
/// {
///     Ok(old.diff(new)?.touched())
/// }
///
/// #[derive(Patchable)]
/// struct Size { width: u32, height: u32 }
///
/// let (old, new) = (Size { width: 2, height: 3 }, Size { width: 2, height: 4 });
/// assert_eq!(changed(&old, &new)?, ["/height"]);
/// # Ok::<(), Error>(())
/// ```
pub trait Compare: Patchable {
    #[doc(hidden)]
    fn delta(&self, new: &Self) -> Result<Delta<Self::Patch>, Error>;
    #[doc(hidden)]
    fn view(&self, selection: &Selection) -> Result<Field<Self::Patch>, Error>;
    /// Refuses a pointer to no member of the type.
    #[doc(hidden)]
    fn selection(pointers: impl IntoIterator<Item: AsRef<str>>) -> Result<Selection, Error>;
}

impl<T: Patchable<Strategy: Differ<T, T::Patch>>> Compare for T {
    fn delta(&self, new: &Self) -> Result<Delta<Self::Patch>, Error> {
        T::Strategy::diff(Some(self), new)
    }

    fn view(&self, selection: &Selection) -> Result<Field<Self::Patch>, Error> {
        T::Strategy::view(Some(self), selection)
    }

    fn selection(pointers: impl IntoIterator<Item: AsRef<str>>) -> Result<Selection, Error> {
        let selection = Selection::parse(pointers)?;
        T::Strategy::view(None, &selection).map(|_| selection)
    }
}
