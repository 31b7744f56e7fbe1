struct Foreign;

#[derive(unsaid::Patchable)]
struct Record {
    member: Foreign,
}

fn main() {}
